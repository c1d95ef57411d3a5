import { appendFileSync, cpSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { openIdentified } from '../../main/files/identified-book.ts';
import { otherCopyOf } from '../../main/host/shelf.ts';
import { noise, wav } from '../support/audio-files.ts';
import { heading } from '../support/book-parts.ts';
import { scratchFolder, writeFiles } from '../support/folders.ts';
import { marksOf } from '../support/marks.ts';
import { readerOf } from '../support/reader.ts';
import { ESSAY } from '../support/stored-books.ts';
import { toneBook } from '../support/tone-book.ts';
import { wordDocumentOf } from '../support/word.ts';

afterEach(() => void vi.unstubAllEnvs());

const sound = (seed: number, seconds = 2) => wav([noise(seconds, 8000, seed)], 8000);
const fileOf = (name: string, content: string | Uint8Array) => join(writeFiles({ [name]: content }), name);
const audioBook = (name: string, tracks: Uint8Array[]) =>
  writeFiles(
    Object.fromEntries(tracks.map((track, at) => [`0${at}.wav`, track])),
    join(scratchFolder(), name),
  );

async function newspaper(date: string, stories: string[]) {
  const parts = ['Front', 'Weather', ...stories].flatMap((name) => [heading(1, name)]);
  const { files } = await toneBook(parts, {
    uid: 'daily',
    title: 'The Daily',
    seconds: date.endsWith('1') ? 1 : 1.1,
  });
  return writeFiles({
    ...files,
    'book.opf': `${files['book.opf']}`.replace('<dc:Title>', `<dc:Date>${date}</dc:Date><dc:Title>`),
  });
}

describe('two books stay two, and neither is offered the marks of the other', () => {
  const [opening, closing] = [sound(98, 0.3), sound(99, 0.3)];

  test.each([
    ['with one opening and one closing jingle', 'Ants', 'Bees', (seed) => [opening, sound(seed), closing]],
    [
      'of one name, with one track of five alike',
      'Audio',
      'Audio',
      (seed) => [sound(1), ...[0, 1, 2, 3].map((at) => sound(seed + at))],
    ],
  ])('folders %s', async (_, firstName, secondName, tracksOf) => {
    const reader = readerOf();
    const [first, second] = [audioBook(firstName, tracksOf(10)), audioBook(secondName, tracksOf(20))];
    await reader.mark(first, '01.wav#start', 1, 'first');
    const opened = await reader.open(second);
    expect([opened.notes, opened.place, await opened.offers()]).toEqual([[], undefined, []]);
    await reader.mark(second, '02.wav#start', 0.1, 'second');
    expect(await reader.open(first)).toMatchObject({ notes: ['first'], place: { ref: '01.wav#start' } });
    expect(await reader.shelf()).toHaveLength(2);
  });

  test('folders of one name, when the bookmark file of one has a mark in their jingle', async () => {
    const reader = readerOf();
    const [first, second] = [10, 20].map((seed) => audioBook('CD1', [opening, sound(seed), sound(seed + 1)]));
    for (const track of ['00', '01', '02']) await reader.mark(first, `${track}.wav#start`, 0.1);
    const file = join(scratchFolder(), 'out.bmk');
    marksOf(first, { BELLIS_DATA_DIR: reader.data }).run('--export', file);
    expect(marksOf(second).run('--import', file)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('another book'),
    });
  });

  test('Word files from one template', async () => {
    const reader = readerOf();
    const first = fileOf(
      'letter.docx',
      await wordDocumentOf('Dear Sir or Madam.', 'The rent is due on Friday. Please pay it soon.'),
    );
    const second = fileOf(
      'letter.docx',
      await wordDocumentOf('Dear Sir or Madam.', 'Your books are ready. Fetch them from the desk.'),
    );
    await reader.highlight(first, 'rent is due', 'Private');
    const opened = await reader.open(second);
    expect([opened.notes, await opened.offers()]).toEqual([[], []]);
  });

  test('issues of a newspaper, also where one takes the place of the other', async () => {
    const reader = readerOf();
    const [monday, tuesday] = [
      await newspaper('2026-01-01', ['Flood', 'Fair']),
      await newspaper('2026-01-02', ['Frost', 'Vote']),
    ];
    await reader.mark(monday, 's1.smil#Weather', 0.5);
    expect(await reader.refsIn(tuesday)).toEqual([]);
    rmSync(monday, { recursive: true });
    renameSync(tuesday, monday);
    expect(await reader.refsIn(monday)).toEqual([]);
  });
});

describe('in doubt they are two, and the marks are offered', () => {
  test('for audio that shares half of its sound, as far as the marks are in that', async () => {
    const reader = readerOf();
    const [first, second] = [
      audioBook(
        'A',
        [1, 2, 3, 4].map((seed) => sound(seed)),
      ),
      audioBook(
        'B',
        [5, 1, 2, 6].map((seed) => sound(seed)),
      ),
    ];
    await reader.mark(first, '03.wav#start', 1, 'only in the first');
    await reader.mark(first, '01.wav#start', 1, 'in both');
    const marks = marksOf(second, { BELLIS_DATA_DIR: reader.data });
    expect(marks.list()).toMatchObject({ marks: [], similar: [{ title: 'A', marks: 1, hasLastMark: true }] });
    expect(marks.run().stderr).toContain('This may be the same book as "A"');
    expect(marks.run('--take-similar').stderr).toBe('Copied 1 mark from "A".\n');
    expect(marks.list()).toMatchObject({
      lastMark: { ref: '02.wav#start', timeOffset: 1 },
      marks: [{ note: 'in both', start: { ref: '02.wav#start' } }],
      similar: [],
    });
    expect((await reader.open(first)).notes).toEqual(['in both', 'only in the first']);
  });

  test('for two letters that differ in one sentence, while both are there', async () => {
    const letter = (result: string) =>
      `${Array.from({ length: 30 }, (_, at) => `Term ${at} of the clinic holds for all.`).join(' ')} Your test was ${result}.`;
    const [reader, first, second] = [
      readerOf(),
      fileOf('a.txt', letter('fine')),
      fileOf('b.txt', letter('poor')),
    ];
    await reader.highlight(first, 'Term 7 of', 'Private');
    const { notes, offers } = await reader.open(second);
    expect([notes, (await offers()).length]).toEqual([[], 1]);
  });

  test('for a text that has been written anew under its name', async () => {
    const [reader, file] = [readerOf(), fileOf('essay.txt', ESSAY)];
    await reader.highlight(file, 'Newts swim.');
    writeFileSync(file, 'Herons stand very still. Otters dive. Newts swim. Voles dig holes in the bank.');
    const { notes, offers } = await reader.open(file);
    expect([notes, (await offers())[0].marks]).toMatchObject([[], [{ start: { ref: 'essay.txt#@3' } }]]);
  });
});

test('a renamed book keeps its marks when another with the same long opening takes its name', async () => {
  const reader = readerOf();
  const folder = audioBook('Weekly', [sound(99, 3), sound(1, 2)]);
  await reader.mark(folder, '01.wav#start', 1, 'first week');
  renameSync(folder, `${folder} 1`);
  renameSync(audioBook('Weekly', [sound(99, 3), sound(2, 20)]), folder);
  expect((await reader.open(folder)).notes).toEqual([]);
  expect((await reader.open(`${folder} 1`)).notes).toEqual(['first week']);
});

describe('a marked report is renamed, and another from its template is opened before it', () => {
  const sentences = (name: string, count: number) =>
    Array.from({ length: count }, (_, at) => `${name} ${at} says that rule ${at} holds.`).join(' ');
  const report = (name: string, own: number) => `${sentences('Term', 40)} ${sentences(name, own)}`;

  async function afterRenaming(own: number) {
    const [reader, first] = [readerOf(), fileOf('first.txt', report('Acid', own))];
    await reader.highlight(first, 'Term 7 says', 'Private');
    const renamed = first.replace('first.txt', 'handed in.txt');
    renameSync(first, renamed);
    const second = await reader.open(fileOf('second.txt', report('Salt', own)));
    return { reader, renamed, second };
  }

  test('one with much of its own is only offered the marks', async () => {
    const { reader, renamed, second } = await afterRenaming(20);
    expect([second.notes, (await second.offers()).length]).toEqual([[], 1]);
    expect((await reader.open(renamed)).notes).toEqual(['Private']);
  });

  test('one that passes for an edit takes nothing away, and no third passes for one', async () => {
    const { reader, renamed, second } = await afterRenaming(1);
    expect(second.notes).toEqual(['Private']);
    expect((await reader.open(fileOf('third.txt', report('Lime', 1)))).notes).toEqual([]);
    const { notes, wordsAtPlace } = await reader.open(renamed);
    expect([notes, wordsAtPlace.trim()]).toEqual([['Private'], 'Term 7 says that rule 7 holds.']);
  });
});

test('a text that grows keeps every mark, and its newest place', async () => {
  const [reader, file] = [readerOf(), fileOf('essay.txt', ESSAY)];
  await reader.highlight(file, 'Newts swim.');
  appendFileSync(file, 'Herons wait.\n');
  await reader.highlight(file, 'Herons wait.');
  appendFileSync(file, 'Otters dive.\n');
  const { quotes, wordsAtPlace } = await reader.open(file);
  expect([quotes, wordsAtPlace.trim()]).toEqual([['Newts swim.', 'Herons wait.'], 'Herons wait.']);
  expect(await reader.shelf()).toHaveLength(1);
});

test('copies that are edited apart become two books, each with the marks so far', async () => {
  const [reader, first] = [readerOf(), fileOf('essay.txt', ESSAY)];
  await reader.highlight(first, 'Newts swim.');
  const second = fileOf('copy.txt', readFileSync(first));
  expect((await reader.open(second)).quotes).toEqual(['Newts swim.']);
  appendFileSync(first, 'Herons wait by the reeds.');
  await reader.open(first);
  appendFileSync(second, 'Otters dive under the bank.');
  await reader.highlight(second, 'Otters');
  expect([(await reader.open(first)).quotes, (await reader.open(second)).quotes]).toEqual([
    ['Newts swim.'],
    ['Newts swim.', 'Otters'],
  ]);
});

describe('a book in several places', () => {
  async function onStickAndComputer() {
    const volumes = scratchFolder();
    vi.stubEnv('BELLIS_VOLUMES', volumes);
    const { files } = await toneBook([heading(1, 'One'), 'a']);
    const [stick, own] = [writeFiles(files, join(volumes, 'STICK')), writeFiles(files)].map((folder) =>
      join(folder, 'book.opf'),
    );
    const reader = readerOf();
    const open = async (path: string, day: number) => {
      const entry = { path, openedAt: `2026-01-0${day}T00:00:00.000Z` };
      return reader.store().change((await openIdentified(path)).identity, [{ kind: 'shelve', entry }]);
    };
    await open(own, 1);
    const { id } = await open(stick, 2);
    return { reader, id, stick, own };
  }

  test('has one row, which opens the copy on the computer, whichever was opened last', async () => {
    const { reader, id, stick, own } = await onStickAndComputer();
    expect(await reader.shelf()).toMatchObject([
      { shelf: { path: own }, paths: [stick, own], isOnComputer: true },
    ]);
    rmSync(join(stick, '..'), { recursive: true });
    expect(await reader.shelf()).toMatchObject([
      { shelf: { path: own, openedAt: '2026-01-02T00:00:00.000Z' } },
    ]);
    expect(await otherCopyOf(reader.store(), id, stick)).toBe(own);
  });

  test('opens from the stick when the copy has gone, and is never stood in for by another book', async () => {
    const { reader, id, stick, own } = await onStickAndComputer();
    rmSync(join(own, '..'), { recursive: true });
    expect(await reader.shelf()).toMatchObject([{ shelf: { path: stick }, isOnComputer: false }]);
    cpSync(writeFiles((await toneBook(['x', 'y'])).files), join(own, '..'), { recursive: true });
    expect(await otherCopyOf(reader.store(), id, stick)).toBeNull();
  });
});
