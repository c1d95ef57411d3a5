import { ignoreBookError } from '../../book/book-error.ts';
import { type CodedMessage, coded } from '../../book/coded-message.ts';
import { checkCountOfParts } from '../../book/limits.ts';
import { plainText } from '../../book/text-document.ts';
import { parseXml } from '../../xml/parse-xml.ts';
import {
  childElement,
  childElements,
  descendants,
  labelTextOf,
  makeElement,
  textOf,
  type XmlElement,
  type XmlNode,
} from '../../xml/xml-element.ts';
import type { BookReading, Source } from '../book-reading.ts';
import { WORD_TEXT } from '../documents/document-names.ts';
import { readPlainText } from '../documents/plain-text.ts';
import { htmlElements } from '../markup/html-text.ts';
import { BlockReader, shownChildren } from './block-reader.ts';
import { Fields } from './fields.ts';
import type { Findings, LeftOut } from './inline-reader.ts';
import { Notes } from './notes.ts';
import { Numbering } from './numbering.ts';
import { PageCounter } from './pages.ts';
import { Styles } from './styles.ts';
import { attributeOf, type Part, WordPackage } from './word-package.ts';

const PART_KINDS = ['styles', 'numbering', 'settings', 'footnotes', 'endnotes', 'comments'] as const;

interface Parts extends Partial<Record<(typeof PART_KINDS)[number], Part>> {
  readonly name: string;
  readonly main: Part;
  readonly sections: readonly XmlElement[];
  readonly runningHeads: readonly Part[];
  readonly embedded: ReadonlyMap<string, XmlElement>;
}

const LEFT_OUT: Readonly<Record<LeftOut, (file: string) => CodedMessage>> = {
  chart: (file) =>
    coded('{file} holds charts. Bellis reads their titles and descriptions, but not their numbers.', {
      file,
    }),
  object: (file) =>
    coded('{file} holds objects of other programs, such as old formulas, which are left out.', { file }),
  sign: (file) => coded('{file} holds signs from a font of pictures, which are left out.', { file }),
};

/** A Word document (ECMA-376) as HTML, with its title, author and language in the head. Its files are those inside the archive. */
export async function readWord(reading: BookReading, name: string): Promise<Source> {
  const archive = new WordPackage(reading.files, name);
  const parts = await partsOf(archive);
  const counted = readBody(parts, true);
  const { blocks, found } = counted.found.hasPageNumbers ? readBody(parts, false) : counted;
  const facts = descendants((await archive.partIfThere('docProps/core.xml').catch(ignoreBookError))?.root);
  const fact = (wanted: string): string => textOf(facts.find((element) => element.name === wanted));
  const title = fact('title') || labelTextOf(blocks.find(({ attributes }) => attributes.class === 'title'));
  const [[mostUsed] = ['']] = [...found.letters].sort(([, one], [, other]) => other - one);
  const language = mostUsed || fact('language');
  const head = makeElement('head', {}, [
    makeElement('title', {}, [title]),
    makeElement('meta', { name: 'author', content: fact('creator') }),
  ]);
  const body = makeElement('body', {}, withoutLanguage(blocks, language));
  const source = reading.source(WORD_TEXT, makeElement('html', { lang: language }, [head, body]));
  for (const kind of found.leftOut) source.report('error', 'left-out', LEFT_OUT[kind](name));
  return source;
}

async function partsOf(archive: WordPackage): Promise<Parts> {
  const main = await archive.main();
  const related: Partial<Record<(typeof PART_KINDS)[number], Part>> = {};
  for (const kind of PART_KINDS) related[kind] = await archive.related(main, kind);
  const sections = [...shownChildren(childElement(main.root, 'body'), /^(p|tbl|sectPr)$/)].flatMap(
    (block) => (block.name === 'sectPr' ? block : childElement(childElement(block, 'pPr'), 'sectPr')) ?? [],
  );
  const headIds = sections
    .flatMap((section) => childElements(section))
    .flatMap((child) => (/^(head|foot)erReference$/.test(child.name) && attributeOf(child, 'id')) || []);
  const runningHeads: Part[] = [];
  const embedded = new Map<string, XmlElement>();
  for (const [id, { kind, target, isExternal }] of main.relationships) {
    if (isExternal) continue;
    const part =
      headIds.includes(id) || /^(diagramData|chart)$/.test(kind)
        ? await archive.partIfThere(target)
        : undefined;
    if (part && headIds.includes(id)) runningHeads.push(part);
    else if (part) embedded.set(target, part.root);
    const inserted =
      kind === 'aFChunk' ? await insertedFile(archive, target).catch(ignoreBookError) : undefined;
    if (inserted) embedded.set(target, inserted);
  }
  return { name: archive.name, main, ...related, sections, runningHeads, embedded };
}

/** §17.17.2.1: a file that Word takes into the text when it opens the document. HTML and plain text are read. */
async function insertedFile(archive: WordPackage, path: string): Promise<XmlElement | undefined> {
  if (!/\.(x?html?|xht|txt)$/i.test(path)) return undefined;
  const bytes = await archive.bytes(path);
  const root = /\.txt$/i.test(path)
    ? await readPlainText(bytes, path)
    : await parseXml(bytes, path, { isText: true });
  return makeElement('div', {}, htmlElements({ root }).body.children);
}

function readBody(parts: Parts, countsPages: boolean): { blocks: XmlElement[]; found: Findings } {
  const { main, sections, embedded } = parts;
  const styles = new Styles(parts.styles?.root);
  const found: Findings = { leftOut: new Set(), letters: new Map(), hasPageNumbers: false };
  const noteParts = { footnote: parts.footnotes, endnote: parts.endnotes, comment: parts.comments };
  const notes = new Notes(noteParts, sections, parts.settings?.root);
  const pages = new PageCounter(sections);
  let paragraphs = 0;
  const whole = {
    numbering: new Numbering(parts.numbering?.root, styles),
    endnotes: [],
    embedded,
    countParagraph: () => checkCountOfParts(++paragraphs, parts.name),
  };
  const story = {
    styles,
    notes,
    found,
    part: main,
    fields: new Fields(false),
    pages: countsPages ? pages : undefined,
  };
  const text = new BlockReader(story, whole).blocksOf(childElement(main.root, 'body'));

  // Each running head or foot is read once, at the end.
  const heads = new Map<string, XmlElement>();
  for (const part of parts.runningHeads) {
    const reader = new BlockReader({ ...story, part, fields: new Fields(true), pages: undefined }, whole);
    const head = makeElement('aside', { 'epub:type': 'marginalia aside' }, reader.blocksOf(part.root));
    const words = plainText(head);
    if (/\p{L}/u.test(words.replace(/\b(page|of)\b/gi, ''))) heads.set(words, head);
  }
  const firstPage = pages.first && pages.turns > 0 ? [pages.first] : [];
  return { blocks: [...firstPage, ...text, ...whole.endnotes, ...heads.values()], found };
}

/** The main language is known only at the end. Text in it needs no element to say so. */
function withoutLanguage(nodes: readonly XmlNode[], language: string): XmlNode[] {
  return nodes.flatMap((node) => {
    if (typeof node === 'string') return node;
    const children = withoutLanguage(node.children, language);
    return node.name === 'span' && node.attributes.lang === language ? children : { ...node, children };
  });
}
