import { join } from 'node:path';
import { expect, test } from 'vitest';
import { findBooks } from '../../main/files/find-books.ts';
import { bellisJson, exportWav } from '../support/command-line.ts';
import { encodedTones } from '../support/encoded-tones.ts';
import { epub, TONES, xhtml } from '../support/epub.ts';
import { scratchFolder, writeFiles } from '../support/folders.ts';
import { at, bmk, bookmark, marksOf } from '../support/marks.ts';
import { toneNames } from '../support/tones.ts';

const heard = (book: string, ...args: string[]) => {
  const { left, rate } = exportWav(book, ...args);
  return toneNames(left, rate, TONES).join('');
};
const labelsOf = (book: string) =>
  bellisJson('info', book).headings.map(({ level, label }) => `${level} ${label}`);

/** A chapter for each tone. */
function withChapters(name: string, tones: string, titles: string[], options = '', tags = {}) {
  const chapters = titles.map(
    (title, index) => `[CHAPTER]\nTIMEBASE=1/1\nSTART=${index}\nEND=${index + 1}\ntitle=${title}`,
  );
  const list = join(writeFiles({ list: [';FFMETADATA1', ...chapters, ''].join('\n') }), 'list');
  return encodedTones(
    name,
    tones.replace(/./g, '$&$&'),
    `-i ${list} -map_chapters 1 -ar 48000 ${options}`,
    tags,
  );
}

const THREE = ['Frogs', 'Newts', 'Snails'];
const COMMENTS = Object.fromEntries(
  THREE.flatMap((title, index) => [
    [`chapter00${index}`, `00:00:0${index}`],
    [`CHAPTER00${index}NAME`, title],
  ]),
);

test.each([
  ['book.opus', () => withChapters('a.opus', 'abc', THREE)],
  ['book.ogg', () => encodedTones('a.ogg', 'aabbcc', '', COMMENTS)],
  ['book.flac', () => encodedTones('a.flac', 'aabbcc', '', COMMENTS)],
  ['book.m4b', () => withChapters('a.mp4', 'abc', THREE, '-c:a libmp3lame')],
])('%s has three chapters, each leading to its own tone', (name, make) => {
  const book = join(writeFiles({ [name]: make() }), name);
  const { headings } = bellisJson('info', book);
  expect(headings.map(({ label, ref }) => `${label} ${heard(book, '--from', ref, '--to', ref)}`)).toEqual([
    'Frogs a',
    'Newts b',
    'Snails c',
  ]);
});

test('the Opus of an overlay plays, and the check finds no fault in the audio', () => {
  const overlay =
    '<smil><body><par><text src="a.xhtml#p"/><audio src="a.opus" clipBegin="0.5" clipEnd="1.5"/></par></body></smil>';
  const book = writeFiles(
    epub(
      { 'a.xhtml': xhtml('<p id="p">x</p>'), 'a.smil': overlay, 'a.opus': encodedTones('a.opus', 'abcd') },
      { 'a.xhtml': 'a.smil' },
    ),
  );
  expect(heard(book)).toBe('bc');
  expect(bellisJson('check', book)[0].findings.filter(({ rule }) => rule.startsWith('audio'))).toEqual([]);
});

test('the parts of one album are one book, which has the marks that were made in each', () => {
  const part = (tones: string, titles: string[]) =>
    withChapters('a.m4b', tones, titles, '', { album: 'Pond' });
  const folder = writeFiles({
    'Part One.m4b': part('ab', ['One', 'Two']),
    'Part Two.m4b': part('cd', ['Three', 'Four']),
    'Part Three.m4b': part('e', ['Five']),
  });
  expect([heard(folder), labelsOf(folder)]).toEqual([
    'abcde',
    ['1 One', '1 Two', '1 Three', '1 Four', '1 Five'],
  ]);

  const data = { BELLIS_DATA_DIR: scratchFolder() };
  for (const name of ['Part One.m4b', 'Part Two.m4b'])
    marksOf(join(folder, name), data).import(bmk(bookmark(at(`${encodeURI(name)}#c2`, '0.1')), '', 'Pond'));
  expect(
    marksOf(folder, data)
      .list()
      .marks.map(({ heading }) => heading),
  ).toEqual(['Two', 'Four']);
});

test.each([
  [
    ['Pond.m4b', 'Series'],
    ['Lake.m4b', 'Series'],
  ],
  [
    ['Part 1.m4b', 'Pond'],
    ['Part 2.m4b', 'Lake'],
  ],
  [
    ['Book 1.m4b', ''],
    ['Book 2.m4b', ''],
  ],
])('%j and %j stay two books', async (...books) => {
  const files = books.map(([name, album]) => [name, encodedTones(name, 'a', '-ar 44100', { album })]);
  expect(await findBooks(writeFiles(Object.fromEntries(files)))).toHaveLength(2);
});
