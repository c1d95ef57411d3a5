import { ignoreBookError } from '../../book/book-error.ts';
import { coded } from '../../book/coded-message.ts';
import { resolveReference } from '../../book/reference.ts';
import { rawText } from '../../book/text-document.ts';
import { decodePlainText } from '../../xml/encoding.ts';
import { descendants, type XmlElement } from '../../xml/xml-element.ts';
import type { BookReading, Source } from '../book-reading.ts';
import { markHidden } from './hidden-text.ts';
import { styleSheetsOf } from './text-converter.ts';
import { HIDDEN } from './vocabulary.ts';

const MOST_SHEETS = 20;
const IMPORT = /@import\s+(?:url\(\s*)?["']?([^"')\s;]+)["']?\s*\)?([^;]*);/g;
const sheetsOfBooks = new WeakMap<BookReading, Map<string, string>>();

/** The document with its CSS gathered and its hidden text marked. What it holds that Bellis cannot play is reported. */
export async function withStyles(reading: BookReading, source: Source): Promise<Source> {
  const all = descendants(source.root);
  const seen = new Set<string>();
  const withImports = async (css: string, base: string): Promise<string> => {
    const imported = [...css.matchAll(IMPORT)].filter(([, , media = '']) => !/print/i.test(media));
    return [
      ...(await Promise.all(imported.map(([, href = '']) => load(resolveReference(base, href))))),
      css.replace(IMPORT, ''),
    ].join('\n');
  };
  const load = async (path: string): Promise<string> => {
    if (seen.has(path) || seen.size >= MOST_SHEETS) return '';
    seen.add(path);
    return withImports(await readSheet(reading, path), path);
  };
  const linked = styleSheetsOf(
    source,
    all.filter(({ name }) => name === 'link'),
  ).map(load);
  const own = all
    .filter(({ name, attributes }) => name === 'style' && attributes.media !== 'print')
    .map((style) => withImports(rawText(style), source.file));
  const css = (await Promise.all([...linked, ...own])).join('\n');
  const styled = { ...source, css, root: await markHidden(source.root, css) };
  reportLeftOut(styled);
  return styled;
}

/** A sheet that cannot be read hides nothing. */
async function readSheet(reading: BookReading, path: string): Promise<string> {
  const known = sheetsOfBooks.get(reading) ?? new Map<string, string>();
  sheetsOfBooks.set(reading, known);
  const css = known.get(path) ?? (await reading.files.read(path).then(decodePlainText, ignoreBookError));
  if (css !== undefined) known.set(path, css);
  return css ?? '';
}

function reportLeftOut({ root, file, report }: Source): void {
  const all = descendants(root);
  const holdsWords = (element: XmlElement): boolean =>
    element.children.some((child) => typeof child === 'string' && /\p{L}/u.test(child));
  if (all.some(({ name, attributes }) => /^(audio|video|iframe)$/.test(name) && !attributes[HIDDEN]))
    report(
      'error',
      'left-out',
      coded(
        '{file} holds a recording, a video or another page inside its text, which Bellis does not play.',
        { file },
      ),
    );
  if (
    all.some(
      (element) =>
        element.attributes[HIDDEN] &&
        !element.attributes.page &&
        !/^(style|script|title)$/.test(element.name) &&
        holdsWords(element),
    )
  )
    report('note', 'hidden-text', `${file} hides some of its text, which the synthetic voice does not read.`);
}
