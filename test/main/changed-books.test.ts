import { readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { id3Tag, mp3, noise } from '../support/audio-files.ts';
import { heading, newFile } from '../support/book-parts.ts';
import { scratchFolder, writeFiles } from '../support/folders.ts';
import { at, bmk, bookmark, marksOf } from '../support/marks.ts';
import { readerOf, storedSample } from '../support/reader.ts';
import { toneBook } from '../support/tone-book.ts';
import { under, zip } from '../support/zip.ts';

const sounds = await Promise.all(
  [1, 2, 3, 4, 5, 6, 7].map((seed) => mp3([noise(2, 22050, seed)], 22050, 32)),
);
const TRACKS = { '01.mp3': sounds[0], '02.mp3': sounds[1], '03.mp3': sounds[2] };
const OTHER_TRACKS = { '01.mp3': sounds[0], '02.mp3': sounds[4], '03.mp3': sounds[5] };
const folderOf = (name: string, files = TRACKS) => writeFiles(files, join(scratchFolder(), name));
const titled = (title: string) =>
  id3Tag(
    Buffer.concat([
      Buffer.from('TALB'),
      Buffer.from([0, 0, 0, title.length + 1, 0, 0, 0]),
      Buffer.from(title),
    ]),
  );

function renamed(folder: string, name: string) {
  renameSync(folder, join(folder, '..', name));
  return join(folder, '..', name);
}

describe('a folder of untagged recordings keeps its place and marks', () => {
  test.each([
    ['renamed', (book) => renamed(book, 'Another name'), '02.mp3'],
    ['given a track at its end', (book) => writeFiles({ '04.mp3': sounds[3] }, book), '02.mp3'],
    [
      'renamed, with a track at its start',
      (book) => writeFiles({ '00.mp3': sounds[3] }, renamed(book, 'New')),
      '02.mp3',
    ],
    ['zipped', async () => join(writeFiles({ 'x.zip': await zip(TRACKS) }), 'x.zip'), '02.mp3'],
    [
      'zipped in a folder',
      async () => join(writeFiles({ 'x.zip': await zip(under('in', TRACKS)) }), 'x.zip'),
      '02.mp3',
    ],
    ['rid of a track that was heard', (book) => rmSync(join(book, '01.mp3')) ?? book, '02.mp3'],
    [
      'renumbered to make room',
      (book) =>
        writeFiles(
          { '01.mp3': sounds[3], '02.mp3': sounds[0], '03.mp3': sounds[1], '04.mp3': sounds[2] },
          book,
        ),
      '03.mp3',
    ],
    [
      'tagged',
      (book) =>
        writeFiles(
          Object.fromEntries(
            Object.entries(TRACKS).map(([name, sound]) => [name, Buffer.concat([titled('Album'), sound])]),
          ),
          book,
        ),
      '02.mp3',
    ],
  ])('when it is %s', async (_, change, track) => {
    const [store, book] = [readerOf(), folderOf('Walks')];
    await store.mark(book, '02.mp3#start');
    expect(await store.refsIn(await change(book))).toEqual([`${track}#start`, `${track}#start`]);
    expect([(await store.shelf()).length, store.warnings]).toEqual([1, []]);
  });

  test('when it gets its old name back', async () => {
    const [store, book] = [readerOf(), folderOf('Walks')];
    await store.mark(book, '01.mp3#start');
    const moved = renamed(book, 'Other');
    await store.mark(moved, '03.mp3#start');
    expect(await store.refsIn(renamed(moved, 'Walks'))).toEqual([
      '03.mp3#start',
      '01.mp3#start',
      '03.mp3#start',
    ]);
  });
});

test('a single recording keeps its marks when it is renamed, and passes them to a folder that grows round it', async () => {
  const [store, folder] = [readerOf(), folderOf('Talk', { 'a.mp3': sounds[0] })];
  await store.mark(folder, 'a.mp3#start');
  const file = renamed(join(folder, 'a.mp3'), 'b.mp3');
  expect(await store.refsIn(file)).toEqual(['b.mp3#start', 'b.mp3#start']);
  await store.mark(writeFiles({ 'c.mp3': sounds[1] }, folder), 'c.mp3#start');
  expect(await store.refsIn(folder)).toEqual(['c.mp3#start', 'b.mp3#start', 'c.mp3#start']);
  expect(await store.refsIn(file)).toEqual(['b.mp3#start', 'b.mp3#start']);
});

test('another book with the same file names and the same opening track shares nothing', async () => {
  const store = readerOf();
  await store.mark(folderOf('Walks'), '02.mp3#start');
  expect(await store.refsIn(folderOf('Birds', OTHER_TRACKS))).toEqual([]);
});

test('a DAISY book with no uid keeps its marks when a chapter is added', async () => {
  const make = async (...more) =>
    writeFiles((await toneBook([heading(1, 'x'), 'a', ...more], { uid: '' })).files);
  const store = readerOf();
  await store.mark(await make(), 's1.smil#a');
  expect(await store.refsIn(await make(newFile, heading(1, 'y')))).toEqual(['s1.smil#a', 's1.smil#a']);
});

describe('the marks that release 1 stored for a folder called Walks', () => {
  const STORED = ['03.mp3#start', '02.mp3#start'];
  const oldStore = () => readerOf(storedSample('version-1-recordings'));

  test('are found, and from then on follow the sound', async () => {
    const [store, book] = [oldStore(), folderOf('Walks')];
    expect(await store.refsIn(book)).toEqual(STORED);
    expect(await store.refsIn(folderOf('Birds', OTHER_TRACKS))).toEqual([]);
    expect(await store.refsIn(writeFiles({ '00.mp3': sounds[3] }, renamed(book, 'New')))).toEqual(STORED);
    expect(store.warnings).toEqual([]);
  });

  test.each([
    ['renamed', () => folderOf('New')],
    ['added to', () => folderOf('Walks', { ...TRACKS, '00.mp3': sounds[3] })],
  ])(
    'are offered, since only names speak for it, if it was %s before this release saw it',
    async (_, make) => {
      const [store, book] = [oldStore(), make()];
      expect(await store.refsIn(book)).toEqual([]);
      marksOf(book, { BELLIS_DATA_DIR: store.data }).run('--take-similar');
      expect(await store.refsIn(book)).toEqual(STORED);
    },
  );

  test('stay with their own book, even if one with the same file names was opened first', async () => {
    const [store, other] = [oldStore(), folderOf('Birds', OTHER_TRACKS)];
    await store.mark(other, '01.mp3#start');
    expect(await store.refsIn(folderOf('Walks'))).toEqual(STORED);
  });
});

describe('a renamed book takes its own bookmark file', () => {
  const old = bmk(bookmark(at('02.mp3#start', 1)), '', 'Walks');

  test('on another computer, with its tracks renamed too, and another book refuses it', () => {
    const [marks, file] = [marksOf(folderOf('Walks')), join(scratchFolder(), 'out.bmk')];
    marks.import(old);
    marks.run('--export', file);
    const elsewhere = marksOf(folderOf('New', { 'a.mp3': sounds[0], 'b #2 é.mp3': sounds[1] }));
    expect(elsewhere.run('--import', file).stderr).toBe('Added 1 mark.\n');
    expect(elsewhere.list().marks).toMatchObject([{ start: { ref: 'b #2 é.mp3#start' }, resolves: true }]);
    elsewhere.run('--export', file);
    expect(marksOf(folderOf('Third')).import(readFileSync(file)).stderr).toBe('Added 1 mark.\n');
    expect(marksOf(folderOf('Birds', OTHER_TRACKS)).run('--import', file)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('another book'),
    });
  });

  test('from release 1, under the title that it had then', async () => {
    const [data, book] = [scratchFolder(), folderOf('Walks')];
    await readerOf(data).mark(book, '01.mp3#start');
    expect(marksOf(renamed(book, 'New'), { BELLIS_DATA_DIR: data }).import(old).stderr).toBe(
      'Added 1 mark.\n',
    );
  });

  test('from release 1, if it lies with the tracks', () => {
    const book = folderOf('New', { ...TRACKS, 'Walks.bmk': old });
    expect(marksOf(book).run('--import', join(book, 'Walks.bmk')).stderr).toBe('Added 1 mark.\n');
  });
});
