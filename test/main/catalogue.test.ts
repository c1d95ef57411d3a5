import { appendFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { listShelf } from '../../main/host/shelf.ts';
import { addFolder } from '../../main/jobs/kinds/add-folder.ts';
import { StoredFile } from '../../main/store/stored-file.ts';
import { noise, wav } from '../support/audio-files.ts';
import { writeFiles } from '../support/folders.ts';
import { runJob } from '../support/jobs.ts';
import { madeUpIdentity, readerOf } from '../support/reader.ts';

const shelve = (store, name: string, progress = 0) => {
  const book = madeUpIdentity(name);
  const place = { kind: 'last-mark', point: { ref: name }, progress };
  return store.change(book, [{ kind: 'shelve', entry: { path: book.path } }, place]);
};
const titles = async (store) => (await listShelf(store)).map(({ book }) => book.title).sort();

test.each([
  ['lost', (file) => rmSync(file)],
  ['empty', (file) => writeFileSync(file, '')],
  ['cut short', (file) => writeFileSync(file, readFileSync(file).subarray(0, -40))],
  ['garbled', (file) => writeFileSync(file, readFileSync(file, 'utf8').replaceAll('"title"', '"tit'))],
  ['wrong by one letter', (file) => writeFileSync(file, readFileSync(file, 'utf8').replaceAll('"A"', '"Q"'))],
  ['left with half a line', (file) => appendFileSync(file, '123 {"id": "x", "bo')],
])('a catalogue that is %s loses no book, and makes no twin', async (_, damage) => {
  const reader = readerOf();
  const ids = [(await shelve(reader.store(), 'A')).id, (await shelve(reader.store(), 'B')).id];
  damage(join(reader.data, 'catalogue'));
  expect(await titles(reader.store())).toEqual(['A', 'B']);
  expect([(await shelve(reader.store(), 'A')).id, (await shelve(reader.store(), 'B')).id]).toEqual(ids);
  await shelve(reader.store(), 'C');
  expect([await titles(reader.store()), reader.warnings]).toEqual([['A', 'B', 'C'], []]);
});

test('two programs learn of each other’s books, also after the file has been written afresh', async () => {
  const reader = readerOf();
  const [one, other] = [reader.store(), reader.store()];
  await Promise.all([shelve(one, 'A'), shelve(other, 'A'), shelve(other, 'B')]);
  for (let step = 1; step <= 250; step++) await shelve(one, 'C', (step % 100) / 100);
  expect(readFileSync(join(reader.data, 'catalogue'), 'utf8').match(/"id"/g).length).toBeLessThan(100);
  expect([await titles(one), await titles(other)]).toEqual([
    ['A', 'B', 'C'],
    ['A', 'B', 'C'],
  ]);
  expect((await listShelf(other)).find(({ book }) => book.title === 'C').progress).toBe(0.5);
});

test('adding a book reads no other book’s record, though all share a jingle, and nor does listing the shelf', async () => {
  const jingle = wav([noise(0.05, 8000, 999)], 8000);
  const tracks = Array.from({ length: 60 }, (_, book) => [
    [`Book ${book}/1.wav`, jingle],
    [`Book ${book}/2.wav`, wav([noise(0.3, 8000, book + 1)], 8000)],
  ]);
  const reader = readerOf();
  const reads = vi.spyOn(StoredFile.prototype, 'peek');
  const path = writeFiles(Object.fromEntries(tracks.flat()));
  expect(await runJob((job) => addFolder({ path }, job, { store: reader.store() }))).toEqual({
    added: 60,
    known: 0,
    failures: [],
  });
  expect([(await reader.shelf()).length, reads.mock.calls.length]).toEqual([60, 0]);
  reads.mockRestore();
});
