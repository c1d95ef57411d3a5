import type { G726Coding } from '../../player-core/audio/g726-decoder.ts';
import { formatClock } from '../../player-core/book/clock-value.ts';
import { type ListedMark, listMarks } from '../../player-core/marks/mark-list.ts';
import { isSamePoint, marksToAdd } from '../../player-core/marks/merge-marks.ts';
import type { MarkLocator } from '../../player-core/playback/navigation/mark-locator.ts';
import { identityOf } from '../../player-core/store/book-identity.ts';
import type { BookRecord, Point } from '../../player-core/store/book-record.ts';
import type { RecordChange } from '../../player-core/store/record-change.ts';
import { dataFolder } from '../app-paths.ts';
import { AudioNotes } from '../marks/audio-notes.ts';
import { exportMarks, exportPath } from '../marks/export-marks.ts';
import { readIncoming } from '../marks/import-marks.ts';
import { openLocator } from '../marks/open-locator.ts';
import { Store } from '../store/store.ts';
import { print, printJson, tell } from './terminal.ts';

export interface MarksOptions {
  readonly import?: string;
  readonly export?: string;
  readonly json?: boolean;
  readonly takeLastMark?: boolean;
  readonly g726Rate: `${G726Coding['kbits']}` | '40-ffmpeg';
  readonly g726Packing: G726Coding['packing'];
}

export async function marksCommand(path: string, options: MarksOptions): Promise<void> {
  const locator = await openLocator(path);
  const store = new Store(dataFolder(), tell);
  const notes = new AudioNotes(store, (error) => {
    throw error;
  });
  if (options.import !== undefined) await importInto(store, options.import, locator, notes, options);
  const record = await store.record(identityOf(locator.timeline.book));
  if (options.export !== undefined) {
    const written = await exportMarks(await exportPath(options.export, record), record, locator, notes);
    for (const warning of written.warnings) tell(warning);
    tell(`Wrote ${counted(written.count)} to ${written.path}.`);
  }
  if (options.json) printJson(toJson(record, await listMarks(record.marks, locator)));
  else if ((options.import ?? options.export) === undefined)
    print(describe(record, await listMarks(record.marks, locator)));
}

async function importInto(
  store: Store,
  file: string,
  locator: MarkLocator,
  notes: AudioNotes,
  options: MarksOptions,
): Promise<void> {
  const g726 = {
    kbits: Number.parseInt(options.g726Rate, 10) as G726Coding['kbits'],
    packing: options.g726Packing,
    ffmpeg: options.g726Rate === '40-ffmpeg' || undefined,
  };
  const { marks, lastMark, warnings } = await readIncoming(file, locator, store, notes, g726);
  let added = 0;
  const record = await store.change(identityOf(locator.timeline.book), (own) => {
    const changes = marksToAdd(own.marks, marks).map((mark): RecordChange => ({ kind: 'put-mark', mark }));
    added = changes.length;
    const takesLastMark = lastMark && (options.takeLastMark || !own.lastMark);
    return takesLastMark ? [...changes, { kind: 'last-mark', point: lastMark }] : changes;
  });
  for (const warning of warnings) tell(warning);
  tell(`Added ${counted(added)}${added < marks.length ? `; ${marks.length - added} already there` : ''}.`);
  if (lastMark && !isSamePoint(lastMark, record.lastMark)) {
    tell(`The file has another last mark, at ${describePoint(lastMark)}. Add --take-last-mark to use it.`);
  }
}

function counted(marks: number): string {
  return `${marks} ${marks === 1 ? 'mark' : 'marks'}`;
}

function toJson({ book, lastMark }: BookRecord, marks: readonly ListedMark[]): unknown {
  const pointOf = (point: Point | undefined): unknown =>
    point
      ? { ref: point.ref, timeOffset: point.timeOffset ?? null, charOffset: point.charOffset ?? null }
      : null;
  return {
    uid: book.uid,
    lastMark: pointOf(lastMark),
    marks: marks.map(({ mark, standing, heading, page, quote }) => ({
      kind: mark.end ? 'highlight' : 'bookmark',
      start: pointOf(mark.start),
      end: pointOf(mark.end),
      label: mark.label ?? null,
      note: mark.note ?? null,
      hasAudio: mark.audio !== undefined && !mark.audio.missing,
      resolves: standing !== 'lost',
      heading: heading ?? null,
      page: page ?? null,
      text: quote ?? null,
    })),
  };
}

function describePoint({ ref, timeOffset, charOffset }: Point): string {
  return timeOffset === undefined ? `${ref}, character ${charOffset}` : `${ref} +${timeOffset.toFixed(3)}s`;
}

function describe({ lastMark }: BookRecord, marks: readonly ListedMark[]): string {
  const entries = marks.map(({ mark, standing, heading, page, time, quote }) => {
    const where = [heading, page && `page ${page}`, time !== undefined && formatClock(time)]
      .filter(Boolean)
      .join(', ');
    const details = [
      standing === 'lost' ? 'It cannot be found in this book.' : where,
      mark.label && `Label: ${mark.label}`,
      quote && `Text: ${quote}`,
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
