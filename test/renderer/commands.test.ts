import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { commands } from '../../renderer/start.ts';
import { keyName } from '../../renderer/ui/key-names.ts';
import { keyReference } from '../../scripts/key-reference.js';
import { CHAPTERS } from '../../scripts/welcome/script.js';
import { ROOT } from '../support/folders.ts';

const COMMANDS = commands.all;
const keys = COMMANDS.flatMap(({ chord, secondChord, plainKey }) =>
  [chord ?? [], secondChord ?? [], plainKey ?? []].flat(),
);

test('no two commands share a key, and none takes a key that screen readers use', () => {
  expect(new Set(keys).size).toBe(keys.length);
  expect(
    keys.filter((key) => /Ctrl\+Alt|Alt\+Shift|Alt\+(Up|Down)|Ctrl\+Shift\+(Left|Right|K)$/.test(key)),
  ).toEqual([]);
  expect(COMMANDS.filter(({ chord, plainKey }) => plainKey && !chord)).toEqual([]);
});

test('a chord that JAWS or macOS keeps has a second one', () => {
  const kept = ['F3', 'Shift+F3', 'F8', 'Ctrl+F', 'Ctrl+Shift+3', 'Ctrl+Shift+4', 'Ctrl+Shift+5'];
  const lost = COMMANDS.filter(({ chord, secondChord }) => kept.includes(secondChord ?? chord));
  expect(lost.map(({ id }) => id)).toEqual([]);
});

test('the ids of release 1, under which readers have stored their own keys, are all still there', () => {
  const ids = readFileSync(join(ROOT, 'test', 'stored', 'command-ids.txt'), 'utf8')
    .trim()
    .split(/\s+/);
  expect(COMMANDS.map(({ id }) => id)).toEqual(expect.arrayContaining(ids));
});

test.each([
  [{ key: 'é', code: 'Digit2', ctrlKey: true }, false, 'Ctrl+2'],
  [{ key: '%', code: 'Digit5', ctrlKey: true, shiftKey: true }, false, 'Ctrl+Shift+5'],
  [{ key: 'щ', code: 'KeyO', ctrlKey: true }, false, 'Ctrl+O'],
  [{ key: 'o', code: 'KeyS', ctrlKey: true }, false, 'Ctrl+O'],
  [{ key: '2', code: 'Digit2', metaKey: true }, true, 'Ctrl+2'],
  [{ key: 'ArrowLeft', code: 'ArrowLeft' }, false, 'Left'],
])('%j is named whatever the layout', (press, isMac, name) => {
  expect(keyName(press, isMac)).toBe(name);
});

test('the welcome book is made from its script, and teaches only keys that exist', () => {
  const text = readFileSync(join(ROOT, 'assets', 'welcome', 'welcome.xml'), 'utf8');
  const sentences = CHAPTERS.flatMap(({ paragraphs }) => paragraphs.flat());
  expect([...text.matchAll(/<sent [^>]*>(.*?)</g)].map((match) => match[1])).toEqual(sentences);
  expect(keys).toEqual(expect.arrayContaining(sentences.join(' ').match(/(Ctrl|Shift)\+[\w+]+|\bF\d+/g)));
});

test('the key reference is that of the command table', () => {
  const unpadded = (page: string) => page.replace(/([ -])\1+/g, '$1');
  expect(unpadded(readFileSync(join(ROOT, 'docs', 'keys.md'), 'utf8'))).toBe(
    unpadded(keyReference(commands)),
  );
});

test('the manual names only keys that exist', () => {
  const pages = ['reading', 'marks', 'accessibility', 'checking', '../README'].map((page) =>
    readFileSync(join(ROOT, 'docs', `${page}.md`), 'utf8'),
  );
  const named = pages
    .join(' ')
    .replace(/NVDA\+\S+/g, '')
    .match(/((Ctrl|Shift|Alt)\+)+([A-Z]\w*|\d)|\bF\d+/g);
  // The menu bar, copying and selecting have keys that are no commands.
  const others = ['F10', 'Ctrl+C', 'Ctrl+Shift+Right'];
  expect(named.filter((key) => ![...keys, ...others].includes(key))).toEqual([]);
});
