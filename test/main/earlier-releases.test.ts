import {
  appendFileSync,
  cpSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { addFolder } from '../../main/jobs/kinds/add-folder.ts';
import { mp3, noise } from '../support/audio-files.ts';
import { ROOT, scratchFolder } from '../support/folders.ts';
import { runJob } from '../support/jobs.ts';
import { marksOf } from '../support/marks.ts';
import { readerOf, storedSample } from '../support/reader.ts';
import { ESSAY, writeStoredBooks } from '../support/stored-books.ts';

async function upgraded() {
  const books = await writeStoredBooks();
  return {
    reader: readerOf(storedSample('version-1-830c92d', books)),
    at: (name: string) => join(books, name),
    books,
  };
}

const TITLES = ['An EPUB', 'Bees', 'Dogs', 'Frogs', 'Pond Life', 'Sound', 'Tones', 'Walks', 'essay'];
const titlesOn = async (reader) => (await reader.shelf()).map(({ book }) => book.title).sort();

describe('what 830c92d stored', () => {
  test.each([
    ['essay.txt', ['Newts swim.', 'Snails are slower still.'], ['Newts', undefined]],
    ['pond.docx', ['ogs'], ['Frog']],
    ['frogs.xml', ['hatches'], [undefined]],
    ['ruby.epub', ['水の音がする。'], ['Sound']],
    ['tones', ['daisy', 'It grows anywhere.', 'Two'], [undefined, 'Spoken', 'A click']],
    ['Walks', [undefined], ['Stile']],
  ])('for %s quotes what that release quoted, also when it is opened again', async (name, quotes, notes) => {
    const { reader, at } = await upgraded();
    for (let round = 0; round < 2; round++)
      expect(await reader.open(at(name))).toMatchObject({ quotes, notes });
    expect([await titlesOn(reader), reader.warnings]).toEqual([TITLES, []]);
  });

  test('keeps the place, speed, recording and flag', async () => {
    const { reader, at } = await upgraded();
    expect((await reader.open(at('essay.txt'))).place).toMatchObject({ ref: 'essay.txt#@3', charOffset: 6 });
    expect((await reader.open(at('Walks'))).place).toMatchObject({ ref: '03.mp3#start', timeOffset: 1 });
    expect(await reader.open(at('tones'))).toMatchObject({
      place: { ref: 's2.smil#Two' },
      record: { speed: 1.05 },
    });
    expect(marksOf(at('tones'), { BELLIS_DATA_DIR: reader.data }).list().marks[1].hasAudio).toBe(true);
    expect((await reader.open(at('tones'))).marks[2].mark).toMatchObject({
      flag: true,
      copy: join(at('tones'), 'book.opf'),
    });
  });

  test('gets its words at the first opening, and then survives an edit', async () => {
    const { reader, at } = await upgraded();
    await reader.open(at('essay.txt'));
    writeFileSync(at('essay.txt'), `Otters dive. ${ESSAY}`);
    const { quotes, wordsAtPlace } = await reader.open(at('essay.txt'));
    expect([quotes, wordsAtPlace.trim()]).toEqual([
      ['Newts swim.', 'Snails are slower still.'],
      'Toads walk slowly.',
    ]);
  });

  test('follows a document that was renamed or added to before that', async () => {
    const { reader, at } = await upgraded();
    appendFileSync(at('essay.txt'), 'Otters dive.');
    renameSync(at('frogs.xml'), at('spawn.xml'));
    expect((await reader.open(at('essay.txt'))).quotes).toEqual(['Newts swim.', 'Snails are slower still.']);
    expect((await reader.open(at('spawn.xml'))).quotes).toEqual(['hatches']);
    expect(await titlesOn(reader)).toEqual(TITLES);
  });

  test('is only offered to a document that was edited above its marks before that', async () => {
    const { reader, at } = await upgraded();
    writeFileSync(at('essay.txt'), `Otters dive. ${ESSAY}`);
    const { quotes, offers } = await reader.open(at('essay.txt'));
    expect([quotes, await offers()]).toMatchObject([
      [],
      [{ marks: [{ note: 'Newts' }, {}], areUnchecked: true }],
    ]);
  });

  test.each([
    ['Cats', 'Dogs'],
    ['Dogs', 'Cats'],
  ])('in one record for %s and %s goes to the book whose sound it is in', async (...names) => {
    const { reader, at } = await upgraded();
    for (const name of names)
      expect((await reader.open(at(name))).notes).toEqual([`Of ${name.toLowerCase()}`]);
  });

  test('in one record for two books with the same file names is kept by the last, and offered to the other', async () => {
    const { reader, at } = await upgraded();
    const ants = await reader.open(at('Ants'));
    expect([ants.notes, await ants.offers()]).toMatchObject([
      [],
      [{ marks: [{ note: 'Of ants' }, { note: 'Of bees' }] }],
    ]);
    expect((await reader.open(at('Bees'))).notes).toEqual(['Of ants', 'Of bees']);
  });

  test('stays in its files, and a mark that is deleted does not come back from them', async () => {
    const { reader, at, books } = await upgraded();
    const folder = join(reader.data, 'books');
    const marksIn = (name: string) => JSON.parse(readFileSync(join(folder, name), 'utf8')).marks;
    const names = readdirSync(folder);
    const before = names.map(marksIn);
    await runJob((job) => addFolder({ path: books }, job, { store: reader.store() }));
    const { opened, marks } = await reader.open(at('essay.txt'));
    await reader.store().change(opened.identity, [{ kind: 'remove-mark', id: marks[0].mark.id }]);
    rmSync(join(reader.data, 'catalogue'));
    const again = await reader.open(at('essay.txt'));
    expect([again.quotes, await again.offers(), names.map(marksIn)]).toEqual([
      ['Snails are slower still.'],
      [],
      before,
    ]);
  });

  test('can be taken off the shelf without being opened', async () => {
    const { reader, at } = await upgraded();
    const { id } = (await reader.shelf()).find(({ book }) => book.title === 'Walks');
    await reader.store().changeById(id, [{ kind: 'unshelve' }]);
    expect((await reader.open(at('Walks'))).notes).toEqual(['Stile']);
    expect(await titlesOn(reader)).toEqual(TITLES.filter((title) => title !== 'Walks'));
  });
});

test('the marks in the welcome book of a release with another narrator are kept', async () => {
  const [present, earlier] = [ROOT, scratchFolder()].map((root) => join(root, 'assets', 'welcome'));
  cpSync(present, earlier, { recursive: true });
  writeFileSync(join(earlier, 'welcome.mp3'), await mp3([noise(130, 8000)], 8000));
  const reader = readerOf();
  await reader.mark(earlier, 'welcome.smil#par35', 0.5);
  const words = 'Ctrl+D adds a bookmark, and Ctrl+B lists them.';
  expect(await reader.open(present)).toMatchObject({ wordsAtPlace: words, marks: [{ standing: 'found' }] });
});
