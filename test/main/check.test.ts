import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { bellis, bellisJson } from '../support/command-line.ts';
import { HAS_SHARED, NO_SHARED, ROOT, scratchFolder, sharedBook, writeFiles } from '../support/folders.ts';
import { changed, soundDaisy3, soundDaisy202 } from '../support/sound-books.ts';

const errorsOf = (book: string) =>
  bellisJson('check', book)[0].findings.filter(({ severity }) => severity === 'error');
const faulty = () => changed(soundDaisy3(), 's2.smil', '"sound"', '"&lt;script&gt;alert(1)&lt;/script&gt;"');

test('the welcome book has no error', () => {
  expect(errorsOf(join(ROOT, 'assets', 'welcome'))).toEqual([]);
});

test('the exit status tells a sound book from a faulty one, and from none', () => {
  const statuses = [writeFiles(soundDaisy3()), writeFiles(faulty()), scratchFolder()].map(
    (book) => bellis(['check', book]).status,
  );
  expect(statuses).toEqual([0, 1, 2]);
});

test('a folder of books is checked to its end, past a bad one, and nothing in it changes', () => {
  const folder = writeFiles({ 'a.zip': 'PK, and no more' });
  writeFiles(faulty(), join(folder, 'b'));
  writeFiles(soundDaisy202(), join(folder, 'c'));
  const state = () =>
    readdirSync(folder, { recursive: true }).map((name) => [
      name,
      statSync(join(folder, String(name))).mtimeMs,
    ]);
  const before = state();
  expect(bellisJson('check', folder)).toMatchObject([
    { book: join(folder, 'a.zip'), findings: [{ rule: 'book-unreadable', line: null }] },
    {
      findings: [
        {
          severity: 'error',
          rule: 'uid',
          file: 's2.smil',
          line: 4,
          message: expect.stringContaining('Use the identifier'),
        },
      ],
    },
    { findings: [] },
  ]);
  expect(bellis(['check', folder]).stdout).toContain('Books checked: 3. With errors: 2.');
  expect(state()).toEqual(before);
});

test('the report holds text from the book as text, and a plot', () => {
  const file = join(scratchFolder(), 'report.html');
  bellis(['check', writeFiles(faulty()), '--html', file]);
  const report = readFileSync(file, 'utf8');
  expect(report).toContain('&lt;script&gt;alert(1)');
  expect(report).toContain('Plot of loudness');
  expect(report).not.toMatch(/<script|\ssrc=/);
});

describe.skipIf(!HAS_SHARED)(`real books (skipped if ${NO_SHARED})`, () => {
  test('the wrong page count of d202-dontworry-invalid is found', () => {
    expect(errorsOf(sharedBook('d202-dontworry-invalid'))).toContainEqual(
      expect.objectContaining({ rule: 'page-count', file: 'ncc.html' }),
    );
  });

  test.each(['d3-are-you-ready', 'd202-mountains-skip'])('%s has no error', (name) => {
    expect(errorsOf(sharedBook(name))).toEqual([]);
  });
});
