import { decodeXML } from 'entities/decode';
import type { ITag } from 'music-metadata';
import { parseClockValue } from '../../book/clock-value.ts';
import { readCueSheet } from './playlists.ts';
import type { Chapter } from './recording.ts';

/** The chapters that the tags of a file hold, in the first form that has any. */
export function chaptersInTags(tags: readonly ITag[], secondsAtByte: (offset: number) => number): Chapter[] {
  const texts = new Map<string, string>();
  for (const { id, value } of tags) {
    const name = id.replace(/^TXX+:/, '').toUpperCase();
    // The library takes a slash in an ID3v2.3 text for the start of another value.
    const before = id.startsWith('TXX') && texts.has(name) ? `${texts.get(name)}/` : '';
    if (typeof value === 'string') texts.set(name, before + value);
  }
  const forms = [
    id3Chapters(tags, secondsAtByte),
    overDriveMarkers(texts.get('OVERDRIVE MEDIAMARKERS') ?? ''),
    commentChapters(texts),
    readCueSheet((texts.get('CUESHEET') ?? '').replace(/\r\n?/g, '\n')).chapters,
  ];
  return (forms.find(({ length }) => length > 0) ?? [])
    .map((chapter) => ({ ...chapter }))
    .sort((one, other) => one.begin - other.begin);
}

/** A CHAP or CTOC frame, as music-metadata gives it. */
interface Id3Element {
  readonly label: string;
  readonly frames: ReadonlyMap<string, unknown>;
  readonly info?: { readonly startTime: number; readonly startOffset?: number };
  readonly childElementIds?: readonly string[];
}

const DEEPEST_CONTENTS = 16;
const NO_TIME = 0xffffffff;

/**
 * The ID3v2 Chapter Frame Addendum. Every chapter counts, whether or not a table of contents names it. A table with a
 * title inside another is a heading over its chapters, unless it is the only thing there.
 */
function id3Chapters(tags: readonly ITag[], secondsAtByte: (offset: number) => number): Chapter[] {
  const [frames = [], tables = []] = ['CHAP', 'CTOC'].map((kind) =>
    tags.flatMap(({ id, value }) => (id === kind ? (value as Id3Element) : [])),
  );
  const titleOf = ({ frames: inner }: Id3Element): string | undefined =>
    ['TIT2', 'TIT3', 'TIT1'].map((id) => [inner.get(id) ?? []].flat().join(' ')).find(Boolean);
  const isTimed = frames.some(({ info }) => info && info.startTime > 0 && info.startTime !== NO_TIME);
  const unplaced = new Set([...frames, ...tables]);
  const chaptersOf = (element: Id3Element, level: number, isAlone: boolean, depth: number): Chapter[] => {
    if (!unplaced.delete(element) || depth > DEEPEST_CONTENTS) return [];
    const { info, childElementIds: ids = [] } = element;
    const title = titleOf(element);
    if (info) {
      const begin =
        isTimed && info.startTime !== NO_TIME ? info.startTime / 1000 : secondsAtByte(info.startOffset ?? 0);
      return [{ begin, level, title: title ?? '' }];
    }
    const isHeading = title !== undefined && !isAlone;
    const children = ids.flatMap((id) => [...unplaced].find(({ label }) => label === id) ?? []);
    const under = children.flatMap((child) =>
      chaptersOf(child, level + Number(isHeading), children.length === 1 && isAlone, depth + 1),
    );
    return isHeading && under[0] ? [{ begin: under[0].begin, level, title }, ...under] : under;
  };
  const inner = new Set(tables.flatMap(({ childElementIds = [] }) => childElementIds));
  return [...tables.filter(({ label }) => !inner.has(label)), ...frames].flatMap((element) =>
    chaptersOf(element, 1, true, 0),
  );
}

/** A name that is indented, or that ends in a time or in "continued", goes on with the chapter before. */
function overDriveMarkers(xml: string): Chapter[] {
  return xml
    .split(/<marker[\s>]/i)
    .slice(1)
    .flatMap((marker) => {
      const field = (name: string): string =>
        new RegExp(`<${name}>(?:<!\\[CDATA\\[)?(.*?)(?:\\]\\]>)?</${name}>`, 'is').exec(marker)?.[1] ?? '';
      const [title, begin] = [decodeXML(field('name')), parseClockValue(field('time'))];
      const goesOn = /^\s\s|\((\d+:)+\d+\)\s*$|\(continued\)\s*$/i.test(title);
      return begin === undefined ? [] : { begin, title, level: goesOn ? 2 : 1 };
    });
}

/** Xiph's chapter extension: `CHAPTER001=00:00:00.000` and `CHAPTER001NAME=Frogs`. */
function commentChapters(texts: ReadonlyMap<string, string>): Chapter[] {
  return [...texts].flatMap(([name, value]) => {
    const begin = /^CHAPTER_?\d+$/.test(name) ? parseClockValue(value) : undefined;
    return begin === undefined ? [] : { begin, title: texts.get(`${name}NAME`) ?? '' };
  });
}
