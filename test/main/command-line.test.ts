import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ProgressBar } from '../../main/cli/progress-bar.ts';
import { version } from '../../package.json';
import {
  group,
  heading,
  newFile,
  note,
  page,
  phrase,
  producerPause,
  unrecorded,
} from '../support/book-parts.ts';
import { bellis, bellisJson, exportWav } from '../support/command-line.ts';
import { scratchFolder, writeFiles } from '../support/folders.ts';
import { toneBook } from '../support/tone-book.ts';
import { forbiddenLevel, toneNames, toneRuns } from '../support/tones.ts';

const book = await toneBook(
  [heading(1, 'a'), page('007'), note('n', 'b'), newFile, group({ id: 'g' }, 'c', 'd'), 'e'],
  {
    off: ['pagenum'],
    formats: [
      { type: 'wav', rate: 16000 },
      { type: 'vbr', rate: 22050, padMinutes: 20 },
    ],
  },
);
const folder = writeFiles(book.files);
const idsIn = (...options: string[]) =>
  bellisJson('timeline', folder, ...options).map(({ ref }) => ref.split('#')[1]);

function heardIn(...options: string[]) {
  const { left, rate } = exportWav(folder, ...options);
  return toneNames(left, rate, book.tones);
}

test('export speaks text that has no recording, and all the text if asked', async () => {
  const { files, tones } = await toneBook([unrecorded('a', 'Spoken by the voice.'), 'b'], { seconds: 0.5 });
  const longTones = (...args: string[]) => {
    const { left: samples, rate: sampleRate } = exportWav(writeFiles(files), ...args);
    expect(samples.length / sampleRate).toBeGreaterThan(1.5);
    return toneRuns(samples, sampleRate, tones)
      .filter(({ seconds }) => seconds > 0.4)
      .map(({ name }) => name);
  };
  expect(longTones()).toEqual(['b']);
  expect(longTones('--synthetic')).toEqual([]);
});

test('--version and --help answer on standard output', () => {
  expect(bellis(['--version'])).toEqual({ status: 0, stdout: `${version}\n`, stderr: '' });
  expect(bellis(['--help']).stdout).toMatch(/serve.*info.*timeline.*export/s);
  expect(bellis(['export', '--help']).stdout).toContain('--from <ref>');
});

test('info gives the documented JSON, for a folder and for a main file alike', () => {
  expect(bellisJson('info', join(folder, 'book.opf'))).toEqual({
    format: 'ANSI/NISO Z39.86-2005',
    uid: 'test-tones',
    title: 'Tones',
    authors: ['Tone generator'],
    language: 'en',
    duration: expect.closeTo(1.2, 4),
    headings: [{ level: 1, label: 'a', ref: 's1.smil#a' }],
    pages: [{ label: '007', ref: 's1.smil#page-007' }],
    skippables: [
      { id: 'pagenum', kind: 'PAGE_NUMBER', on: false },
      { id: 'note', kind: 'NOTE', on: true },
    ],
  });
  expect(bellis(['info', folder]).stdout).toMatch(/^Title: +Tones$/m);
});

test('timeline follows the defaults of the book, and --on and --off', () => {
  expect(bellisJson('timeline', folder)[0]).toEqual({
    ref: 's1.smil#a',
    text: 'text.xml#a',
    clips: [{ src: 'a1.wav', begin: 0.06, end: 0.26 }],
  });
  expect(idsIn()).toEqual(['a', 'b', 'c', 'd', 'e']);
  expect(idsIn('--on', 'all')).toEqual(['a', 'page-007', 'b', 'c', 'd', 'e']);
  expect(idsIn('--off', 'all', '--on', 'pagenum')).toEqual(['a', 'page-007', 'c', 'd', 'e']);
});

describe('export', () => {
  test('holds the right tones and no other, across a jump 20 minutes into a VBR file', () => {
    const { left, rate, channels } = exportWav(folder);
    expect([rate, channels, left.length]).toEqual([22050, 1, 22050]);
    expect(toneNames(left, rate, book.tones)).toEqual(['a', 'b', 'c', 'd', 'e']);
    expect(forbiddenLevel(left, rate)).toBeLessThan(0.05);
  });

  test('runs from --from to the end of --to', () => {
    expect(heardIn('--from', 's1.smil#b', '--to', 's2.smil#g')).toEqual(['b', 'c', 'd']);
    expect(heardIn('--from', 's2.smil#e')).toEqual(['e']);
    expect(heardIn('--to', 's1.smil', '--on', 'pagenum')).toEqual(['a', 'page-007', 'b']);
  });

  test('at --speed 2 is half as long, at the same pitch', () => {
    const { left, rate } = exportWav(folder, '--speed', '2');
    expect(left.length / rate).toBeCloseTo(0.5, 1);
    expect(toneNames(left, rate, book.tones)).toEqual(['a', 'b', 'c', 'd', 'e']);
  });

  test('has silence for a timed producer pause, and no wait for an open one', async () => {
    const paused = await toneBook([producerPause(1.5, 'a'), producerPause(undefined, 'b'), 'c']);
    const { left, rate } = exportWav(writeFiles(paused.files));
    const starts = toneRuns(left, rate, paused.tones).map(({ start }) => start);
    expect(starts).toEqual([0, 1.7, 1.9].map((time) => expect.closeTo(time, 1)));
  });

  test('goes on past a missing file, and names it', () => {
    const { left, rate, stderr } = exportWav(writeFiles({ ...book.files, 'a1.wav': '' }));
    expect(toneNames(left, rate, book.tones)).toEqual(['c', 'd', 'e']);
    expect(stderr).toBe('a1.wav is damaged: it is empty. Reading goes on at a.\n');
  });

  test('leaves an earlier file alone when it fails', () => {
    const target = writeFiles({ 'out.wav': 'earlier' });
    expect(bellis(['export', folder, '-o', join(target, 'out.wav'), '--from', 'x#y']).status).toBe(2);
    expect([readdirSync(target), readFileSync(join(target, 'out.wav'), 'utf8')]).toEqual([
      ['out.wav'],
      'earlier',
    ]);
  });

  test('shows a progress bar on a terminal once it has taken a while', () => {
    const written: string[] = [];
    let now = 0;
    const bar = new ProgressBar(
      'Exporting',
      { isTTY: true, write: (text) => written.push(String(text)) > 0 },
      () => now,
    );
    bar.update(0.1);
    now = 1000;
    bar.update(0.5);
    expect(written).toEqual([`\rExporting [${'#'.repeat(15)}${'-'.repeat(15)}] 50%`]);
  });
});

describe('bad input ends with status 2 and a plain message', () => {
  const out = join(scratchFolder(), 'out.wav');
  test.each([
    [['info', join(folder, 'nothing')], /nothing cannot be read: there is no such file or folder/],
    [['info', scratchFolder()], /is not a .*book: it holds no/],
    [[scratchFolder()], /is not a .*book/],
    [['serve', writeFiles({ 'book.opf': '<package>' })], /^book\.opf is damaged/],
    [
      ['timeline', writeFiles({ ...book.files, 's1.smil': '', 's2.smil': '' })],
      /^s1\.smil is damaged: it is empty/,
    ],
    [['timeline', folder, '--on', 'notes'], /no skippable structure "notes"\. It has: pagenum, note\./],
    [['export', folder], /required option '-o/],
    [['export', folder, '-o', out, '--speed', 'fast'], /Give a number from 0\.33 to 4/],
    [['export', folder, '-o', out, '--from', 's2.smil#e', '--to', 's1.smil#a'], /comes before/],
    [['export', folder, '-o', join(out, 'deeper.wav')], /deeper\.wav cannot be written: there is no such/],
    [['export', folder, '-o', folder], /cannot be written: it is not a file/],
  ])('case %#', (args, message) => {
    const { status, stdout, stderr } = bellis(args);
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/^\s+at /m);
  });
});

test('text from a book cannot control the terminal', async () => {
  const hostile = writeFiles((await toneBook([phrase('a')], { title: 'a&#27;[2Jb\u009bc' })).files);
  expect(bellis(['info', hostile]).stdout).toContain('a\ufffd[2Jb\ufffdc');
  expect(bellis(['info', hostile, '--json']).stdout).toContain('a\\u001b[2Jb\\u009bc');
});
