import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readIncoming } from '../../main/marks/import-marks.ts';
import { ASSUMED_G726 } from '../../player-core/audio/g726-file.ts';
import { marksToAdd } from '../../player-core/marks/merge-marks.ts';
import { scratchFolder } from '../support/folders.ts';
import { markExporter, PHRASE_ORDER, randomMarks } from '../support/random-marks.ts';

const plain = (point) => point && [point.ref, point.timeOffset, point.charOffset];
const content = ({ start, end, label, note }) => JSON.stringify([plain(start), plain(end), label, note]);

test('any marks come back whole and in document order, and importing them again adds nothing', async () => {
  const { opened, store, notes, write } = await markExporter();
  const file = join(scratchFolder(), 'marks.bmk');
  await fc.assert(
    fc.asyncProperty(randomMarks, async (own) => {
      await write(file, own);
      const back = await readIncoming(file, opened, store, notes, ASSUMED_G726);
      expect(back.marks.map(content).sort()).toEqual(own.marks.map(content).sort());
      expect(plain(back.lastMark)).toEqual(plain(own.lastMark));
      const order = back.marks.flatMap(({ start }) => {
        const phrase = PHRASE_ORDER.indexOf(start.ref);
        return start.timeOffset === undefined ? [] : [phrase * 10 + (phrase === 5 ? 0 : start.timeOffset)];
      });
      expect(order).toEqual(order.toSorted((one, other) => one - other));
      expect([marksToAdd(own.marks, back.marks), marksToAdd([], back.marks).length]).toEqual([
        [],
        own.marks.length,
      ]);
    }),
    { seed: 9, numRuns: 200 },
  );
});
