import { BookError } from '../../book/book-error.ts';
import { descendants, labelTextOf, type XmlElement } from '../../xml/xml-element.ts';
import type { Source } from '../book-reading.ts';
import { htmlElements } from '../markup/html-text.ts';

export interface NccEntry {
  readonly id: string;
  /** `h1` to `h6`, or else the class, such as `page-normal`. */
  readonly kind: string;
  readonly text: string;
  readonly ref: string;
  /** In a set of several volumes, the one that it is on. */
  readonly volume: number | undefined;
}

export interface Volume {
  readonly number: number;
  readonly of: number;
}

/** The navigation control centre of DAISY 2.02. */
export interface Ncc {
  readonly title: string;
  readonly entries: readonly NccEntry[];
  readonly volume: Volume | undefined;
  /** The values of a metadata item, by its name in lower case and without its prefix. */
  meta(name: string): string[];
}

export function readNcc(source: Source): Ncc {
  const { all, body } = htmlElements(source);
  const values = new Map<string, string[]>();
  for (const { attributes } of all.filter((element) => nameOf(element) === 'meta')) {
    const name = (attributes.name ?? '').toLowerCase().replace(/^\w+[:.]/, '');
    const content = (attributes.content ?? '').replace(/[ \t\r\n]+/g, ' ').trim();
    if (content) values.set(name, [...(values.get(name) ?? []), content]);
  }
  const meta = (name: string): string[] => values.get(name) ?? [];
  const entries = descendants(body).flatMap((element) => entryOf(element, source) ?? []);
  if (entries.length === 0) throw BookError.damaged(source.file, 'it links to no SMIL file');
  const volume = parseVolume(meta('setinfo')[0]);
  return {
    title:
      meta('title')[0] ??
      (labelTextOf(all.find((element) => nameOf(element) === 'title')) || (entries[0]?.text ?? '')),
    entries,
    volume: volume && volume.of > 1 ? volume : undefined,
    meta,
  };
}

function nameOf({ name }: XmlElement): string {
  return name.toLowerCase();
}

/** An entry is the element right around a link. An unclosed one may hold the later entries too. */
function entryOf(element: XmlElement, source: Source): NccEntry | undefined {
  const name = nameOf(element);
  const isHeading = /^h[1-6]$/.test(name);
  if (!isHeading && name !== 'span' && name !== 'div') return undefined;
  const inside = isHeading
    ? descendants(element)
    : element.children.filter((child) => typeof child !== 'string');
  const link = inside.find(
    (child) => nameOf(child) === 'a' && /\.smil?(#|\s*$)/i.test(child.attributes.href ?? ''),
  );
  const kind = isHeading ? name : element.attributes.class?.trim().toLowerCase();
  if (!link || !kind) return undefined;
  return {
    id: element.attributes.id ?? '',
    kind,
    text: labelTextOf(link) || labelTextOf(element),
    ref: source.resolve(link.attributes.href ?? ''),
    volume: parseVolume(link.attributes.rel ?? element.attributes.rel)?.number,
  };
}

/** "2 of 3". */
function parseVolume(text = ''): Volume | undefined {
  const [, number, of] = /(\d{1,3})\s*of\s*(\d{1,3})/i.exec(text) ?? [];
  return number && of ? { number: Number(number), of: Number(of) } : undefined;
}
