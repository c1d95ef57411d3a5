import fc from 'fast-check';
import { openIdentified } from '../../main/files/identified-book.ts';
import { AudioNotes } from '../../main/marks/audio-notes.ts';
import { exportMarks } from '../../main/marks/export-marks.ts';
import { Store } from '../../main/store/store.ts';
import { cleanText } from '../../player-core/marks/bookmark-set.ts';
import { emptyRecord } from '../../player-core/store/record-change.ts';
import { scratchFolder, writeFiles } from './folders.ts';
import { markedBook } from './marks.ts';

export const PHRASE_ORDER = [
  's1.smil#One',
  's1.smil#a',
  's1.smil#b',
  's2.smil#Two',
  's2.smil#c',
  'lost file%.smil#é',
];

const optional = <Value>(arbitrary: fc.Arbitrary<Value>) => fc.option(arbitrary, { nil: undefined });
const awkward = fc.constantFrom(
  '<',
  '&amp;',
  '"',
  "'",
  ']]>',
  '\n',
  '\t',
  '\r',
  ' ',
  '\u0000',
  '\u0085',
  '\ud800',
  '007',
);
const words = optional(
  fc.string({ unit: fc.oneof(awkward, fc.string({ unit: 'binary', maxLength: 1 })) }),
).map(cleanText);
const time = fc.nat(1_999_999).map((microseconds) => microseconds / 1e6);
const point = fc
  .tuple(
    fc.constantFrom(...PHRASE_ORDER),
    fc.oneof(
      fc.record({ timeOffset: time, charOffset: optional(fc.nat(20)) }),
      fc.record({ charOffset: fc.nat(20) }),
    ),
  )
  .map(([ref, offsets]) => ({ ref, ...offsets }));

/** The marks and last mark of the book in `markedBook`. */
export const randomMarks = fc.record({
  lastMark: optional(point),
  marks: fc.uniqueArray(
    fc.record({ id: fc.uuid(), start: point, end: optional(point), label: words, note: words }),
    {
      maxLength: 8,
      selector: ({ start }) => `${start.ref} ${start.timeOffset} ${start.charOffset}`,
    },
  ),
});

export async function markExporter() {
  const opened = await openIdentified(writeFiles((await markedBook()).files));
  const fail = (error: unknown) => {
    throw error;
  };
  const store = new Store(scratchFolder(), fail);
  const notes = new AudioNotes(store, fail);
  const record = emptyRecord(opened.identity);
  return {
    opened,
    store,
    notes,
    write: (file: string, own: object) => exportMarks(file, { ...record, ...own }, opened.finder, notes),
  };
}
