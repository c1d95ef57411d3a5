import { readFileSync, rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import { describe, expect, test } from 'vitest';
import { booksMeantBy, checkBooks, isNoSuchPath } from '../../main/check/check-books.ts';
import { asJson } from '../../main/cli/check-text.ts';
import { locateBook } from '../../main/files/locate-book.ts';
import { useAacDecoder } from '../../player-core/audio/decoders/aac.ts';
import { checkBook } from '../../player-core/check/check-book.ts';
import { flagsAmong } from '../../player-core/check/check-result.ts';
import { writeCsv } from '../../player-core/check/csv-report.ts';
import { isReport, writeReport } from '../../player-core/check/html-report.ts';
import { missingText, playsText } from '../../player-core/check/overview.ts';
import { mp3, sine } from '../support/audio-files.ts';
import { bellis, bellisJson } from '../support/command-line.ts';
import { type FileSet, scratchFolder, writeFiles } from '../support/folders.ts';
import { id3, textFrame } from '../support/id3.ts';
import { bookOnThreeDiscs } from '../support/media-units.ts';
import { changed, phrases, quiet, recording, soundDaisy3, soundDaisy202 } from '../support/sound-books.ts';
import { soundEpub } from '../support/sound-epub.ts';
import { under, zip } from '../support/zip.ts';

const sound = soundDaisy3();
const STAMP = { date: '2030-01-31', version: '1' };
const lacking = (files: FileSet, ...names: string[]) =>
  Object.fromEntries(Object.entries(files).filter(([name]) => !names.includes(name)));
const secondFile = (...parts: Float32Array[]) => ({ ...sound, 'a2.wav': recording(parts) });

async function checked(files: FileSet, listens = true) {
  const book = writeFiles(files);
  const location = await locateBook(book);
  return { ...(await checkBook(location.files, location.mainFile, { listens })), book };
}

/** What `--json` says of a book, with the words of the reports. */
async function told(files: FileSet, listens = true) {
  const result = await checked(files, listens);
  expect(JSON.parse(JSON.stringify(result))).toEqual(result);
  return { ...asJson(result), words: `${playsText(result)}, ${missingText(result)}` };
}

describe('the verdict', () => {
  test.each<[string, FileSet, object]>([
    [
      'a sound book',
      sound,
      { verdict: 'lend', reason: 'All of it plays.', missing: 0, words: 'Yes, Nothing' },
    ],
    [
      'no publisher',
      changed(sound, 'book.opf', /<dc:Publisher>.*?<\/dc:Publisher>/, ''),
      { verdict: 'lend' },
    ],
    [
      'a heading that leads nowhere',
      changed(sound, 'book.ncx', '#two', '#none'),
      { verdict: 'mend', missing: 0 },
    ],
    [
      'silence throughout',
      { ...secondFile(quiet(12)), 'a1.wav': recording([quiet(12)]) },
      {
        verdict: 'send-back',
        reason: 'Silence where the book has speech: 0:24.',
        words: 'No, 0:24 of 0:24 (100%)',
      },
    ],
    [
      'one silent phrase',
      secondFile(...phrases(3), quiet(2), ...phrases(2)),
      { verdict: 'mend', missing: 2 },
    ],
    [
      'a silent phrase with no words',
      changed(secondFile(...phrases(3), quiet(2), ...phrases(2)), 'text.xml', /(#f">)[^<]*/, '$1* * *'),
      { verdict: 'lend', missing: 0 },
    ],
    [
      'a lost audio file',
      lacking(sound, 'a2.wav'),
      { verdict: 'send-back', losses: [{ kind: 'absent', seconds: 12 }] },
    ],
    ['a lost SMIL file', lacking(sound, 's2.smil'), { verdict: 'send-back', missing: 12, plays: 'partly' }],
    [
      'a SMIL file that is cut off',
      { ...sound, 's2.smil': String(sound['s2.smil']).replace(/<par id="f".*/s, '') },
      { verdict: 'send-back', missing: 6, plays: 'partly' },
    ],
    [
      'a short audio file',
      secondFile(...phrases(3)),
      { verdict: 'send-back', losses: [{ kind: 'cut', seconds: 6 }] },
    ],
    [
      'audio in another coding',
      { ...sound, 'a2.wav': '#!AMR\n and so on' },
      { verdict: 'mend', plays: 'partly', losses: [{ kind: 'undecodable', seconds: 12 }] },
    ],
  ])('on %s', async (_, files, expected) => {
    expect(await told(files)).toMatchObject(expected);
  });

  test('a check that does not listen neither lends a book nor says that nothing is missing', async () => {
    expect(await told(sound, false)).toMatchObject({
      verdict: 'undecided',
      missing: null,
      words: 'Not yet known, Not yet known',
    });
    expect(await told(lacking(sound, 'a2.wav'), false)).toMatchObject({
      verdict: 'send-back',
      missing: null,
      words: 'In part, At least 0:12 of 0:24 (50%)',
    });
  });

  test('nor does a check of one disc of a set', async () => {
    const volume = changed(
      changed(soundDaisy202(), 'ncc.html', '</head>', '<meta name="ncc:setInfo" content="1 of 2"/></head>'),
      'ncc.html',
      '00:00:06',
      '00:00:12',
    );
    for (const disc of [(await bookOnThreeDiscs()).discs[0], volume])
      expect(await told(disc)).toMatchObject({
        plays: 'unknown',
        missing: null,
        reason: expect.stringContaining('on another disc'),
      });
  });

  test('nor does a check with no decoder for the audio', async () => {
    useAacDecoder(async () => 'it is AAC, and there is no decoder');
    const frame = Buffer.from([0xff, 0xf1, 0x50, 0x40, 0x02, 0x1f, 0xfc, ...Array(9).fill(1)]);
    expect(await told({ 'a.aac': Buffer.concat(Array(200).fill(frame)) })).toMatchObject({
      verdict: 'undecided',
      missing: null,
      words: 'Not known, Not known',
    });
  });
});

describe('an audiobook', () => {
  const track = recording(phrases(3));
  const cue = (second: string) =>
    `FILE "a.wav" WAVE\nTRACK 01 AUDIO\nTITLE "One"\nINDEX 01 00:00:00\nTRACK 02 AUDIO\nTITLE "Two"\nINDEX 01 ${second}`;
  const headingsOf = (files: FileSet) =>
    bellisJson('info', writeFiles(files)).headings.map(({ label }) => label);

  test.each([
    ['x.m3u', '1.wav\n2.wav\n3.wav'],
    ['x.cue', [1, 2, 3].map((n) => `FILE "${n}.wav" WAVE\nTRACK 0${n} AUDIO\nINDEX 01 00:00:00\n`).join('')],
  ])('with one of the three tracks that %s names has lost an unknown length', async (name, listing) => {
    expect(await told({ '2.wav': track, [name]: listing })).toMatchObject({
      verdict: 'send-back',
      reason: 'Audio that is not there: length not known.',
      seconds: null,
      missing: null,
      words: 'In part, Not known',
    });
  });

  const tracks = (...names: string[]) => Object.fromEntries(names.map((name) => [name, track]));

  test.each<[string, FileSet, string]>([
    ['a number is left out', tracks('01 Dawn.wav', '03 Dusk.wav'), 'undecided'],
    ['a number at the end is left out', tracks('Tides 1.wav', 'Tides 2.wav', 'Tides 5.wav'), 'undecided'],
    ['a disc is left out', tracks('CD 1/a.wav', 'CD 3/a.wav'), 'undecided'],
    ['a download is not finished', tracks('1.wav', '2.wav', '3.wav.part'), 'undecided'],
    ['the numbers go in tens', tracks('10.wav', '20.wav', '30.wav'), 'lend'],
    ['the numbers hold the disc', tracks('101.wav', '102.wav', '201.wav'), 'lend'],
    ['a playlist agrees', { ...tracks('1.wav', '3.wav'), 'x.m3u': '1.wav\n3.wav' }, 'lend'],
    [
      'a playlist is mostly lost',
      { ...tracks('1.wav', '2.wav'), 'x.m3u': '1.wav\n4.wav\n5.wav' },
      'send-back',
    ],
    ['a list of favourites is there', { ...tracks('1.wav', '2.wav'), 'x.m3u': '1.wav\n../b/4.wav' }, 'lend'],
  ])('where %s', async (_, files, verdict) => {
    expect(await told(files)).toMatchObject({ verdict });
  });

  test('is not lent with fewer tracks than its tags tell of', async () => {
    const bytes = await mp3([sine(440, 2, 22050)], 22050, 32);
    const tagged = (number: string) => Buffer.concat([id3([textFrame('TRCK', number)]), bytes]);
    expect(await told({ 'a.mp3': tagged('1/2'), 'b.mp3': tagged('2/2') })).toMatchObject({ verdict: 'lend' });
    expect(await told({ 'a.mp3': tagged('1/5'), 'b.mp3': tagged('2/5') })).toMatchObject({
      verdict: 'undecided',
      missing: null,
    });
  });

  test('may end in a long silence, unless that is most of its file', async () => {
    const ending = (count: number) => told({ 'a.wav': recording([...phrases(count), quiet(20)]) });
    expect([(await ending(14)).verdict, (await ending(3)).verdict]).toEqual(['lend', 'send-back']);
  });

  test.each(['\0', '\r\n\0\0\0', '\x1a'])('keeps its chapters when its cue sheet ends in %j', (end) => {
    expect(headingsOf({ 'a.wav': track, 'a.cue': cue('00:02:00') + end })).toEqual(['One', 'Two']);
  });

  test('whose cue sheet is not text says so', async () => {
    const { findings } = await checked({ 'a.wav': track, 'a.cue': cue('00:02:00').replace('One', 'On\0e') });
    expect(findings[0].message).toContain('a.cue is damaged: it is not text.');
  });

  test('with a chapter beyond its end has a finding, and no made-up loss', async () => {
    expect(await told({ 'a.wav': track, 'a.cue': cue('01:30:00') })).toMatchObject({
      verdict: 'mend',
      seconds: 6,
      missing: null,
      findings: [{ rule: 'chapter-time', heading: 'Two' }, { rule: 'not-checked' }],
    });
  });

  test('that is cut has lost what its header says', async () => {
    const files = { 'a.wav': track.subarray(0, 44 + (track.length - 44) / 3) };
    expect(await told(files)).toMatchObject({ verdict: 'send-back', seconds: 6, missing: 4 });
  });

  test('may pause, but not for long', async () => {
    const pausing = (seconds: number) =>
      told({ 'a.wav': recording([...phrases(1), quiet(seconds), ...phrases(1)]) });
    expect(await pausing(8)).toMatchObject({ verdict: 'lend' });
    expect(await pausing(15)).toMatchObject({ verdict: 'send-back', missing: expect.closeTo(15.4, 1) });
  });

  test('with zeros in an MP3 file has lost their length, and keeps its own', async () => {
    const bytes = await mp3([sine(440, 20, 22050)], 22050, 32);
    const { seconds } = await told({ 'a.mp3': bytes });
    expect(await told({ 'a.mp3': bytes.fill(0, 20_000, 40_000) })).toMatchObject({
      seconds,
      losses: [{ kind: 'damaged', seconds: expect.closeTo(5, 1) }],
    });
  });
});

describe('a folder of books', () => {
  test('has a row for all that looks like a book', async () => {
    const headless = lacking(soundDaisy202(), 'ncc.html');
    const shelf = writeFiles({
      ...under('a', headless),
      ...under('a/audio', { '1.wav': sound['a1.wav'], '2.wav': sound['a2.wav'] }),
      ...under('b', sound),
      ...under('c/deeper', lacking(sound, 'book.opf')),
      ...under('d', lacking(await soundEpub(), 'book.opf')),
      'e.zip': await zip({ ...headless, 'text.html': '<p>Words</p>' }),
      'f/list.m3u': '1.mp3\n2.mp3',
      'pictures/cover.png': sound['map.png'],
    });
    const rows = bellisJson('check', shelf).map(({ book, verdict }) => [relative(shelf, book), verdict]);
    expect(rows).toEqual([
      ['a', 'send-back'],
      [join('b', 'book.opf'), 'lend'],
      [join('c', 'deeper'), 'send-back'],
      ['d', 'send-back'],
      ['e.zip', 'send-back'],
      ['f', 'send-back'],
    ]);
  });

  test('in an archive has one for a book with no main file, beside the only whole one', async () => {
    const archive = await zip({ ...under('a', sound), ...under('b', lacking(sound, 'book.opf')) });
    expect(await booksMeantBy(join(writeFiles({ 'all.zip': archive }), 'all.zip'))).toHaveLength(2);
  });

  test('that goes away during the check has no book sent back', async () => {
    const book = writeFiles(sound);
    const books = [];
    await checkBooks([book], {
      quick: true,
      store: undefined,
      onProgress: () => rmSync(book, { recursive: true, force: true }),
      onChecked: (one) => books.push(asJson(one)),
    });
    expect(books).toMatchObject([{ verdict: 'undecided', reason: expect.stringContaining('went away') }]);
  });

  test('that is mistyped or empty is not called a book that does not play', async () => {
    const [there, mistyped] = [scratchFolder(), join(scratchFolder(), 'bokos')];
    expect([await isNoSuchPath(there), await isNoSuchPath(mistyped)]).toEqual([false, true]);
    expect(bellisJson('check', there)).toMatchObject([{ verdict: 'undecided', plays: 'unknown' }]);
    const { status, stdout } = bellis(['check', mistyped, '--json']);
    expect([status, JSON.parse(stdout)]).toMatchObject([
      2,
      [{ verdict: 'undecided', plays: 'unknown', findings: [{ rule: 'book-unreadable' }] }],
    ]);
  });
});

describe('a finding names its heading, page and time', () => {
  test.each<[string, FileSet, number]>([
    ['attribute-unknown', changed(sound, 's2.smil', '<par id="f"', '<par colour="red" id="f"'), 18],
    ['audio-silent', secondFile(...phrases(3), quiet(2), ...phrases(2)), 18],
    ['audio-damaged', { ...sound, 'a2.wav': sound['a2.wav'].slice(0, 44 + 2 * 11025 * 9) }, 21],
  ])('for %s', async (rule, files, time) => {
    const { findings } = await checked(files);
    expect(findings.find((one) => one.rule === rule)).toMatchObject({ heading: 'Two', page: '2', time });
  });

  test.each(['a2.wav', 's2.smil'])('where the book would play the lost %s', async (file) => {
    const { findings } = await checked(lacking(sound, file));
    expect(findings.find(({ rule }) => rule === 'file-missing')).toMatchObject({ heading: 'Two' });
  });

  test('and so does a flag', () => {
    const mark = { id: '1', flag: true, start: { ref: 's2.smil#f', timeOffset: 1 } };
    const listed = { mark, standing: 'found', heading: 'Two', page: '2', time: 19 } as const;
    expect(flagsAmong([listed], 'book.opf')).toMatchObject([{ heading: 'Two', page: '2', time: 19 }]);
  });
});

describe('the reports', () => {
  test('leave a number that is not known empty', async () => {
    const books = [await checked(sound), await checked(sound, false)];
    const [header, ...rows] = writeCsv(books, STAMP)
      .trim()
      .split('\r\n')
      .map((row) => row.split(','));
    const column = (name: string) => rows.map((row) => row[header.indexOf(name)]);
    expect(['Seconds missing', 'Verdict', 'Report'].map(column)).toEqual([
      ['0', ''],
      ['Lend', 'Not decided'],
      ['Complete', 'Complete'],
    ]);
  });

  test('say that they are partial, even with no book done', async () => {
    const stamp = { ...STAMP, stoppedOf: 3 };
    const report = writeReport([await checked(sound)], stamp);
    expect(report).toMatch(/<title>Partial .*<h1>Partial .*cancelled after 1 of 3 books.*<table/s);
    expect(isReport(report.slice(0, 1024))).toBe(true);
    expect(writeCsv([await checked(sound)], stamp)).toContain(
      ',Partial: the check was cancelled after 1 of 3 books.',
    );
    expect(writeCsv([], stamp)).toContain('cancelled after 0 of 3 books');
  });

  test('say which different books share an identifier, and not which copies do', async () => {
    const [one, copy, other] = [await checked(sound), await checked(sound), await checked(soundDaisy202())];
    expect(writeReport([one, copy], STAMP)).not.toContain('Its identifier');
    expect(writeReport([one, other], STAMP)).toContain(`another title or length: ${other.book}.`);
  });

  test('say whether the narration was compared, and keep a heading as text', () => {
    const file = join(scratchFolder(), 'report.html');
    bellis([
      'check',
      writeFiles(changed(secondFile(quiet(12)), 'book.ncx', '>Two<', '>&lt;b&gt;Two<')),
      '--html',
      file,
    ]);
    const report = readFileSync(file, 'utf8');
    expect(report).toContain('The narration was not compared with the text.');
    expect(report).toContain('&lt;b&gt;Two, page 2, 0:14');
  });
});
