import { asBookError, BookError, PROTECTED } from '../../book/book-error.ts';
import { parseClockValue } from '../../book/clock-value.ts';
import { resolveReference } from '../../book/reference.ts';
import { decodePlainText } from '../../xml/encoding.ts';
import { descendants, textOf } from '../../xml/xml-element.ts';
import type { BookReading } from '../book-reading.ts';
import { readNavigationDocument } from '../epub/navigation-document.ts';
import type { ListedChapter, Listing } from './listing.ts';

/** The manifests of W3C Audiobooks and of Readium, in which nearly every value may take several forms. */

type Fields = Readonly<Record<string, unknown>>;

const DEEPEST_CONTENTS = 16;

const fieldsOf = (value: unknown): Fields =>
  typeof value === 'object' && value !== null ? (value as Fields) : {};
const listOf = (value: unknown): unknown[] =>
  Array.isArray(value) ? value : value === undefined ? [] : [value];

/** A string, a list of translations, a map of them, or something with a name. */
function textIn(value: unknown, depth = 0): string | undefined {
  const [first] = listOf(value);
  if (typeof first === 'string') return first.trim() || undefined;
  const fields = fieldsOf(first);
  const inner = fields.name ?? fields.value ?? fields['@value'] ?? Object.values(fields)[0];
  return inner === undefined || depth > 3 ? undefined : textIn(inner, depth + 1);
}

function uriOf(link: unknown): string {
  return (typeof link === 'string' ? link : textIn(fieldsOf(link).url ?? fieldsOf(link).href)) ?? '';
}

/** Media Fragments §4.2.1. */
function chapterAt(link: string, title: string, level: number): ListedChapter {
  const [uri = '', fragment = ''] = link.split('#');
  return {
    uri,
    title,
    level,
    begin: parseClockValue(/(?:^|&)t=(?:npt:)?([\d:.]*)/.exec(fragment)?.[1]) ?? 0,
  };
}

function chaptersIn(links: unknown, level: number): ListedChapter[] {
  return listOf(level > DEEPEST_CONTENTS ? [] : links).flatMap((link) => {
    const under = chaptersIn(fieldsOf(link).children, level + 1);
    const own = chapterAt(uriOf(link), textIn(fieldsOf(link).title) ?? '', level);
    const { uri, begin } = own.uri ? own : (under[0] ?? own);
    return [{ ...own, uri, begin }, ...under];
  });
}

/** Undefined for a file of that name that is something else. An entry page may hold the manifest in a script. */
export async function readManifest(reading: BookReading, file: string): Promise<Listing | undefined> {
  const manifest = await loadManifest(reading, file);
  const order = listOf(manifest.readingOrder ?? manifest.spine);
  if (order.length === 0) return undefined;
  if (order.some((link) => fieldsOf(fieldsOf(link).properties).encrypted))
    throw new BookError('unsupported', file, PROTECTED);
  const facts = { ...manifest, ...fieldsOf(manifest.metadata) };
  const related = (relation: string): string | undefined =>
    [...listOf(manifest.resources), ...listOf(manifest.links)]
      .filter((link) => listOf(fieldsOf(link).rel).includes(relation))
      .map(uriOf)[0];
  const entries = order.map((link) =>
    chapterAt(uriOf(link), textIn(fieldsOf(link).name ?? fieldsOf(link).title) ?? '', 1),
  );
  const contents = manifest.toc
    ? chaptersIn(manifest.toc, 1)
    : await readContents(reading, resolveReference(file, related('contents') ?? 'index.html'));
  const dividesFiles = entries.some(({ begin }) => begin > 0);
  return {
    tracks: entries.map(({ uri, title }) => ({ uri, title: title || undefined })),
    chapters: contents.length > 0 || !dividesFiles ? contents : entries,
    title: textIn(facts.name ?? facts.title),
    authors: listOf(facts.author ?? facts.creator).flatMap((author) => textIn(author) ?? []),
    language: textIn(facts.inLanguage ?? facts.language),
    cover: related('cover'),
  };
}

async function loadManifest(reading: BookReading, file: string): Promise<Fields> {
  const page = /\.html?$/i.test(file) ? await reading.load(file, { isText: true }) : undefined;
  const script = descendants(page?.root).find(({ attributes }) => attributes.type === 'application/ld+json');
  const json = page ? textOf(script) || '{}' : await decodePlainText(await reading.files.read(file));
  try {
    return fieldsOf(JSON.parse(json));
  } catch {
    throw BookError.damaged(file, 'it is not valid JSON');
  }
}

/** W3C Audiobooks §5: the contents are a list in an HTML page, whose links are times in the audio files. */
async function readContents(reading: BookReading, ref: string): Promise<ListedChapter[]> {
  try {
    const source = await reading.load(ref.replace(/#.*/, ''), { isText: true });
    return readNavigationDocument(source).headings.map(({ ref: target, label, level }) =>
      chapterAt(target, label.text, level),
    );
  } catch (error) {
    return asBookError(error) && [];
  }
}
