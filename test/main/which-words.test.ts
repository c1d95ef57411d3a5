import { readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { findBooks } from '../../main/files/find-books.ts';
import { noise, wav } from '../support/audio-files.ts';
import { bellis, bellisJson } from '../support/command-line.ts';
import { xhtml } from '../support/epub.ts';
import { scratchFolder, writeFiles } from '../support/folders.ts';
import { at, bmk, bookmark, markedBook, marksOf } from '../support/marks.ts';
import { readerOf } from '../support/reader.ts';
import { wordDocumentOf } from '../support/word.ts';

const POND = [
  'Frogs hop about all day. Newts swim.',
  'Toads walk slowly home. Snails are slower still.',
  'Herons wait by the reeds.',
];
const inTags = (paragraphs: string[]) => paragraphs.map((paragraph) => `<p>${paragraph}</p>`).join('');
const WRITERS = {
  txt: (paragraphs) => paragraphs.join('\n\n'),
  html: (paragraphs) => xhtml(inTags(paragraphs)),
  xml: (paragraphs) =>
    `<dtbook><head><meta name="dtb:uid" content="pond"/></head><book><bodymatter><level1>${inTags(paragraphs)}</level1></bodymatter></book></dtbook>`,
  docx: (paragraphs) => wordDocumentOf(...paragraphs),
};

async function highlighted(words: string, paragraphs = POND, ending = 'txt', within = words) {
  const [reader, folder] = [readerOf(), scratchFolder()];
  const write = async (text: string[], name = 'pond') => {
    writeFileSync(join(folder, `${name}.${ending}`), await WRITERS[ending](text));
    return join(folder, `${name}.${ending}`);
  };
  const file = await write(paragraphs);
  await reader.highlight(file, words, 'Mine', within);
  return { reader, file, write };
}

const edited = (from: string, to: string, paragraphs = POND) =>
  paragraphs.map((one) => one.replace(from, to));

describe.each(Object.keys(WRITERS))('in a .%s file, a highlight and the place keep their words', (ending) => {
  test.each([
    ['a sentence is put above', edited('Frogs', 'Otters dive. Frogs')],
    ['a paragraph is put above', ['Otters dive.', ...POND]],
    ['the sentence above is deleted', edited('Frogs hop about all day. ', '')],
    ['their paragraph moves', [POND[1], POND[2], POND[0]]],
    ['their twin is put above', ['Newts swim. So they say.', ...POND]],
  ])('when %s', async (_, paragraphs) => {
    const { reader, write } = await highlighted('Newts swim.', POND, ending);
    const { marks, quotes, wordsAtPlace, place } = await reader.open(await write(paragraphs));
    expect([quotes, wordsAtPlace.trim(), place.ref]).toEqual([
      ['Newts swim.'],
      'Newts swim.',
      marks[0].mark.start.ref,
    ]);
    if (paragraphs[0].startsWith('Newts swim. So')) expect(place.ref).toMatch(/#@4$/);
  });

  test('when the file is renamed and edited at once', async () => {
    const { reader, file, write } = await highlighted('Newts swim.', POND, ending);
    renameSync(file, file.replace(/pond\.(\w+)$/, 'lake.$1'));
    expect((await reader.open(await write(['Otters dive.', ...POND], 'lake'))).quotes).toEqual([
      'Newts swim.',
    ]);
  });
});

test.each([
  ['joined to the sentence before', edited('day. Newts', 'day; Newts')],
  ['cut in two', edited('Newts swim', 'Newts\n\nswim')],
  ['wrapped at another place', edited('Newts swim', 'Newts\n   swim')],
])('words are found when they are %s', async (_, paragraphs) => {
  const { reader, write } = await highlighted('Newts swim.');
  expect(
    (await reader.open(await write(paragraphs))).quotes.map((quote) => quote.replace(/\s+/g, ' ')),
  ).toEqual(['Newts swim.']);
});

test.each([
  ['蛙が跳ぶ。水の音がする。𠮷田さんが聞く。池は静かだ。', '田さん', '雨が降る。'],
  ['الضفادع تقفز كل يوم. السمندل يسبح في البركة. الحلزون بطيء جدًا.', 'يسبح', 'البط يطير بعيدًا. '],
  ['A 🌼 grows here. Two 🌼🌼 grow there by the wall. None grows on the path.', '🌼 grow there', 'Look. '],
])('words are found in any script: %s', async (text, words, added) => {
  const { reader, write } = await highlighted(words, [text]);
  expect((await reader.open(await write([added + text]))).quotes).toEqual([words]);
});

test('a mark whose words are deleted says so, does not pass to their twin, and is found when they come back', async () => {
  const twice = [
    'Ann asked about the frogs. Yes, of course. Then she left.',
    'Ben asked about the toads. Yes, of course! So he stayed.',
    ...POND,
  ];
  const { reader, file, write } = await highlighted('Yes, of course', twice);
  await write(edited('Yes, of course. ', '', twice));
  const marks = marksOf(file, { BELLIS_DATA_DIR: reader.data });
  expect(marks.list().marks).toMatchObject([
    { resolves: false, text: null, remembered: 'Yes, of course', note: 'Mine' },
  ]);
  expect((await reader.open(file)).wordsAtPlace.trim()).toBe('Then she left.');
  const out = join(scratchFolder(), 'out.bmk');
  marks.run('--export', out);
  expect(/<hiliteStart>.*?<URI>([^<]*)/s.exec(readFileSync(out, 'utf8'))[1]).toContain('lost');
  expect((await reader.open(await write(twice))).quotes).toEqual(['Yes, of course']);
});

test('a mark whose own words are corrected stays on them, and says that they were edited', async () => {
  const { reader, write } = await highlighted('Toads walk slowly home.');
  const marks = marksOf(await write(edited('walk slowly', 'walk very slowly')), {
    BELLIS_DATA_DIR: reader.data,
  });
  expect(marks.list().marks).toMatchObject([
    { text: 'Toads walk very slowly home.', edited: true, remembered: 'Toads walk slowly home.' },
  ]);
});

test.each(['NFC', 'NFD'])(
  'words that were saved as %s are found when accents are coded the other way',
  async (form) => {
    const text = ['Él bebió té. Das Café an der Straße öffnet früh. 한글도 읽는다.', ...POND];
    const other = form === 'NFC' ? 'NFD' : 'NFC';
    for (const words of ['Café an der Straße ö', 'bebió té', '한글도']) {
      const { reader, write } = await highlighted(
        words.normalize(form),
        text.map((one) => one.normalize(form)),
      );
      const { marks } = await reader.open(await write(['Über.', ...text].map((one) => one.normalize(other))));
      expect(marks).toMatchObject([
        { quote: words.normalize(other), isEdited: false, isOutOfContext: false },
      ]);
    }
  },
);

describe('where the neighbours of a mark are edited too', () => {
  const ASKED = [
    'Is the earth round? Yes, very nearly so.',
    'Is the moon made of cheese? No, of rock.',
    'Is water wet? That depends on whom you ask.',
  ];
  const quiz = (asked: string[]) => [...POND, ...asked.map((one, at) => `Question ${at + 1}. ${one}`)];

  test.each([
    ['long', ASKED],
    ['short', ['Is the earth round? Yes, nearly.', ...ASKED.slice(1)]],
  ])(
    'it stays with its question when those are numbered anew, and the one before is %s',
    async (_, asked) => {
      const { reader, write } = await highlighted('Question 2.', quiz(asked));
      const { marks } = await reader.open(await write(quiz(['Is fire cold? No, it is hot.', ...asked])));
      expect(marks).toMatchObject([{ quote: 'Question 3.', isEdited: true }]);
    },
  );

  test('it stays on its words when those and the sentence before are corrected', async () => {
    const { reader, write } = await highlighted('Toads walk slowly home.');
    const { marks } = await reader.open(await write(edited('walk', 'hike', edited('Newts', 'Carp'))));
    expect(marks).toMatchObject([{ quote: 'Toads hike slowly home.', isEdited: true }]);
  });

  test('it does not pass from a deleted line to one that differs only in a number', async () => {
    const rooms = (...numbers: number[]) =>
      numbers.map((number) => `Room ${number} is booked for the meeting on Monday.`);
    const { reader, write } = await highlighted(rooms(14)[0], [
      ...rooms(10, 11, 12, 13, 14, 15, 16, 17, 18),
      ...POND,
    ]);
    for (const kept of [rooms(10, 11, 12, 13, 15, 16, 17, 18), rooms(10, 11, 12, 20, 15, 16, 17, 18)])
      expect((await reader.open(await write([...kept, ...POND]))).quotes).toEqual([`lost: ${rooms(14)[0]}`]);
  });

  test('it says so when its words are found with nothing of their neighbours', async () => {
    const { reader, write } = await highlighted('Newts swim.');
    const file = await write(
      edited('slower still.', 'slower still. Newts swim.', edited(' Newts swim.', '')),
    );
    const marks = marksOf(file, { BELLIS_DATA_DIR: reader.data });
    expect(marks.list().marks).toMatchObject([{ text: 'Newts swim.', edited: false, outOfContext: true }]);
    expect(marks.run().stdout).toContain('Found by its words alone.');
  });
});

describe('a highlight over three paragraphs', () => {
  const [heart, blood, lungs] = [
    'The heart has four chambers and pumps round the body all day and all night without any rest at all, which is remarkable for a muscle of its small size.',
    'Blood is red.',
    'The lungs take oxygen from the air and give back carbon dioxide through millions of tiny sacs that are called alveoli by those who study such things.',
  ];
  const rest = Array.from({ length: 40 }, (_, at) => `Rule ${at} is about something else.`);

  async function markAfter(paragraphs: string[]) {
    const [reader, file] = [readerOf(), join(scratchFolder(), 'body.txt')];
    writeFileSync(file, [heart, blood, lungs, ...rest].join('\n\n'));
    await reader.highlightPhrases(file, 'body.txt#@1', 'body.txt#@3');
    writeFileSync(file, paragraphs.join('\n\n'));
    const [{ quote, isEdited }] = (await reader.open(file)).marks;
    return [quote.replace(/\s+/g, ' '), isEdited];
  }

  test('is whole after an edit above it, and tells of one in its middle', async () => {
    expect(await markAfter(['New.', heart, blood, lungs, ...rest])).toEqual([
      `${heart} ${blood} ${lungs}`,
      false,
    ]);
    expect(await markAfter([heart, 'Blood is dark.', lungs, ...rest])).toEqual([
      `${heart} Blood is dark. ${lungs}`,
      true,
    ]);
  });

  test.each([
    ['moves to the end', [heart, blood, ...rest, lungs]],
    ['moves before the first', [lungs, heart, blood, ...rest]],
    ['is deleted', [heart, blood, ...rest]],
  ])('keeps its first words, and takes in no others, when the last %s', async (_, paragraphs) => {
    expect(await markAfter(paragraphs)).toEqual([heart.replace(' size.', ''), true]);
  });
});

test('an exported mark finds its words in an edited copy on another computer', async () => {
  const { reader, file, write } = await highlighted('Newts swim.');
  const out = join(scratchFolder(), 'out.bmk');
  marksOf(file, { BELLIS_DATA_DIR: reader.data }).run('--export', out);
  const elsewhere = marksOf(await write(['Otters dive.', ...POND], 'lake'));
  expect([elsewhere.run('--import', out).stderr, elsewhere.run('--import', out).stderr]).toEqual([
    'Added 1 mark.\n',
    'Added 0 marks; 1 already there.\n',
  ]);
  expect(elsewhere.list().marks).toMatchObject([{ text: 'Newts swim.' }]);
});

describe('an audio note', () => {
  const NOTE = wav([noise(0.3, 8000, 7)], 8000);

  test('that is exported among the tracks of a book is neither a chapter nor a book', async () => {
    const tracks = { '1.wav': wav([noise(2, 8000, 1)], 8000), '2.wav': wav([noise(2, 8000, 2)], 8000) };
    const [folder, stick] = [writeFiles(tracks, join(scratchFolder(), 'Walks')), scratchFolder()];
    const marks = marksOf(folder);
    marks.import(bmk(bookmark(at('2.wav#start', 1), '<audio src="n.wav"/>'), '', 'Walks'), { 'n.wav': NOTE });
    for (const target of [folder, stick]) marks.run('--export', target);
    expect(readdirSync(folder)).toHaveLength(4);
    expect(bellisJson('info', folder).headings.map(({ label }) => label)).toEqual(['1', '2']);
    expect([await findBooks(stick), marks.list().marks.length]).toEqual([[], 1]);
  });

  test('that comes after its mark completes the mark', async () => {
    const marks = marksOf(writeFiles((await markedBook()).files));
    const file = bmk(bookmark(at('s1.smil#a', 1), '<audio src="n.wav"/>'));
    marks.import(file);
    expect(marks.import(file, { 'n.wav': NOTE }).stderr).toContain('Added the recording to 1 mark.');
    marks.import(file);
    expect(marks.list().marks).toMatchObject([{ hasAudio: true }]);
  });
});

test('a flag is in the report of the copy that it was set in, and of no other', async () => {
  const { files } = await markedBook();
  const [first, second] = [writeFiles(files), writeFiles(files)];
  const reader = readerOf();
  const { identity } = (await reader.open(first)).opened;
  const mark = {
    id: 'f',
    start: { ref: 's1.smil#a', timeOffset: 0 },
    note: 'A click',
    flag: true,
    copy: identity.path,
  };
  await reader.store().change(identity, [{ kind: 'put-mark', mark }]);
  const hasFlag = (book: string) =>
    bellis(['check', book], { BELLIS_DATA_DIR: reader.data }).stdout.includes('A click');
  expect([hasFlag(second), hasFlag(first)]).toEqual([false, true]);
});

describe('among passages that are alike', () => {
  const day = (name: string) => [
    name,
    'Wake at seven and drink a glass of water before anything else today. Take the blue pill. Then walk for twenty minutes and write down how you feel afterwards.',
  ];
  const [monday, tuesday, wednesday] = ['Monday.', 'Tuesday.', 'Wednesday.'].map(day);
  const filler = (count: number) => Array.from({ length: count }, (_, at) => `Rule ${at} is new.`);

  async function markedOnTuesday() {
    const marked = await highlighted('Frogs', [...POND, ...monday, ...tuesday, ...wednesday]);
    await marked.reader.mark(marked.file, 'pond.txt#@12', 0, 'Tuesday');
    const refAfter = async (paragraphs: string[]) => {
      const { marks } = await marked.reader.open(await marked.write(paragraphs));
      const { mark, standing } = marks.find((one) => one.mark.note === 'Tuesday');
      return standing === 'found' ? mark.start.ref : standing;
    };
    return refAfter;
  }

  test.each([1, 3, 4, 8])('a mark stays in its own when %i sentences are put above', async (count) => {
    const refAfter = await markedOnTuesday();
    expect(await refAfter([...filler(count), ...POND, ...monday, ...tuesday, ...wednesday])).toBe(
      `pond.txt#@${12 + count}`,
    );
  });

  test('a mark stays in its own when that moves, and passes to no other when that is deleted', async () => {
    const refAfter = await markedOnTuesday();
    expect(await refAfter([...POND, ...monday, ...wednesday, ...tuesday, ...filler(1)])).toBe('pond.txt#@16');
    expect(await refAfter([...POND, ...monday, ...wednesday])).toBe('lost');
  });

  test('a highlight does not pass from a deleted sentence to the one beside it', async () => {
    const rooms = (...numbers: number[]) => [
      ...POND,
      numbers.map((number) => `Room ${number} is booked for the meeting on Monday.`).join(' '),
    ];
    const { reader, write } = await highlighted('is booked', rooms(12, 14, 16), 'txt', 'Room 14');
    expect((await reader.open(await write(rooms(12, 16)))).quotes).toEqual(['lost: is booked']);
    const { marks } = await reader.open(await write(rooms(10, 12, 14, 15, 16)));
    expect(marks).toMatchObject([{ standing: 'found', mark: { start: { ref: 'pond.txt#@8' } } }]);
  });
});

test('a reading place that the book does not have is not imported, and that is told', async () => {
  const { reader, file, write } = await highlighted('Newts swim.');
  await reader.highlight(file, 'Frogs hop about all day.');
  await reader.highlight(file, 'Herons wait by the reeds.');
  const out = join(scratchFolder(), 'out.bmk');
  marksOf(file, { BELLIS_DATA_DIR: reader.data }).run('--export', out);
  const elsewhere = marksOf(await write([POND[0]]));
  expect(elsewhere.run('--import', out).stderr).toContain('The reading place in the file cannot be found');
  expect(elsewhere.list().lastMark).toBeNull();
});

test('an export can be imported again when none of its words are left', async () => {
  const { reader, file, write } = await highlighted('Newts swim.');
  const [before, after] = ['before.bmk', 'after.bmk'].map((name) => join(scratchFolder(), name));
  const marks = marksOf(file, { BELLIS_DATA_DIR: reader.data });
  marks.run('--export', before);
  await write(edited(' Newts swim.', ''));
  marks.run('--export', after);
  expect(marks.run('--import', before).stderr).toContain('Added 0 marks; 1 already there.');
  const elsewhere = marksOf(file);
  expect(elsewhere.run('--import', after).stderr).toContain('It is kept all the same.');
  expect(elsewhere.list().marks).toMatchObject([{ resolves: false, note: 'Mine' }]);
});
