import { readdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { safeFileStem } from '../../player-core/marks/bookmark-set.ts';
import { mp3, readWav, sine } from '../support/audio-files.ts';
import { heading } from '../support/book-parts.ts';
import { linkFolder, scratchFolder, writeFiles } from '../support/folders.ts';
import { at, atCharacter, bmk, bookmark, hilite, markedBook, marksOf } from '../support/marks.ts';
import { toneBook } from '../support/tone-book.ts';
import { strength } from '../support/tones.ts';

const book = await markedBook();
const folder = writeFiles(book.files);

describe('import', () => {
  test('takes unsorted marks in any clock form, encoding and letter case, and references to a seq', () => {
    const marks = marksOf(folder);
    const content = bmk(
      bookmark(at('S2.SMIL#C', 'npt=500ms'), '<text>é</text>') +
        bookmark(at('./s1.smil#para', '00:03.00')) +
        bookmark(atCharacter('s1.smil#para', 4)),
    );
    expect(marks.import(Buffer.from(`\ufeff${content}`, 'utf16le')).stderr).toBe('Added 3 marks.\n');
    expect(marks.list().marks).toMatchObject([
      { start: { ref: 's1.smil#a', timeOffset: null, charOffset: 4 }, heading: 'One', page: '7' },
      { start: { ref: 's1.smil#b', timeOffset: 1 }, text: 'It grows anywhere.' },
      { start: { ref: 's2.smil#c', timeOffset: 0.5 }, note: 'é' },
    ]);
  });

  test('counts characters with tags left out and white space as one', () => {
    const marks = marksOf(folder);
    marks.import(bmk(hilite(atCharacter('s1.smil#a', 4), atCharacter('s1.smil#para', 33))));
    expect(marks.list().marks).toMatchObject([
      { text: 'daisy is *not* rare. It grows', end: { ref: 's1.smil#b', charOffset: 8 } },
    ]);
  });

  test('adds nothing the second time, and replaces nothing', () => {
    const marks = marksOf(folder);
    const mine = bmk(bookmark(at('s1.smil#b', 1), '<text>mine</text>'));
    marks.import(mine);
    expect(marks.import(mine).stderr).toBe('Added 0 marks; 1 already there.\n');
    marks.import(bmk(bookmark(at('s1.smil#para', 3)) + bookmark(at('s1.smil#b', 1), '<text>theirs</text>')));
    expect(marks.list().marks.map(({ note }) => note)).toEqual(['mine', 'theirs']);
  });

  test('takes a last mark where there is none, and otherwise offers it', () => {
    const marks = marksOf(folder);
    const lastAt = (uri: string) => bmk(`<lastmark>${at(uri, 1)}</lastmark>`);
    marks.import(lastAt('s1.smil#a'));
    expect(marks.import(lastAt('s2.smil#c')).stderr).toContain('Add --take-last-mark');
    expect(marks.list().lastMark.ref).toBe('s1.smil#a');
    marks.import(lastAt('s2.smil#c'), {}, '--take-last-mark');
    expect(marks.list().lastMark.ref).toBe('s2.smil#c');
  });

  test.each([
    [bmk(bookmark(at('s1.smil#a', 0)), 'other-uid', 'Moby Dick'), /another book, "Moby Dick" \(other-uid\)/],
    ['<bookmarkSet><uid>', /any name\.xml is damaged/],
    ['<html/>', /it is not a bookmark file/],
  ])('refuses a file that is not of this book (%#)', (content, message) => {
    const marks = marksOf(folder);
    expect(marks.import(content)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
    expect(marks.list().marks).toEqual([]);
  });

  test('keeps a mark that does not resolve, reports it, and exports it again', () => {
    const marks = marksOf(folder);
    expect(marks.import(bmk(bookmark(at('gone.smil#x', 2)) + bookmark(at('s2.smil#c', 0)))).stderr).toContain(
      'gone.smil#x cannot be found',
    );
    expect(marks.list().marks.map(({ resolves }) => resolves)).toEqual([true, false]);
    const out = scratchFolder();
    marks.run('--export', out);
    expect(readFileSync(join(out, 'urn_test_marks.bmk'), 'utf8')).toMatch(
      /#navPoint-Two<.*s2\.smil#c.*book\.ncx#x<.*gone\.smil#x/s,
    );
  });
});

describe('audio notes', () => {
  const withAudio = (src: string, clip = '') =>
    bmk(bookmark(at('s1.smil#a', 0), `<audio src="${src}" ${clip}/>`));

  test('a clip of an MP3 note is exported as WAV beside the file, and is known when it comes back', async () => {
    const marks = marksOf(folder);
    marks.import(withAudio('my%20note.mp3', 'clipBegin="1s" clipEnd="2.5s"'), {
      'my note.mp3': await mp3([sine(900, 3, 22050)], 22050),
    });
    const out = scratchFolder();
    marks.run('--export', join(out, 'm.bmk'));
    const src = /<audio src="(.*?)"/.exec(readFileSync(join(out, 'm.bmk'), 'utf8'))?.[1];
    const { left, rate } = readWav(readFileSync(join(out, src)));
    expect([left.length / rate, strength(left, 900, rate)]).toEqual([1.5, expect.closeTo(0.4, 1)]);
    expect(marks.run('--import', join(out, 'm.bmk')).stderr).toContain('Added 0 marks');
  });

  test('the coding of a .726 note is stated, and can be changed', () => {
    const lengthAt = (...args: string[]) => {
      const marks = marksOf(folder);
      const { stderr } = marks.import(withAudio('n.726'), { 'n.726': Buffer.alloc(12_000, 0x5a) }, ...args);
      const out = scratchFolder();
      marks.run('--export', out);
      const { left, rate } = readWav(
        readFileSync(
          join(
            out,
            readdirSync(out).find((name) => name.endsWith('.wav')),
          ),
        ),
      );
      return [/takes it as (.*)\./.exec(stderr)?.[1], left.length / rate];
    };
    expect(lengthAt()).toEqual(['32 kbit/s, low bits first', 3]);
    expect(lengthAt('--g726-rate', '16', '--g726-packing', 'high-first')).toEqual([
      '16 kbit/s, high bits first',
      6,
    ]);
  });

  test('a note cannot name audio outside the folder of its file', () => {
    const outer = writeFiles({ 'private.wav': book.files['a1.wav'] });
    const sources = ['../private.wav', join(outer, 'private.wav'), 'linked/private.wav'];
    const content = bmk(
      sources.map((src, i) => bookmark(at('s1.smil#a', i / 10), `<audio src="${src}"/>`)).join(''),
    );
    const inner = writeFiles({ 'm.bmk': content }, join(outer, 'inner'));
    linkFolder(outer, join(inner, 'linked'));
    const marks = marksOf(folder);
    expect(marks.run('--import', join(inner, 'm.bmk')).stderr.match(/lies outside/g)).toHaveLength(3);
    expect(marks.list().marks.map(({ hasAudio }) => hasAudio)).toEqual([false, false, false]);
  });
});

test('Markdown gives the quoted text, heading and page, and text stays text', () => {
  const marks = marksOf(folder);
  const note = '<text># Not a heading\n&lt;b>[x](y)</text>';
  marks.import(bmk(hilite(at('s1.smil#a', 0.5), at('s1.smil#b', 0), note) + bookmark(at('s2.smil#c', 0))));
  const file = join(scratchFolder(), 'notes.md');
  marks.run('--export', file);
  expect(readFileSync(file, 'utf8').split('\n\n')).toEqual([
    '# Tones',
    'Tone generator',
    '## One',
    '### Highlight, page 7, 0:04',
    '> A 🌼 daisy is \\*not\\* rare.',
    '\\# Not a heading\\\n\\<b\\>\\[x\\](y)\n',
  ]);
});

test.each([
  ['us-rfbd-JT065', 'us-rfbd-JT065'],
  ['urn:uuid:1/2\\3', 'urn_uuid_1_2_3'],
  ['../..', 'marks'],
  ['CON', '_CON'],
  ['', 'A_title'],
])('the uid %j gives the file name %s', (uid, stem) => {
  expect(safeFileStem({ uid, title: 'A title' })).toBe(stem);
});

describe('a book is known', () => {
  test('after it has moved', () => {
    const first = writeFiles(book.files);
    const marks = marksOf(first);
    marks.import(bmk(bookmark(at('s1.smil#a', 0))));
    renameSync(first, `${first} moved`);
    expect(marksOf(`${first} moved`, marks.env).list().marks).toHaveLength(1);
  });

  test.each(['shared', ''])('apart from other books with the uid %j', async (uid) => {
    const make = async (title: string, ...headings: string[]) =>
      writeFiles((await toneBook([...headings.map((name) => heading(1, name)), 'a'], { uid, title })).files);
    const marks = marksOf(await make('Tones', 'x', 'y', 'z'));
    expect(marks.import(bmk(bookmark(at('s1.smil#a', 0)), uid)).status).toBe(0);
    const others = [
      await make('Other', 'x', 'y', 'z'),
      await make('Tones', 'p', 'q', 'r'),
      await make('Tones', 'x', 'y', 'corrected'),
    ];
    expect(others.map((other) => marksOf(other, marks.env).list().marks.length)).toEqual([0, 0, 1]);
  });
});
