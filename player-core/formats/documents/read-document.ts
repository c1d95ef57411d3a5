import type { Book, BookMetadata, Skippable } from '../../book/book.ts';
import { BookError } from '../../book/book-error.ts';
import type { BookFiles } from '../../book/book-files.ts';
import { coded } from '../../book/coded-message.ts';
import { checkCountOfParts, checkLengthOfText, checkSizeOfMarkup } from '../../book/limits.ts';
import { NO_NAVIGATION } from '../../book/navigation.ts';
import { rawText } from '../../book/text-document.ts';
import { loadOnce } from '../../load-once.ts';
import { isInlineTag } from '../../text/quote.ts';
import {
  childElement,
  descendants,
  labelTextOf,
  makeElement,
  type XmlElement,
  type XmlNode,
} from '../../xml/xml-element.ts';
import { BookReading, type OpenOptions, type Source } from '../book-reading.ts';
import { readDtbook } from '../daisy3/dtbook.ts';
import { asPlainHtml } from '../epub/content-document.ts';
import { structureTypes } from '../epub/structure-types.ts';
import { htmlElements, readHtmlText } from '../markup/html-text.ts';
import { sectionOfText, withPhrases } from '../markup/phrasing.ts';
import { withStyles } from '../markup/styled-text.ts';
import { DTBOOK_TAGS } from '../markup/vocabulary.ts';
import { readPackageDocument } from '../package-document.ts';
import { type Parts, rebuildNavigation } from '../rebuilt-navigation.ts';
import { fingerprintOf } from '../recordings/fingerprint.ts';
import { printFormatOf, refusalOfDocument } from './document-names.ts';
import { guessLanguage } from './language.ts';
import { readPlainText } from './plain-text.ts';
import { withTerms } from './structure-terms.ts';

/** Books that are a text and nothing else. The synthetic voice reads them, a sentence to a phrase. */

type Facts = Pick<BookMetadata, 'format' | 'uid' | 'authors' | 'language'> & { readonly title: string };

/** A DTBook, HTML, plain text or Word file. */
export async function readDocument(files: BookFiles, mainFile: string, options: OpenOptions): Promise<Book> {
  const reading = new BookReading(files);
  if (!mainFile.endsWith('/') && (await printFormatOf(await reading.files.open(mainFile))))
    return (await import('../print/read-print.ts')).readPrint(files, mainFile, options);
  const name = mainFile.replace(/^\.\.\/|\/$/g, '');
  const { source, format } = mainFile.endsWith('/')
    ? { source: await (await import('../word/read-word.ts')).readWord(reading, name), format: 'Word' }
    : await loadDocument(reading, mainFile);
  return bookOfDocument(reading, source, { format, name }, options);
}

/** `name` is that of the file, which is the title where the document has none. */
export async function bookOfDocument(
  reading: BookReading,
  source: Source,
  { format, name }: { format: string; name: string },
  options: OpenOptions,
): Promise<Book> {
  checkCountOfParts(partsIn(source.root), name);
  checkLengthOfText(rawText(source.root).length, name);
  const facts = await factsOf(source, format, name);
  const book = await bookOfTexts(
    reading,
    new Map([[source.file, async () => source]]),
    source.file,
    facts,
    options,
  );
  if (facts.uid) return book;
  const fingerprint = await reading.files.open(source.file).then(fingerprintOf, () => undefined);
  return fingerprint ? { ...book, tracks: [{ path: source.file, fingerprint }] } : book;
}

/** A NIMAS file set: a package file whose spine is DTBook. Its PDF holds only the title pages. */
export function readTextPackage(
  reading: BookReading,
  source: Source,
  texts: readonly string[],
  options: OpenOptions,
): Promise<Book> {
  const { uid, title, authors, language, values } = readPackageDocument(source);
  reading.language = language;
  const format = values('format').find((stated) => /nimas/i.test(stated)) ?? 'DTBook';
  const loaders = new Map(texts.map((path) => [path, () => reading.load(path, { isText: true })]));
  return bookOfTexts(
    reading,
    loaders,
    source.file,
    { format, uid, title: title || source.file, authors, language },
    options,
  );
}

async function loadDocument(reading: BookReading, file: string): Promise<{ source: Source; format: string }> {
  const content = await reading.files.open(file);
  const start = String.fromCharCode(...(await content.read(0, 5)));
  checkSizeOfMarkup(content.size, file);
  if (/^(\xd0\xcf|\{\\rtf)/.test(start)) throw refusalOfDocument(file);
  if (/\.(te?xt|md)$/i.test(file))
    return {
      source: reading.source(file, await readPlainText(await reading.files.read(file), file)),
      format: 'Text',
    };
  const source = await reading.load(file, { isText: true, mayBeHtml: /\.html?$/i.test(file) });
  if (source.root.name === 'dtbook') return { source, format: 'DTBook' };
  if (/\.xml$/i.test(file) && source.root.name.toLowerCase() !== 'html')
    throw new BookError(
      'not-a-book',
      file,
      coded('{file} is XML, but is neither DTBook nor HTML.', { file }),
    );
  return { source: { ...source, root: withHeadAndBody(inSmallLetters(source.root)) }, format: 'HTML' };
}

/** HTML may leave out the tags of both. */
function withHeadAndBody(root: XmlElement): XmlElement {
  if (root.name === 'html' && childElement(root, 'body')) return root;
  const parts = root.name === 'html' ? root.children : [root];
  const isInHead = (node: XmlNode): boolean =>
    typeof node !== 'string' && /^(head|title|meta|link|style)$/.test(node.name);
  const body = makeElement(
    'body',
    {},
    parts.filter((node) => !isInHead(node)),
  );
  return makeElement('html', root.attributes, [makeElement('head', {}, parts.filter(isInHead)), body]);
}

function inSmallLetters(element: XmlElement): XmlElement {
  if (element.name === 'svg') return element;
  return {
    ...element,
    name: element.name.toLowerCase(),
    children: element.children.map((child) => (typeof child === 'string' ? child : inSmallLetters(child))),
  };
}

async function factsOf(source: Source, format: string, name: string): Promise<Facts> {
  const { root } = source;
  const all = descendants(root);
  const texts = (wanted: string): string[] =>
    all.flatMap((element) => (element.name === wanted && labelTextOf(element)) || []);
  const metas = (pattern: RegExp): string[] =>
    all.flatMap(
      ({ name: tag, attributes }) =>
        (tag === 'meta' && pattern.test(attributes.name ?? '') && attributes.content?.trim()) || [],
    );
  const isDtbook = root.name === 'dtbook';
  const authors = metas(/^(dc[:.]creator|author)$/i);
  const { body } = htmlElements(source);
  const stated = [root, childElement(root, 'book'), body].map(
    (element) => element?.attributes['xml:lang'] ?? element?.attributes.lang,
  );
  return {
    format,
    uid: isDtbook ? (metas(/^(dtb:uid|dc:identifier)$/i)[0] ?? '') : '',
    title:
      metas(/^dc[:.]title$/i)[0] ?? texts(isDtbook ? 'doctitle' : 'title')[0] ?? name.replace(/\.\w+$/, ''),
    authors: authors.length > 0 ? authors : texts('docauthor'),
    language: stated.find(Boolean) ?? metas(/^dc[:.]language$/i)[0] ?? (await guessLanguage(rawText(body))),
  };
}

/** About how many elements the text has once each sentence is one. They are what takes the memory. */
function partsIn(node: XmlNode): number {
  if (typeof node !== 'string') return node.children.reduce((count, child) => count + partsIn(child), 1);
  let sentences = 0;
  for (const _ of node.matchAll(/[.!?]\s+\S|[。！？]./g)) sentences += 1;
  return sentences;
}

function isInlineInDtbook(name: string): boolean {
  return (
    !/^(sent|linenum|prodnote|author|title|list|hd|caption)$/.test(name) &&
    isInlineTag(DTBOOK_TAGS.get(name) ?? 'span')
  );
}

async function bookOfTexts(
  reading: BookReading,
  loaders: ReadonlyMap<string, () => Promise<Source>>,
  mainFile: string,
  { title, ...facts }: Facts,
  { textOnly }: OpenOptions,
): Promise<Book> {
  const texts = [...loaders.keys()];
  const skippables: Skippable[] = [];
  const traitsOf = structureTypes(skippables);
  const divided = [...loaders.values()].map((load) =>
    loadOnce(async () => {
      const source = await load();
      const isDtbook = source.root.name === 'dtbook';
      const termed = { ...source, root: withTerms(source.root) };
      return withPhrases(
        await withStyles(reading, isDtbook ? termed : asPlainHtml(termed)),
        isDtbook ? isInlineInDtbook : undefined,
      );
    }),
  );
  const dividedAt = (index: number, path: string): ReturnType<(typeof divided)[number]> =>
    divided[index]?.() ?? Promise.reject(BookError.missing(path));
  const parts: Parts = {
    spine: texts,
    texts,
    async readSection(index) {
      const { source, phrased } = await dividedAt(index, mainFile);
      return sectionOfText(phrased, source, index, traitsOf);
    },
    async readText(path) {
      const { source } = await dividedAt(texts.indexOf(path), path);
      return source.root.name === 'dtbook' ? readDtbook(source) : readHtmlText(source);
    },
  };
  if (texts.length === 1 && (await dividedAt(0, mainFile)).phrased.phrases.size === 0)
    throw BookError.damaged(texts[0] ?? '', 'it has nothing to read');
  const navigation = textOnly ? NO_NAVIGATION : await rebuildNavigation(parts);
  return {
    ...parts,
    files: reading.files,
    findings: reading.findings,
    mainFile,
    metadata: { ...facts, title: { text: title }, statedDuration: undefined, hasAudio: false },
    navigation,
    skippables,
    readResources: async () => [],
  };
}
