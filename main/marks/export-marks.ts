import { stat } from 'node:fs/promises';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { asBookError } from '../../player-core/book/book-error.ts';
import { type CodedMessage, coded } from '../../player-core/book/coded-message.ts';
import { nameOfExportedNote } from '../../player-core/formats/recordings/audio-notes.ts';
import { safeFileStem } from '../../player-core/marks/bookmark-set.ts';
import type { MarkFinder } from '../../player-core/marks/mark-finder.ts';
import { listMarks, marksByReference } from '../../player-core/marks/mark-list.ts';
import { isInTrack } from '../../player-core/marks/moved-tracks.ts';
import { readBmk } from '../../player-core/marks/read-bmk.ts';
import { writeBmk } from '../../player-core/marks/write-bmk.ts';
import { writeMarkdown } from '../../player-core/marks/write-markdown.ts';
import type { BookRecord, Mark } from '../../player-core/store/book-record.ts';
import { writeExport } from '../files/durable-write.ts';
import type { ExportedMarks } from '../host-types.ts';
import { digest } from '../store/store.ts';
import type { AudioNotes } from './audio-notes.ts';
import { digestOfSet } from './import-marks.ts';

/** In a folder, the file gets the name that Z39.86 §9.1 gives it. */
export async function exportPath(given: string, { book }: Pick<BookRecord, 'book'>): Promise<string> {
  const isFolder = (await stat(given).catch(() => undefined))?.isDirectory();
  return resolve(isFolder ? join(given, `${safeFileStem(book)}.bmk`) : given);
}

/** Writes Markdown to a `.md` file, and a bookmark file to any other. Audio notes go beside it as WAV. */
export async function exportMarks(
  path: string,
  record: BookRecord,
  finder: MarkFinder,
  notes: AudioNotes,
): Promise<ExportedMarks> {
  const { title, uid, authors } = record.book;
  const warnings: CodedMessage[] = [];
  const stem = safeFileStem({ uid: basename(path, extname(path)), title });
  const withAudioBeside = async (mark: Mark): Promise<Mark> => {
    if (!mark.audio || mark.audio.missing) return mark;
    const wav = await notes.toWav(mark.audio).catch((error: unknown) => {
      warnings.push(
        asBookError(error).kind === 'missing'
          ? coded('The recording of the mark at {place} is missing, and is left out.', {
              place: mark.start.ref,
            })
          : coded('The recording of the mark at {place} cannot be read, and is left out.', {
              place: mark.start.ref,
            }),
      );
    });
    const src = wav && nameOfExportedNote(stem, digest(wav));
    if (wav && src) await writeExport(join(dirname(path), src), wav);
    return { ...mark, audio: src ? { src, begin: 0, end: null } : undefined };
  };
  const marks: Mark[] = [];
  for (const mark of await marksByReference(record.marks, finder)) marks.push(await withAudioBeside(mark));

  if (/\.(md|markdown)$/i.test(path)) {
    const worded = marks.filter(({ end, note, label, audio }) => end ?? note ?? label ?? audio);
    await finder.locator.times.measure();
    await writeExport(path, writeMarkdown(title, authors, await listMarks(worded, finder)));
    return { path, count: worded.length, warnings };
  }
  const found = record.lastMark && (await finder.findLastMark(record.lastMark));
  const lastMark = found && (await finder.locator.withNcxRef(found));
  const points = [lastMark, ...marks.flatMap(({ start, end }) => [start, end])];
  const tracks = finder.locator.timeline.book.tracks?.filter((track) =>
    points.some((point) => point && isInTrack(point.ref, track.path)),
  );
  const bytes = new TextEncoder().encode(writeBmk({ title, uid, marks, lastMark, tracks }));
  await writeExport(path, bytes);
  return { path, count: marks.length, warnings, digest: digestOfSet(await readBmk(bytes, path, () => {})) };
}
