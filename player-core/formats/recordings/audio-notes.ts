import type { BookFiles } from '../../book/book-files.ts';
import { parseClockValue } from '../../book/clock-value.ts';
import { foldName, resolveReference, splitReference } from '../../book/reference.ts';
import { decodePlainText } from '../../xml/encoding.ts';
import { AUDIO_FILE, baseNameOf } from './audio-names.ts';

/** The recorded notes of a bookmark file lie beside it, often in the folder of a book or on a stick. They are no tracks. */

const EXPORTED_NOTE = /-note-[0-9a-f]{8}\.wav$/;
const MOST_BOOKMARK_FILES = 20;

/** The name that Bellis gives a recorded note. It shows what the file is, even once its bookmark file has gone. */
export function nameOfExportedNote(stem: string, digest: string): string {
  return `${stem}-note-${digest.slice(0, 8)}.wav`;
}

/** The audio files among the paths. `keepsNotes` is for a file that the reader has named, which is played whatever it is. */
export async function withoutAudioNotes(
  files: BookFiles,
  paths: readonly string[],
  keepsNotes: boolean,
): Promise<string[]> {
  const audio = paths.filter((path) => AUDIO_FILE.test(baseNameOf(path)));
  if (keepsNotes || audio.length === 0) return audio;
  const bookmarkFiles = paths.filter((path) => /\.bmk$/i.test(path)).slice(0, MOST_BOOKMARK_FILES);
  const notes = new Set((await Promise.all(bookmarkFiles.map((path) => notesOf(files, path)))).flat());
  return audio.filter((path) => !EXPORTED_NOTE.test(path) && !notes.has(foldName(path)));
}

/** A note may also be a clip of the book's own audio: one that starts late in its file, or whose file has marks in it. */
async function notesOf(files: BookFiles, path: string): Promise<string[]> {
  const xml = await files.read(path).then(decodePlainText, () => '');
  const pathOf = (uri: string): string => foldName(splitReference(resolveReference(path, uri)).path);
  const marked = new Set([...xml.matchAll(/<URI>([^<]*)/g)].map(([, uri = '']) => pathOf(uri)));
  const notes = [...xml.matchAll(/<note[\s>](?:[^<]|<\/?text\b)*<audio\s([^<>]*)>/g)];
  return notes.flatMap(([, attributes = '']) => {
    const attribute = (name: string): string =>
      new RegExp(`\\b${name}\\s*=\\s*(["'])(.*?)\\1`).exec(attributes)?.[2] ?? '';
    const file = pathOf(attribute('src'));
    return parseClockValue(attribute('clipBegin')) || marked.has(file) ? [] : file;
  });
}
