import { join } from 'node:path';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { findBooks } from '../../main/files/find-books.ts';
import { openIdentified } from '../../main/files/identified-book.ts';
import { locateBook } from '../../main/files/locate-book.ts';
import { pictureResponse } from '../../main/host/file-response.ts';
import { openBook } from '../../player-core/formats/open-book.ts';
import { mp3, sine } from '../support/audio-files.ts';
import { type Bytes, bytes } from '../support/binary.ts';
import { bellisJson, exportWav } from '../support/command-line.ts';
import { TONES } from '../support/epub.ts';
import { type FileSet, scratchFolder, writeFiles } from '../support/folders.ts';
import { chapterFrame, contentsFrame, frame, id3, textFrame } from '../support/id3.ts';
import { LEGACY_TITLES } from '../support/legacy-titles.ts';
import { readerOf } from '../support/reader.ts';
import { PNG } from '../support/sound-books.ts';
import { toneNames } from '../support/tones.ts';
import { zip } from '../support/zip.ts';

const [A, B, C, D] = await Promise.all(
  [...TONES.values()].map((pitch) => mp3([sine(pitch, 1, 22050)], 22050, 32)),
);
const LONG = bytes(A, B, C);
const tagged = (sound: Uint8Array, ...frames: Bytes[]) => bytes(id3(frames), sound);
const track = (sound: Uint8Array, number: number, album = 'Pond') =>
  tagged(sound, textFrame('TRCK', String(number)), textFrame('TALB', album));
const pond = (files: FileSet) => writeFiles(files, join(scratchFolder(), 'Pond'));

async function bookAt(path: string) {
  const { files, mainFile } = await locateBook(path);
  return openBook(files, mainFile);
}

async function chaptersOf(path: string) {
  const { locator } = (await openIdentified(path)).finder;
  const { headings } = locator.timeline.book.navigation;
  const starts = await Promise.all(
    headings.map(async ({ ref }) => (await locator.timeline.placeOf(ref)).phrase.clips[0].begin),
  );
  return headings.map(({ level, label }, index) => `${'>'.repeat(level - 1)}${label.text} ${starts[index]}`);
}

const toldOf = async (path: string) => (await bookAt(path)).findings.map(({ message }) => message).join('\n');

describe('order', () => {
  test.each([
    ['CD1', 'CD2', 'CD10'],
    ['Pond (Disc 01)', 'Pond (Disc 02)', 'Pond (Disc 03)'],
    ['Pond - CD 1 of 3', 'Pond - CD 2 of 3', 'Pond - CD 3 of 3'],
    ['Part One', 'Part Two', 'Part Three'],
    ['Teil II', 'Teil IV', 'Teil IX'],
    ['Диск 1', 'Диск 2', 'Диск 3'],
    ['Disk 1 - Spring', 'CD2', 'disc_3'],
    ['Pond 1 of 3', 'Pond 2 of 3', 'Pond 3 of 3'],
    ['01', '02', '03'],
  ])('the folders %s, %s and %s are the discs of one book, each by its track tags', async (...discs) => {
    const spine = discs.flatMap((disc) => [`${disc}/Morning.mp3`, `${disc}/Evening.mp3`]);
    const folder = pond(Object.fromEntries(spine.map((path, index) => [path, track(A, 1 + (index % 2))])));
    expect((await bookAt(folder)).spine).toEqual(spine);
    expect(await findBooks(join(folder, '..'))).toEqual([folder]);
  });

  test.each([
    ['Pond (Disc 1)', 'Lake (Disc 1)'],
    ['10234', '10235'],
    ['Book 1', 'Book 2'],
  ])('the folders %s and %s are two books', async (...names) => {
    const folder = pond(
      Object.fromEntries(
        names.flatMap((name) => [
          [`${name}/1.mp3`, A],
          [`${name}/2.mp3`, B],
        ]),
      ),
    );
    expect(await findBooks(folder)).toHaveLength(2);
  });

  test('the number of a disc in the album tag orders one folder, and is no part of the title', async () => {
    const book = await bookAt(
      pond({
        'x.mp3': track(A, 1, 'Newts CD1'),
        'b.mp3': track(B, 2, 'Newts CD1'),
        'a.mp3': track(C, 1, 'Newts CD2'),
      }),
    );
    expect([book.metadata.title.text, book.spine]).toEqual(['Newts', ['x.mp3', 'b.mp3', 'a.mp3']]);
  });

  const ORDER = ['Начало.mp3', 'sub/100% #2.mp3', 'end.mp3'];
  const TRACKS = { [ORDER[0]]: A, [ORDER[1]]: B, [ORDER[2]]: C };
  test.each<[string, string | Uint8Array]>([
    ['a.m3u8', `\ufeff#EXTM3U\r\n#EXTINF:1,x\r\n${ORDER.join('\r\n')}\r\n`],
    [
      'A.M3U',
      iconv.encode(
        ORDER.map((path) => `C:\\Rips\\${path.replace('/', '\\').toUpperCase()}`).join('\r'),
        'windows-1251',
      ),
    ],
    [
      'a.m3u',
      iconv.encode(
        ORDER.map((path) => `file:///old/${path.split('/').map(encodeURIComponent).join('/')}`).join('\n'),
        'utf-16',
      ),
    ],
    ['a.pls', `[playlist]\nFile3=${ORDER[2]}\nFile1=./${ORDER[0]}\nFile2=${ORDER[1]}`],
    ['a.wpl', `<smil>${ORDER.map((path) => `<media src="${path}"/>`).join('')}</smil>`],
    [
      'a.cue',
      ORDER.map(
        (path) => `FILE "${path.replace('.mp3', '.wav')}" WAVE\nTRACK 1 AUDIO\nINDEX 01 00:00:00`,
      ).join('\n'),
    ],
  ])('%s gives the order, whether it or its folder is opened', async (name, list) => {
    const folder = pond({ ...TRACKS, [name]: list });
    for (const path of [folder, join(folder, name)])
      expect([(await bookAt(path)).spine, await toldOf(path)]).toEqual([ORDER, '']);
  });

  test('a track that the playlist forgets comes last, and one that it names in vain is told of', async () => {
    const folder = pond({
      'a.mp3': D,
      'c.mp3': A,
      'b.mp3': B,
      'd.mp3': C,
      'x.m3u': 'c.mp3\nlost.mp3\nb.mp3\nd.mp3',
    });
    const { left, rate, stderr } = exportWav(folder);
    expect(toneNames(left, rate, TONES).join('')).toBe('abcd');
    expect(stderr).toContain('x.m3u names audio that is not there, starting with lost.mp3');
    expect(bellisJson('check', folder)[0].findings[0].rule).toBe('left-out');
  });

  test('a W3C manifest gives the order, title, authors, cover and contents', async () => {
    const manifest = {
      name: [{ value: 'Pond Life', language: 'en' }],
      author: ['Ann', { name: 'Bo' }],
      readingOrder: ['audio/z.mp3', { url: 'audio/a%20b.mp3' }],
      resources: [
        { rel: 'cover', url: 'art/c.png' },
        { rel: ['contents'], url: 'toc.html' },
      ],
    };
    const toc =
      '<nav role="doc-toc"><ol><li><a href="audio/z.mp3">Frogs</a><ol><li><a href="audio/z.mp3#t=1.5,2">Spawn</a></ol><li><a href="audio/a%20b.mp3#t=0">Newts</a></ol></nav>';
    const archive = await zip({
      'publication.json': JSON.stringify(manifest),
      'toc.html': toc,
      'audio/z.mp3': LONG,
      'audio/a b.mp3': D,
      'art/c.png': PNG,
    });
    const path = join(writeFiles({ 'pond.lpf': archive }), 'pond.lpf');
    expect((await bookAt(path)).metadata).toMatchObject({
      title: { text: 'Pond Life' },
      authors: ['Ann', 'Bo'],
      cover: 'art/c.png',
    });
    expect(await chaptersOf(path)).toEqual(['Frogs 0', '>Spawn 1.5', 'Newts 0']);
  });

  test('a Readium manifest does the same, and says if the book is protected', async () => {
    const manifest = (properties = {}) =>
      JSON.stringify({
        metadata: { title: { en: 'Pond Life' } },
        readingOrder: [{ href: 'z.mp3', properties }, { href: 'a.mp3' }],
        toc: [
          {
            title: 'All',
            children: [
              { href: 'z.mp3#t=1', title: 'Frogs' },
              { href: 'a.mp3', title: 'Newts' },
            ],
          },
        ],
      });
    expect(await chaptersOf(pond({ 'manifest.json': manifest(), 'z.mp3': LONG, 'a.mp3': D }))).toEqual([
      'All 1',
      '>Frogs 1',
      '>Newts 0',
    ]);
    await expect(
      bookAt(pond({ 'manifest.json': manifest({ encrypted: {} }), 'z.mp3': A, 'a.mp3': D })),
    ).rejects.toThrow('protected');
  });
});

describe('what is not played is told of', () => {
  const TRACKS = { '1.mp3': A, '2.mp3': B, '4.mp3': C };

  test('a track in another coding is named', () => {
    const folder = pond({ ...TRACKS, '3.wma': bytes('0&\xb2u\x8ef\xcf', Buffer.alloc(99)) });
    const { left, rate, stderr } = exportWav(folder);
    expect([toneNames(left, rate, TONES).join(''), stderr]).toEqual([
      'abc',
      expect.stringContaining('3.wma: its sound is Windows Media Audio'),
    ]);
    expect(bellisJson('check', folder)[0].findings.map(({ rule }) => rule)).toEqual([
      'audio-coding',
      'not-checked',
    ]);
  });

  test.each<[FileSet, RegExp]>([
    [{ 'Bonus/x.mp3': D }, /folder Bonus is not played/],
    [{ '1.ogg': D, '2.ogg': D }, /played only once, so 1.ogg is left out. Files left out: 2/],
    [{ 'publication.json': '{' }, /not valid JSON. The order and chapters/],
  ])('%#', async (more, message) => {
    const folder = pond({ ...TRACKS, ...more });
    expect([(await bookAt(folder)).spine, await toldOf(folder)]).toEqual([
      Object.keys(TRACKS),
      expect.stringMatching(message),
    ]);
  });
});

describe('chapters', () => {
  const THREE = ['Frogs 0', 'Newts 1', 'Snails 2'];
  const [frogs, newts, snails] = ['Frogs', 'Newts', 'Snails'].map((title, index) =>
    chapterFrame(title[0], index, title),
  );
  const markers = (...entries: string[][]) =>
    frame(
      'TXXX',
      0,
      'OverDrive MediaMarkers',
      0,
      `<Markers>${entries.map(([name, time]) => `<Marker><Name>${name}</Name><Time>${time}</Time></Marker>`).join('')}</Markers>`,
    );

  test.each<[string, Uint8Array, string[]]>([
    ['no table of contents', id3([snails, frogs, newts]), THREE],
    [
      'a table inside another',
      id3([
        contentsFrame('top', true, ['in', 'S']),
        contentsFrame('in', false, ['F', 'N']),
        frogs,
        newts,
        snails,
      ]),
      THREE,
    ],
    ['a table that forgets one', id3([contentsFrame('top', true, ['S', 'F']), frogs, newts, snails]), THREE],
    [
      'tables in a circle',
      id3([contentsFrame('x', true, ['y']), contentsFrame('y', false, ['x', 'F']), frogs, newts, snails]),
      THREE,
    ],
    [
      'a titled table',
      id3([
        contentsFrame('top', true, ['in', 'S'], 'All'),
        contentsFrame('in', false, ['F', 'N'], 'Legs'),
        frogs,
        newts,
        snails,
      ]),
      ['Legs 0', '>Frogs 0', '>Newts 1', 'Snails 2'],
    ],
    ['no titles', id3([chapterFrame('a', 0), chapterFrame('b', 1)]), ['Chapter 1 0', 'Chapter 2 1']],
    ['an unsynchronised tag', id3([frogs, newts, snails], { isUnsynchronised: true }), THREE],
    [
      'OverDrive markers',
      id3([
        markers(['Frogs &amp; toads', '0:00.000'], ['Frogs (00:01)', '00:01'], ['Either/or', '0:00:02.000']),
      ]),
      ['Frogs & toads 0', '>Frogs (00:01) 1', 'Either/or 2'],
    ],
  ])('ID3 with %s', async (_, tag, chapters) => {
    expect(await chaptersOf(pond({ 'a.mp3': bytes(tag, LONG) }))).toEqual(chapters);
  });

  test.each(['utf-8', 'utf-16', 'windows-1251'])(
    'a cue sheet in %s, for a file that has been renamed',
    async (encoding) => {
      const cue =
        'TITLE "Тихий пруд"\r\nFILE old.wav WAVE\r\n track 01 audio\r\n  title Лягушки\r\n  index 01 00:00:00\r\n TRACK 02 AUDIO\r\n  INDEX 00 00:01:00\r\n  INDEX 01 00:01:15\r\n';
      const folder = pond({ 'a.mp3': LONG, 'Sheet.CUE': iconv.encode(cue, encoding) });
      expect(await chaptersOf(folder)).toEqual(['Лягушки 0', 'Track 2 1.2']);
      expect((await bookAt(folder)).metadata.title.text).toBe('Тихий пруд');
    },
  );
});

test.each(LEGACY_TITLES)('tags in %s are read as %j', async (codePage, [album, ...titles]) => {
  const files = [album, ...titles].map((title, index) => [
    `${index}.mp3`,
    tagged(A, textFrame('TALB', album, codePage), textFrame('TIT2', title, codePage)),
  ]);
  const { metadata, navigation } = await bookAt(pond(Object.fromEntries(files)));
  expect([metadata.title.text, ...navigation.headings.slice(1).map(({ label }) => label.text)]).toEqual([
    album,
    ...titles,
  ]);
});

test('the cover is a picture beside the audio, or else the one inside it', async () => {
  const art = tagged(A, frame('APIC', 0, 'image/png', 0, 3, 0, PNG));
  expect(
    (await bookAt(pond({ 'a.mp3': art, 'b.mp3': B, 'Front.JPG': PNG, 'back.jpg': PNG }))).metadata.cover,
  ).toBe('Front.JPG');
  const { files, metadata } = await bookAt(pond({ 'a.mp3': art, 'b.mp3': B }));
  expect(Buffer.from(await (await pictureResponse(files, metadata.cover)).arrayBuffer())).toEqual(
    Buffer.from(PNG),
  );
});

describe('marks that release 1 stored', () => {
  /** Each record is given as release 1 knew its book. Gives the audio file and time of each mark today. */
  async function marksIn(
    path: string,
    ...records: [title: string, headings: string[], outline: string, ref: string, time: number][]
  ) {
    const files = records.map(([title, headings, outline, ref, timeOffset], at) => {
      const book = { uid: '', title, authors: [], headings, outline };
      const marks = [{ id: title, start: { ref, timeOffset } }];
      return [`books/${at}-1.json`, JSON.stringify({ version: 1, book, switches: {}, marks })];
    });
    const { marks, opened } = await readerOf(writeFiles(Object.fromEntries(files))).open(path);
    const places = await Promise.all(marks.map(({ mark }) => opened.finder.locator.placeOf(mark.start)));
    return places.map(({ phrase: { clips }, offset }) => `${clips[0].src} ${clips[0].begin + offset}`).sort();
  }

  test('stay on their audio when a playlist changes the order', async () => {
    const folder = pond({ 'a.mp3': B, 'b.mp3': A, 'x.m3u': 'b.mp3\na.mp3' });
    expect(await marksIn(folder, ['Pond', ['a', 'b'], '2 a.mp3 0', 'a.mp3#start', 0.5])).toEqual([
      'a.mp3 0.5',
    ]);
  });

  test('stay on their audio when a file gains chapters and a title', async () => {
    const folder = pond({
      'a.mp3': LONG,
      'a.cue': 'TITLE x\nFILE a.mp3\nTRACK 1\nINDEX 1 0:0:0\nTRACK 2\nINDEX 1 0:2:0',
    });
    expect(await marksIn(folder, ['a', ['a'], '1 a.mp3 0', 'a.mp3#start', 2.5])).toEqual(['a.mp3 2.5']);
  });

  test('keep the numbers of the chapters that it found', async () => {
    const tag = id3([
      contentsFrame('top', true, ['S']),
      chapterFrame('F', 0, 'Frogs'),
      chapterFrame('S', 2, 'Snails'),
    ]);
    expect(
      await marksIn(pond({ 'a.mp3': bytes(tag, LONG) }), ['a', ['Snails'], '1 a.mp3 0', 'a.mp3#c1', 0.5]),
    ).toEqual(['a.mp3 2.5']);
  });

  test('are found under a title that it garbled', async () => {
    const folder = pond({ 'a.mp3': tagged(A, textFrame('TIT2', 'Тихий пруд', 'windows-1251')) });
    expect(await marksIn(folder, ['Òèõèé ïðóä', ['Òèõèé ïðóä'], '1 a.mp3 0', 'a.mp3#start', 0.5])).toEqual([
      'a.mp3 0.5',
    ]);
  });

  test('are gathered from each disc that was a book by itself', async () => {
    const folder = pond({
      'Pond CD1/a.mp3': A,
      'Pond CD1/b.mp3': B,
      'Pond CD2/a.mp3': C,
      'Pond CD2/b.mp3': D,
    });
    const disc = (name: string, ref: string) => [name, ['a', 'b'], '2 a.mp3 0', ref, 0.5] as const;
    expect(await marksIn(folder, disc('Pond CD1', 'b.mp3#start'), disc('Pond CD2', 'a.mp3#start'))).toEqual([
      'Pond CD1/b.mp3 0.5',
      'Pond CD2/a.mp3 0.5',
    ]);
  });
});
