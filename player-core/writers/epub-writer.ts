import type { Clip } from '../book/section.ts';
import type { TextNode } from '../book/text-document.ts';
import {
  type Block,
  type Chapter,
  type GroupKind,
  type Production,
  type Run,
  type Sentence,
  sentencesIn,
  sentencesOf,
  wordsOfSentence,
} from './manuscript.ts';
import {
  audioElement,
  chaptersByFile,
  clockOf,
  durationOf,
  element,
  entryOf,
  mediaTypeOf,
  nested,
  text,
  withMarks,
  XML_DECLARATION,
} from './markup.ts';
import { withoutScripts } from './safe-links.ts';

const OPS = 'http://www.idpf.org/2007/ops';
const ACTIVE_CLASS = '-epub-media-overlay-active';

/** The terms by which an overlay says what can be skipped or escaped. */
// biome-ignore format: a short table
const TERMS: Readonly<Partial<Record<GroupKind, string>>> = {
  ul: 'list', ol: 'list', li: 'list-item', table: 'table', tr: 'table-row', td: 'table-cell', th: 'table-cell', note: 'footnote', sidebar: 'aside', prodnote: 'aside',
};

/** The files of an EPUB 3 with Media Overlays but for its media and `mimetype`, by name. */
export function writeEpub(book: Production): Map<string, string> {
  const parts = chaptersByFile(book.chapters).map((chapters, index) => ({
    name: `part${index + 1}`,
    chapters,
  }));
  const fileOf = new Map<string, string>();
  for (const { name, chapters } of parts)
    for (const id of chapters.flatMap(({ heading, blocks }) => [heading, ...blocks]).flatMap(idsIn))
      fileOf.set(id, `${name}.xhtml`);
  const hrefOf = (id: string): string => `${fileOf.get(id)}#${id}`;
  const files = new Map<string, string>();
  for (const { name, chapters } of parts) {
    const blocks = chapters.flatMap(({ heading, blocks: rest }) => [...(heading ? [heading] : []), ...rest]);
    const sections = nested(chapters, ({ level, heading, blocks: body }, inside) =>
      element('section', {}, [
        heading ? element(`h${level}`, {}, inlineHtml(heading.sentences, book, hrefOf)) : '',
        ...body.map((block) => blockHtml(block, book, hrefOf)),
        ...inside,
      ]),
    );
    files.set(`${name}.xhtml`, page(entryOf(chapters[0] as Chapter, book).label, sections, book));
    const body = element(
      'body',
      { 'epub:textref': `${name}.xhtml` },
      blocks.flatMap((block) => overlayOf(block, book, `${name}.xhtml`)),
    );
    files.set(
      `${name}.smil`,
      XML_DECLARATION +
        element('smil', { xmlns: 'http://www.w3.org/ns/SMIL', 'xmlns:epub': OPS, version: '3.0' }, [body]),
    );
  }
  const rootfile = element('rootfile', {
    'full-path': 'book.opf',
    'media-type': 'application/oebps-package+xml',
  });
  return files
    .set('book.opf', packageDocument(book, parts, files))
    .set('contents.xhtml', navigationDocument(book, hrefOf))
    .set('style.css', `.${ACTIVE_CLASS} {\n  background-color: Mark;\n  color: MarkText;\n}\n`)
    .set(
      'META-INF/container.xml',
      XML_DECLARATION +
        element('container', { version: '1.0', xmlns: 'urn:oasis:names:tc:opendocument:xmlns:container' }, [
          element('rootfiles', {}, [rootfile]),
        ]),
    );
}

function idsIn(block: Block | undefined): string[] {
  return !block
    ? []
    : block.kind === 'p'
      ? block.sentences.map(({ id }) => id)
      : [block.id, ...block.blocks.flatMap(idsIn)];
}

function page(title: string, body: readonly string[], { metadata: { language } }: Production): string {
  const attributes = {
    xmlns: 'http://www.w3.org/1999/xhtml',
    'xmlns:epub': OPS,
    lang: language,
    'xml:lang': language,
  };
  const head = [element('title', {}, text(title)), element('link', { rel: 'stylesheet', href: 'style.css' })];
  return `${XML_DECLARATION}<!DOCTYPE html>\n${element('html', attributes, [element('head', {}, head), element('body', { dir: 'auto' }, body)])}`;
}

type HrefOf = (id: string) => string;

function blockHtml(block: Block, book: Production, hrefOf: HrefOf): string {
  if (block.kind === 'p') return element('p', {}, inlineHtml(block.sentences, book, hrefOf));
  const { kind, id, attributes, blocks } = block;
  const isAside = ['note', 'sidebar', 'prodnote'].includes(kind);
  const own = kind === 'note' ? { 'epub:type': 'footnote', role: 'doc-footnote' } : {};
  return element(
    isAside ? 'aside' : kind,
    { id, ...own, ...attributes },
    blocks.map((inner) => blockHtml(inner, book, hrefOf)),
  );
}

/** Every par needs an element, so speech that is not in the text gets an empty one. */
function inlineHtml(sentences: readonly Sentence[], book: Production, hrefOf: HrefOf): string {
  return sentences
    .map((sentence) => {
      const { id, isPage, runs } = sentence;
      const empty = (side: 'before' | 'after'): string =>
        book.audio.get(id)?.[side].length ? `<span id="${side}-${id}"></span>` : '';
      const own = isPage
        ? { 'epub:type': 'pagebreak', role: 'doc-pagebreak', 'aria-label': wordsOfSentence(sentence) }
        : {};
      return (
        empty('before') +
        element('span', { id, ...own }, runs.map((run) => runHtml(run, book, hrefOf)).join('')) +
        empty('after')
      );
    })
    .join('');
}

function runHtml(run: Run, { metadata, targets, pictures }: Production, hrefOf: HrefOf): string {
  const { content, language, link, isNoteRef, isUnspoken } = run;
  const src = typeof content === 'string' ? undefined : pictures.get(content);
  const alt = typeof content === 'string' ? '' : (content.attributes.alt ?? '');
  let inside = withMarks(run, src ? element('img', { src, alt }) : nodeHtml(content));
  if (inside && language !== metadata.language)
    inside = element('span', { lang: language, 'xml:lang': language }, inside);
  if (inside && isUnspoken) inside = element('span', { 'aria-hidden': 'true' }, inside);
  const target = link && !link.external ? targets.get(link.target) : undefined;
  const href = link?.external ? link.target : target && hrefOf(target);
  return inside && href
    ? element('a', { href, ...(isNoteRef && { 'epub:type': 'noteref', role: 'doc-noteref' }) }, inside)
    : inside;
}

/** A formula, a ruby or a line break. A picture that could not be copied leaves its description. */
function nodeHtml(node: TextNode): string {
  if (typeof node === 'string') return text(node);
  const inside = node.children.map(nodeHtml).join('');
  if (node.math)
    return element(
      node.tag,
      {
        xmlns: node.tag === 'math' ? 'http://www.w3.org/1998/Math/MathML' : undefined,
        ...withoutScripts(node.attributes),
      },
      inside,
    );
  return /^(br|ruby|r[btp])$/.test(node.tag)
    ? element(node.tag, {}, inside)
    : inside || text(node.attributes.alt ?? '');
}

function overlayOf(block: Block, book: Production, file: string): string[] {
  if (block.kind !== 'p') {
    const inside = block.blocks.flatMap((inner) => overlayOf(inner, book, file));
    const attributes = {
      id: block.id,
      'epub:textref': `${file}#${block.id}`,
      'epub:type': TERMS[block.kind],
    };
    return sentencesIn(block.blocks).length > 0 ? [element('seq', attributes, inside)] : [];
  }
  return block.sentences.flatMap(({ id, isPage }) => {
    const { before = [], clips = [], after = [] } = book.audio.get(id) ?? {};
    // A par holds one clip at most.
    const pars = (own: string, audio: readonly (Clip | undefined)[], type?: string): string[] =>
      audio.map((clip, index) =>
        element(
          'par',
          { id: index > 0 ? `${own}-${index + 1}` : own, 'epub:type': type },
          element('text', { src: `${file}#${own}` }) + (clip ? audioElement(clip) : ''),
        ),
      );
    return [
      ...pars(`before-${id}`, before),
      ...pars(id, clips.length > 0 ? clips : [undefined], isPage ? 'pagebreak' : undefined),
      ...pars(`after-${id}`, after),
    ];
  });
}

function navigationDocument(book: Production, hrefOf: HrefOf): string {
  const item = (label: string, { id }: Sentence, inside: readonly string[] = []): string =>
    element(
      'li',
      {},
      element('a', { href: hrefOf(id) }, text(label)) + (inside.length > 0 ? element('ol', {}, inside) : ''),
    );
  const headings = nested(book.chapters, (chapter, inside) => {
    const { label, sentence } = entryOf(chapter, book);
    return item(label, sentence, inside);
  });
  const pages = sentencesOf(book.chapters).flatMap((one) =>
    one.isPage ? item(wordsOfSentence(one), one) : [],
  );
  return page(
    book.metadata.title,
    [
      element('nav', { 'epub:type': 'toc', role: 'doc-toc' }, [element('ol', {}, headings)]),
      pages.length > 0
        ? element('nav', { 'epub:type': 'page-list', role: 'doc-pagelist', hidden: 'hidden' }, [
            element('ol', {}, pages),
          ])
        : '',
    ],
    book,
  );
}

function packageDocument(
  book: Production,
  parts: readonly { name: string; chapters: Chapter[] }[],
  files: ReadonlyMap<string, string>,
): string {
  const { uid, date, media, metadata, chapters } = book;
  const meta = (property: string, value: string, refines?: string): string =>
    element('meta', { property, refines }, text(value));
  const item = (id: string, href: string, type: string, more = {}): string =>
    element('item', { id, href, 'media-type': type, ...more });
  const XHTML = 'application/xhtml+xml';
  return (
    XML_DECLARATION +
    element(
      'package',
      { xmlns: 'http://www.idpf.org/2007/opf', version: '3.0', 'unique-identifier': 'uid' },
      [
        element('metadata', { 'xmlns:dc': 'http://purl.org/dc/elements/1.1/' }, [
          element('dc:identifier', { id: 'uid' }, text(uid)),
          element('dc:title', {}, text(metadata.title)),
          ...metadata.authors.map((author) => element('dc:creator', {}, text(author))),
          element('dc:language', {}, text(metadata.language)),
          meta('dcterms:modified', `${date.toISOString().slice(0, 19)}Z`),
          meta('media:active-class', ACTIVE_CLASS),
          meta('media:duration', clockOf(durationOf(chapters, book))),
          ...parts.map((part) =>
            meta('media:duration', clockOf(durationOf(part.chapters, book)), `#${part.name}-overlay`),
          ),
        ]),
        element('manifest', {}, [
          item('contents', 'contents.xhtml', XHTML, { properties: 'nav' }),
          item('style', 'style.css', 'text/css'),
          ...parts.flatMap(({ name }) => [
            item(name, `${name}.xhtml`, XHTML, {
              'media-overlay': `${name}-overlay`,
              properties: files.get(`${name}.xhtml`)?.includes('<math ') ? 'mathml' : undefined,
            }),
            item(`${name}-overlay`, `${name}.smil`, 'application/smil+xml'),
          ]),
          ...media.map((href) => item(href.replace(/\..*/, ''), href, mediaTypeOf(href))),
        ]),
        element(
          'spine',
          {},
          parts.map(({ name }) => element('itemref', { idref: name })),
        ),
      ],
    )
  );
}
