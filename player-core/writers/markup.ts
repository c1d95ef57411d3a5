import { escapeUTF8 } from 'entities/escape';
import type { Seconds } from '../book/position.ts';
import type { Clip } from '../book/section.ts';
import { withoutControls } from '../book/text-document.ts';
import {
  type Chapter,
  type Production,
  type Run,
  type Sentence,
  sentencesOf,
  wordsOfSentence,
} from './manuscript.ts';

/** What the writers of DAISY 3 and of EPUB share. */

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

// biome-ignore format: a short table
const MEDIA_TYPES: Readonly<Record<string, string>> = {
  mp3: 'audio/mpeg', mp4: 'audio/mp4', wav: 'audio/x-wav', png: 'image/png', jpg: 'image/jpeg', svg: 'image/svg+xml', gif: 'image/gif', webp: 'image/webp',
};

export const mediaTypeOf = (file: string): string => MEDIA_TYPES[file.slice(file.lastIndexOf('.') + 1)] ?? '';

/** Text as XML. It stays text, whatever it holds. */
export const text = (words: string): string =>
  escapeUTF8(withoutControls(words).replace(/[\ufffe\uffff]/g, '\ufffd'));

type Attributes = Readonly<Record<string, string | number | undefined>>;

/** The content is markup already. Several parts go on lines of their own. */
export function element(
  name: string,
  attributes: Attributes,
  content: string | readonly string[] = '',
): string {
  const written = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? '' : ` ${key}="${text(String(value))}"`,
  );
  const inside = typeof content === 'string' ? content : `\n${content.filter(Boolean).join('\n')}\n`;
  return inside ? `<${name}${written.join('')}>${inside}</${name}>` : `<${name}${written.join('')}/>`;
}

export function clockOf(time: Seconds): string {
  const milliseconds = Math.round(time * 1000);
  const part = (unit: number): string => String(Math.floor(milliseconds / unit) % 60).padStart(2, '0');
  return `${Math.floor(milliseconds / 3_600_000)}:${part(60_000)}:${part(1000)}.${String(milliseconds % 1000).padStart(3, '0')}`;
}

export function audioElement({ src, begin, end }: Clip): string {
  return element('audio', { src, clipBegin: clockOf(begin), clipEnd: clockOf(end ?? begin) });
}

export function durationOf(chapters: readonly Chapter[], { audio }: Production): Seconds {
  return sentencesOf(chapters)
    .flatMap(({ id }) => Object.values(audio.get(id) ?? {}).flat() as Clip[])
    .reduce((sum, { begin, end }) => sum + (end ?? begin) - begin, 0);
}

export function withMarks({ marks }: Run, content: string): string {
  return content ? marks.reduceRight((inside, mark) => element(mark, {}, inside), content) : '';
}

/** A file of the new book ends at a heading, once it has this many sentences, or before a heading of the top level. */
const FULL_FILE = 300;

export function chaptersByFile(chapters: readonly Chapter[]): Chapter[][] {
  const files: Chapter[][] = [];
  let count = Infinity;
  for (const chapter of chapters) {
    if (chapter.level === 1 || count >= FULL_FILE) {
      files.push([]);
      count = 0;
    }
    files.at(-1)?.push(chapter);
    count += sentencesOf([chapter]).length;
  }
  return files;
}

/** Writes each chapter around those under it. */
export function nested(
  chapters: readonly Chapter[],
  write: (chapter: Chapter, inside: string[]) => string,
): string[] {
  let next = 0;
  const under = (level: number): string[] => {
    const written: string[] = [];
    for (let chapter = chapters[next]; chapter && chapter.level > level; chapter = chapters[next]) {
      next += 1;
      written.push(write(chapter, under(chapter.level)));
    }
    return written;
  };
  return under(0);
}

/** Text before the first heading goes by the title of the book. */
export function entryOf(chapter: Chapter, { metadata }: Production): { label: string; sentence: Sentence } {
  const own = chapter.heading?.sentences.filter(({ isPage }) => !isPage) ?? [];
  const label = own.map(wordsOfSentence).join(' ').trim() || metadata.title;
  return { label, sentence: own[0] ?? (sentencesOf([chapter])[0] as Sentence) };
}
