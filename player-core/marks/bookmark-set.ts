import type { Track } from '../book/book.ts';
import { fileNameOf } from '../book/file-name.ts';
import type { Mark, Point } from '../store/book-record.ts';

/** The content of a `.bmk` file (Z39.86 §9). The `src` of an audio note is a path from that file. */
export interface BookmarkSet {
  readonly title: string;
  readonly uid: string;
  readonly lastMark: Point | undefined;
  readonly marks: readonly Mark[];
  /** For a book with no uid: the audio files that the marks are in. */
  readonly tracks?: readonly Track[] | undefined;
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are what XML 1.0 cannot hold
const NOT_IN_XML = /[\u0000-\u0008\u000b\u000c\u000e-\u001f\ufffe\uffff]|\p{Surrogate}/gu;

export function xmlSafe(text: string): string {
  return text.replace(NOT_IN_XML, '\ufffd');
}

/** A label or note as it is kept: one that a bookmark file gives back unchanged. */
export function cleanText(text: string | undefined): string | undefined {
  return (
    xmlSafe(text ?? '')
      .replace(/\r\n?/g, '\n')
      .trim() || undefined
  );
}

/** §9.1 names the file after the uid. */
export function safeFileStem({ uid, title }: Pick<BookmarkSet, 'uid' | 'title'>): string {
  return fileNameOf(uid || title, 'portable');
}
