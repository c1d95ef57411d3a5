import { decodeAs } from '../../xml/text-decoder.ts';
import type { Recording } from './recording.ts';

/** ID3 and RIFF tags are said to be in Latin-1, but were written in the code page of the ripper's machine. */

function bytesOf(text: string): Uint8Array | undefined {
  // The tag library may give the bytes from 0x80 to 0x9F as they are, or as windows-1252 has them.
  const western =
    decodeAs(
      Uint8Array.from({ length: 32 }, (_, index) => 0x80 + index),
      'windows-1252',
    ) ?? '';
  const codes = [...text].map((character) =>
    western.includes(character) ? 0x80 + western.indexOf(character) : character.charCodeAt(0),
  );
  return codes.every((code) => code <= 0xff) && codes.some((code) => code >= 0x80)
    ? Uint8Array.from(codes)
    : undefined;
}

/** All the tags of a book are judged together, since one title is often too short to tell by. */
export async function withTagsDecoded(recordings: readonly Recording[]): Promise<readonly Recording[]> {
  const texts = recordings.flatMap(({ mayBeLegacy, title, album, artist, chapters }) =>
    mayBeLegacy ? [title, album, artist, ...chapters.map((chapter) => chapter.title)] : [],
  );
  const suspects = [...new Set(texts)].flatMap((text) => {
    const bytes = text && /\P{ASCII}/u.test(text) ? bytesOf(text) : undefined;
    return text && bytes ? { text, bytes, asUtf8: decodeAs(bytes, 'utf-8') } : [];
  });
  if (suspects.length === 0) return recordings;
  const sample = suspects.flatMap(({ bytes, asUtf8 }) => (asUtf8 === undefined ? [...bytes, 0x20] : []));
  const encoding = (await import('../../xml/code-page-guess.ts')).guessCodePage(Uint8Array.from(sample));
  const decoded = new Map(
    suspects.map(({ text, bytes, asUtf8 }) => [text, asUtf8 ?? decodeAs(bytes, encoding) ?? text]),
  );
  const mend = (text: string | undefined): string | undefined => (text && decoded.get(text)) ?? text;
  return recordings.map((recording) => ({
    ...recording,
    title: mend(recording.title),
    album: mend(recording.album),
    artist: mend(recording.artist),
    chapters: recording.chapters.map((chapter) => ({ ...chapter, title: mend(chapter.title) ?? '' })),
  }));
}
