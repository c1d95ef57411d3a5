import * as v from 'valibot';
import type { Track } from '../book/book.ts';
import { BookError } from '../book/book-error.ts';
import { parseClockValue } from '../book/clock-value.ts';
import { type CodedMessage, coded } from '../book/coded-message.ts';
import { decodePercent, resolveReference } from '../book/reference.ts';
import { rawText } from '../book/text-document.ts';
import { type Mark, type Point, pointSchema } from '../store/book-record.ts';
import { parseXml } from '../xml/parse-xml.ts';
import { childElement, childElements, textOf, type XmlElement } from '../xml/xml-element.ts';
import { type BookmarkSet, cleanText } from './bookmark-set.ts';

/** Z39.86 §9, and the 2002 form, which differs only in having no namespace. The marks have no ids yet. */
export async function readBmk(
  bytes: Uint8Array,
  file: string,
  warn: (message: CodedMessage) => void,
): Promise<BookmarkSet> {
  const set = bookmarkSetOf(await parseXml(bytes, file), file, warn);
  const text = new TextDecoder().decode(bytes);
  return { ...withAnchors(set, text), tracks: tracksIn(text) };
}

export function bookmarkSetOf(
  root: XmlElement,
  file: string,
  warn: (message: CodedMessage) => void,
): BookmarkSet {
  if (root.name !== 'bookmarkSet') throw BookError.damaged(file, 'it is not a bookmark file');

  const pointOf = (element: XmlElement | undefined): Point => {
    // Some players write "uri" for the standard's "URI".
    const value = (name: string): string =>
      textOf(childElements(element).find((child) => child.name.toLowerCase() === name.toLowerCase()));
    const [time, characters, ncxRef] = [value('timeOffset'), value('charOffset'), value('ncxRef')];
    const timeOffset = parseClockValue(time);
    const charOffset = /^\d{1,15}$/.test(characters) ? Number(characters) : undefined;
    const unread = (timeOffset === undefined && time) || (charOffset === undefined && characters);
    if (unread)
      warn(
        coded('In {file}, "{offset}" is not an offset, so the mark at {place} goes without it.', {
          file,
          offset: unread,
          place: value('URI'),
        }),
      );
    return {
      ref: resolveReference('', value('URI')),
      timeOffset: timeOffset ?? (charOffset === undefined ? 0 : undefined),
      charOffset,
      ncxRef: ncxRef ? resolveReference('', ncxRef) : undefined,
    };
  };
  const markOf = (element: XmlElement): Mark => {
    const isHighlight = element.name === 'hilite';
    const note = childElement(element, 'note');
    const { src, clipBegin, clipEnd } = childElement(note, 'audio')?.attributes ?? {};
    const clip = { begin: parseClockValue(clipBegin) ?? 0, end: parseClockValue(clipEnd) ?? null };
    return {
      id: '',
      start: pointOf(isHighlight ? childElement(element, 'hiliteStart') : element),
      end: isHighlight ? pointOf(childElement(element, 'hiliteEnd')) : undefined,
      label: cleanText(element.attributes.label),
      language: element.attributes['xml:lang'] ?? element.attributes.lang,
      note: cleanText(rawText(childElement(note, 'text') ?? '')),
      audio: src ? { src: resolveReference('', src), ...clip } : undefined,
    };
  };

  const lastMark = childElement(root, 'lastmark');
  return {
    title: textOf(childElement(root, 'title')),
    uid: textOf(childElement(root, 'uid')),
    lastMark: lastMark && pointOf(lastMark),
    marks: childElements(root)
      .filter(({ name }) => name === 'bookmark' || name === 'hilite')
      .map(markOf),
  };
}

const anchorSchema = v.pipe(v.string(), v.parseJson(), v.pick(pointSchema, ['ref', 'words', 'sound']));

/** See `writeBmk`. If another program has added, moved or removed a point, no anchor is believed. */
function withAnchors(set: BookmarkSet, text: string): BookmarkSet {
  const points = [set.lastMark, ...set.marks.flatMap(({ start, end }) => [start, end])].filter(Boolean);
  const anchors = [...text.matchAll(/<\?bellis-point (\S+?)\?>/g)].flatMap(([, escaped = '']) => {
    const parsed = v.safeParse(anchorSchema, decodePercent(escaped));
    return parsed.success ? parsed.output : [];
  });
  if (
    anchors.length === 0 ||
    anchors.length !== points.length ||
    anchors.some(({ ref }, at) => ref !== points[at]?.ref)
  )
    return set;
  const anchorOf = new Map(points.map((point, at) => [point, anchors[at]]));
  const anchored = (point: Point): Point => {
    const { words, sound } = anchorOf.get(point) ?? {};
    return { ...point, words, sound };
  };
  return {
    ...set,
    lastMark: set.lastMark && anchored(set.lastMark),
    marks: set.marks.map((mark) => ({
      ...mark,
      start: anchored(mark.start),
      end: mark.end && anchored(mark.end),
    })),
  };
}

/** See `writeBmk`. */
function tracksIn(text: string): Track[] | undefined {
  const instructions = [...text.matchAll(/<\?bellis-track (\S+) (\S+?)\?>/g)];
  const tracks = instructions.map(([, fingerprint = '', path = '']) => ({
    path: resolveReference('', path.replaceAll('%2F', '/')),
    fingerprint,
  }));
  return tracks.length > 0 ? tracks : undefined;
}
