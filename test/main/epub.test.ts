import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openBookAt } from '../../main/library.ts';
import { bellis, bellisJson, exportWav } from '../support/command-line.ts';
import { epub, narratedEpub, TONES, toneWav, xhtml } from '../support/epub.ts';
import type { FileSet } from '../support/folders.ts';
import { HAS_SHARED, NO_SHARED, sharedBook, writeFiles } from '../support/folders.ts';
import { readWhole } from '../support/read-whole.ts';
import { toneNames } from '../support/tones.ts';
import { under, zip } from '../support/zip.ts';

const heard = (book: string, ...args: string[]) => {
  const { left, rate } = exportWav(book, ...args);
  return toneNames(left, rate, TONES).join('');
};
const wordsOf = async (files: FileSet) =>
  (await readWhole(writeFiles(files))).content.phrases.map(({ words }) => words);

test('an overlay that spans two documents plays once, unpacked, zipped or from its package file', async () => {
  const folder = writeFiles(narratedEpub());
  const zipped = join(writeFiles({ 'a.epub': await zip(narratedEpub()) }), 'a.epub');
  for (const book of [folder, zipped, join(folder, 'OPS', 'book.opf')]) expect(heard(book)).toBe('abcdef');
  expect(heard(zipped, '--off', 'pagebreak')).toBe('acdef');
  expect(heard(zipped, '--from', 'two.xhtml')).toBe('cdef');
  expect((await readWhole(zipped)).rules).toEqual([]);
});

test('navigation into the text leads to the phrase that reads it', () => {
  const { format, duration, headings, pages, skippables } = bellisJson('info', writeFiles(narratedEpub()));
  expect([format, Math.round(duration)]).toEqual(['EPUB 3', 3]);
  expect(headings.map(Object.values)).toEqual([
    [1, 'Part', 'all.smil#a'],
    [2, 'One', 'all.smil#a'],
    [2, 'Two', 'all.smil#c'],
    [2, 'Deep', 'all.smil#c'],
  ]);
  expect(pages.map(Object.values)).toEqual([
    ['7', 'all.smil#b'],
    ['8', 'all.smil#f'],
  ]);
  expect(skippables).toEqual([{ id: 'pagebreak', kind: 'PAGE_NUMBER', on: true }]);
});

test('a document with no overlay is read sentence by sentence, and nothing is left out', async () => {
  const body = `Loose.<h1>1. Start</h1><p>Ask Dr. <em>Who</em> now. “Is it 3.5?” It is.<span epub:type="pagebreak" aria-label="4"/>Then on.</p>
    <ul><li>One<ul><li>Two</li></ul></li></ul><p hidden="">No</p><p><img src="x.png" alt="A map"/></p><p><span>Long one. Other one.</span></p><p>Verse<br/>line</p><p>雨だ。「晴れ！」と</p>`;
  const files = epub(
    { 'extra.xhtml': xhtml('<p>Answers</p>'), 'a#1.xhtml': xhtml(body) },
    { 'extra.xhtml': '', 'a#1.xhtml': '' },
  );
  files['OPS/book.opf'] = String(files['OPS/book.opf']).replace('href="a#', 'href="a%23');
  expect(await wordsOf(files)).toEqual([
    'Loose.',
    '1. Start',
    'Ask Dr. Who now.',
    '“Is it 3.5?”',
    'It is.',
    '4',
    'Then on.',
    'One',
    'Two',
    '',
    'Long one.',
    'Other one.',
    'Verse',
    'line',
    '雨だ。',
    '「晴れ！」',
    'と',
    'Answers',
  ]);
  expect(exportWav(writeFiles(files)).left.length).toBeGreaterThan(10 * 22050);
});

test('an EPUB 2 book takes its headings from the NCX', () => {
  const ncx =
    '<ncx><navMap><navPoint><navLabel><text>Later</text></navLabel><content src="a.xhtml#in"/></navPoint></navMap></ncx>';
  const book = writeFiles(
    epub(
      { 'a.xhtml': xhtml('<p>First.</p><p>Then <a id="in"/>this.</p>'), 'toc.ncx': ncx },
      { 'a.xhtml': '' },
      '2.0',
    ),
  );
  expect(bellisJson('info', book)).toMatchObject({
    format: 'EPUB 2',
    headings: [{ label: 'Later', ref: 'a.xhtml#@2' }],
  });
});

test('encryption is refused in plain words, and obfuscated fonts are no encryption', () => {
  const statusWith = (algorithm: string) =>
    bellis([
      'info',
      writeFiles({
        ...narratedEpub(),
        'META-INF/encryption.xml': `<encryption><EncryptedData><EncryptionMethod Algorithm="${algorithm}"/><CipherData><CipherReference URI="OPS/x"/></CipherData></EncryptedData></encryption>`,
      }),
    ]);
  expect(statusWith('http://www.idpf.org/2008/embedding').status).toBe(0);
  expect(statusWith('http://www.w3.org/2001/04/xmlenc#aes256-cbc')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('This book is protected'),
  });
});

test.each([
  ['empty', ''],
  ['no XML', '\u0001\u0002 locked'],
  ['cut off', '<encryption><EncryptedData><EncryptionMeth'],
  ['garbled', '<encryption><Encrypted Data></x></encryption>'],
])('a list of encrypted files that is %s does not count as no encryption', async (_, list) => {
  await expect(
    openBookAt(writeFiles({ ...narratedEpub(), 'META-INF/encryption.xml': list })),
  ).rejects.toThrow(/encryption\.xml is damaged.*may be protected/);
});

test('no path leads out of the container', async () => {
  const files = narratedEpub();
  files['OPS/all.smil'] = String(files['OPS/all.smil']).replaceAll('../', '../../');
  const folder = writeFiles({ ...under('book', files), 'sound.wav': toneWav('abcdef') });
  expect(bellis(['export', join(folder, 'book'), '-o', join(folder, 'out.wav')]).stderr).toContain(
    'outside the folder of the book',
  );
});

test('a damaged EPUB says what is wrong', () => {
  const messageOf = (files: FileSet, name = '') => bellis(['info', join(writeFiles(files), name)]).stderr;
  expect(messageOf({ 'a.epub': 'junk' }, 'a.epub')).toMatch(/a\.epub is damaged/);
  expect(messageOf({ ...narratedEpub(), 'META-INF/container.xml': '<container/>' })).toContain(
    'it names no package file',
  );
  expect(messageOf({ ...narratedEpub(), 'OPS/all.smil': '' })).toContain('all.smil is damaged: it is empty');
});

test('the check says which rules apply, and finds a clip that runs past its file', () => {
  const rulesOf = (files: FileSet) => bellisJson('check', '--quick', writeFiles(files))[0].findings;
  expect(rulesOf(narratedEpub()).filter(({ rule }) => !rule.startsWith('epub-'))).toMatchObject([
    { rule: 'not-checked', message: expect.stringContaining('EPUBCheck goes further') },
  ]);
  expect(rulesOf({ ...narratedEpub(), 'sound.wav': toneWav('abcd') })[0]).toMatchObject({
    rule: 'clip-length',
    file: 'all.smil',
    line: 1,
  });
});

test.for(['epub-mol-exceeding-clipend', 'epub-mol-navigation', 'epub-mol-no-clipend', 'epub-mol-tts-multi'])(
  '%s is read with no repair, and every phrase has its text',
  async (name, { skip }) => {
    skip(!HAS_SHARED, NO_SHARED);
    const { content, rules } = await readWhole(sharedBook(name));
    expect(rules).toEqual([]);
    expect(content.phrases.length).toBeGreaterThan(3);
    expect(content.phrases.filter(({ words }) => !words)).toEqual([]);
  },
);
