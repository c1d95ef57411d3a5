import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bellis, bellisJson, exportWav } from '../support/command-line.ts';
import { scratchFolder, writeFiles } from '../support/folders.ts';
import { bookOnThreeDiscs, discWithTwoBooks } from '../support/media-units.ts';
import { toneNames } from '../support/tones.ts';

const book = await bookOnThreeDiscs();

test('units that are copied to sibling folders are found without asking', () => {
  const parent = scratchFolder();
  const folders = book.discs.map((disc, index) => writeFiles(disc, join(parent, `CD ${index + 1}`)));
  const { left, rate, stderr } = exportWav(folders[1]);
  expect([toneNames(left, rate, book.tones), stderr]).toEqual([['one', 'ref', 'a', 'two', 'b', 'three'], '']);
});

test('a unit that is not there is named, and a sibling from another book is not taken for it', () => {
  const parent = scratchFolder();
  const other = String(book.discs[1]['distInfo.dinf']).replace('test-tones', 'another');
  writeFiles({ ...book.discs[1], 'distInfo.dinf': other }, join(parent, 'other'));
  const { status, stderr } = bellis(['timeline', writeFiles(book.discs[0], join(parent, 'first'))]);
  expect([status, stderr.split('\n')[0]]).toEqual([0, 's2.smil is on disc 2 of 3, which is not here.']);
});

test('a disc with several books lists them', async () => {
  const folder = writeFiles(await discWithTwoBooks());
  const { status, stderr } = bellis(['info', folder]);
  expect(status).toBe(2);
  expect(stderr).toContain(`${join(folder, 'Cats', 'book.opf')}  (All about Cats)`);
  expect(bellisJson('info', join(folder, 'Cats')).title).toBe('Cats');
});
