import type { G726Coding } from '../../player-core/audio/g726-decoder.ts';
import { formatClock } from '../../player-core/book/clock-value.ts';
import {
  type ListedMark,
  listMarks,
  marksByReference,
  rememberedWords,
} from '../../player-core/marks/mark-list.ts';
import { isSamePoint, marksToAdd } from '../../player-core/marks/merge-marks.ts';
import type { BookRecord, Point } from '../../player-core/store/book-record.ts';
import type { RecordChange } from '../../player-core/store/record-change.ts';
import { dataFolder } from '../app-paths.ts';
import { type IdentifiedBook, openIdentified } from '../files/identified-book.ts';
import type { OfferedMarks } from '../host-types.ts';
import { AudioNotes } from '../marks/audio-notes.ts';
import { exportMarks, exportPath } from '../marks/export-marks.ts';
import { readIncoming } from '../marks/import-marks.ts';
import { marksOfSimilarBooks } from '../marks/similar-books.ts';
import { Store } from '../store/store.ts';
import { unlock } from './prepare-print.ts';
import { print, printJson, tell } from './terminal.ts';

export interface MarksOptions {
  readonly import?: string;
  readonly export?: string;
  readonly json?: boolean;
  readonly takeLastMark?: boolean;
  readonly takeSimilar?: boolean;
  readonly g726Rate: `${G726Coding['kbits']}` | '40-ffmpeg';
  readonly g726Packing: G726Coding['packing'];
}

export async function marksCommand(path: string, options: MarksOptions): Promise<void> {
  await unlock(path);
  const opened = await openIdentified(path);
  const { identity, finder } = opened;
  const store = new Store(dataFolder(), tell);
  const notes = new AudioNotes(store, (error) => {
    throw error;
  });
  if (options.takeSimilar) await takeSimilar(store, opened);
  if (options.import !== undefined) await importInto(store, options.import, opened, notes, options);
  const record = await store.record(identity);
  if (options.export !== undefined) {
    const {
      path: file,
      count,
      warnings,
      digest,
    } = await exportMarks(await exportPath(options.export, record), record, finder, notes);
    for (const warning of warnings) tell(warning);
    tell(`Wrote ${counted(count)} to ${file}.`);
    // The export is done, even where the store cannot be written.
    if (digest) await store.change(identity, [{ kind: 'offered', digest }]).catch(() => {});
  }
  if (!options.json && (options.import ?? options.export) !== undefined) return;
  if (record.marks.length > 0) await finder.locator.times.measure();
  const marks = await listMarks(record.marks, finder);
  const now = { ...record, lastMark: record.lastMark && (await finder.findLastMark(record.lastMark)) };
  const similar = await marksOfSimilarBooks(identity, store, opened);
  if (options.json) printJson(toJson(now, marks, similar));
  else print(describe(now, marks));
  const [offer] = similar;
  if (offer)
    tell(`This may be the same book as ${describeOffer(offer)}. Add --take-similar to copy that here.`);
}

function describeOffer({ title, path, marks, lastMark }: OfferedMarks): string {
  const held = [marks.length > 0 && counted(marks.length), lastMark && 'a last mark'].filter(Boolean);
  return `"${title}"${path ? ` (${path})` : ''}, which has ${held.join(' and ')}`;
}

async function takeSimilar(store: Store, opened: IdentifiedBook): Promise<void> {
  const [offer] = await marksOfSimilarBooks(opened.identity, store, opened);
  if (!offer) return tell('No similar book has marks to take.');
  await store.change(opened.identity, [
    ...offer.marks.map((mark): RecordChange => ({ kind: 'put-mark', mark })),
    ...(offer.lastMark ? [{ kind: 'last-mark', point: offer.lastMark } as const] : []),
    { kind: 'considered', records: [offer.id] },
  ]);
  tell(`Copied ${counted(offer.marks.length)} from "${offer.title}".`);
  if (offer.areUnchecked)
    tell('They were saved without their words, so check that they are where you want them.');
}

async function importInto(
  store: Store,
  file: string,
  opened: IdentifiedBook,
  notes: AudioNotes,
  options: MarksOptions,
): Promise<void> {
  const g726 = {
    kbits: Number.parseInt(options.g726Rate, 10) as G726Coding['kbits'],
    packing: options.g726Packing,
    ffmpeg: options.g726Rate === '40-ffmpeg' || undefined,
  };
  const { marks, lastMark, warnings } = await readIncoming(file, opened, store, notes, g726);
  let added = 0;
  let completed = 0;
  const record = await store.change(opened.identity, async (own) => {
    const news = marksToAdd(await marksByReference(own.marks, opened.finder), marks);
    const changes = news.map((mark): RecordChange => ({ kind: 'put-mark', mark }));
    completed = news.filter(({ id }) => own.marks.some((mark) => mark.id === id)).length;
    added = news.length - completed;
    const takesLastMark = lastMark && (options.takeLastMark || !own.lastMark);
    return takesLastMark ? [...changes, { kind: 'last-mark', point: lastMark }] : changes;
  });
  for (const warning of warnings) tell(warning);
  tell(`Added ${counted(added)}${added < marks.length ? `; ${marks.length - added} already there` : ''}.`);
  if (completed > 0) tell(`Added the recording to ${counted(completed)}.`);
  const ownPlace = record.lastMark && (await opened.finder.findLastMark(record.lastMark));
  if (lastMark && !isSamePoint(lastMark, ownPlace)) {
    tell(`The file has another last mark, at ${describePoint(lastMark)}. Add --take-last-mark to use it.`);
  }
}

function counted(marks: number): string {
  return `${marks} ${marks === 1 ? 'mark' : 'marks'}`;
}

function toJson(
  { book, lastMark }: BookRecord,
  marks: readonly ListedMark[],
  similar: readonly OfferedMarks[],
): unknown {
  const pointOf = (point: Point | undefined): unknown =>
    point
      ? { ref: point.ref, timeOffset: point.timeOffset ?? null, charOffset: point.charOffset ?? null }
      : null;
  return {
    uid: book.uid,
    lastMark: pointOf(lastMark),
    marks: marks.map(
      ({ mark, standing, isEdited = false, isOutOfContext = false, heading, page, quote }) => ({
        kind: mark.end ? 'highlight' : 'bookmark',
        start: pointOf(mark.start),
        end: pointOf(mark.end),
        label: mark.label ?? null,
        note: mark.note ?? null,
        hasAudio: mark.audio !== undefined && !mark.audio.missing,
        resolves: standing !== 'lost',
        heading: heading ?? null,
        page: page ?? null,
        text: standing === 'found' ? (quote ?? null) : null,
        edited: isEdited,
        outOfContext: isOutOfContext,
        remembered: rememberedWords(mark) ?? null,
      }),
    ),
    similar: similar.map(({ title, path = null, marks: offered, lastMark: place }) => ({
      title,
      path,
      marks: offered.length,
      hasLastMark: place !== undefined,
    })),
  };
}

function describePoint({ ref, timeOffset, charOffset }: Point): string {
  return timeOffset === undefined ? `${ref}, character ${charOffset}` : `${ref} +${timeOffset.toFixed(3)}s`;
}

function describe({ lastMark }: BookRecord, marks: readonly ListedMark[]): string {
  const entries = marks.map(({ mark, standing, isEdited, isOutOfContext, heading, page, time, quote }) => {
    const where = [heading, page && `page ${page}`, time !== undefined && formatClock(time)]
      .filter(Boolean)
      .join(', ');
    const details = [
      standing === 'lost' ? 'It cannot be found in this book.' : where,
      mark.label && `Label: ${mark.label}`,
      quote && `${standing === 'lost' ? 'It was set on' : 'Text'}: ${quote}`,
      isEdited && `Edited since it was set${mark.start.words ? ` on: ${rememberedWords(mark)}` : '.'}`,
      isOutOfContext && 'Found by its words alone. The text around them has changed.',
      mark.note && `Note: ${mark.note.replaceAll('\n', '\n        ')}`,
      mark.audio && (mark.audio.missing ? `Audio note, missing: ${mark.audio.src}` : 'Audio note'),
    ];
    const span = [mark.start, mark.end].flatMap((point) => (point ? describePoint(point) : [])).join(' to ');
    return [`${mark.end ? 'Highlight' : 'Bookmark'} ${span}`, ...details.filter(Boolean)].join('\n  ');
  });
  return [
    `Last mark: ${lastMark ? describePoint(lastMark) : 'none'}`,
    ...(marks.length > 0 ? entries : ['No bookmarks or highlights.']),
  ].join('\n');
}
