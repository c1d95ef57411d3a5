import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { IntlMessageFormat } from 'intl-messageformat';
import { expect, test } from 'vitest';
import { BookError } from '../../player-core/book/book-error.ts';
import { ERROR_STRINGS } from '../../renderer/base/error-strings.ts';
import { COMMON_STRINGS } from '../../renderer/base/strings.ts';
import { chooseLanguage, spokenTime, translateError } from '../../renderer/base/translation.ts';
import { ROOT } from '../support/folders.ts';
import { messageCodes } from '../support/message-codes.js';

const filesIn = (folder: string) =>
  readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.ts'))
    .map((path) => join(folder, path));
const sourcesIn = (folder: string) =>
  filesIn(folder)
    .filter((path) => !path.endsWith('strings.ts'))
    .map((path) => readFileSync(join(ROOT, path), 'utf8'))
    .join('');

const catalogues = [['renderer', COMMON_STRINGS]];
for (const path of filesIn('renderer').filter(
  (file) => /(?<!base).strings\.ts$/.test(file) && !/error-/.test(file),
))
  catalogues.push([dirname(path), (await import(join(ROOT, path))).t.strings]);

test('every text is in every language, with the same blanks', () => {
  const blanks = (message: string, language: string) =>
    new IntlMessageFormat(message, language, undefined, { ignoreTag: true })
      .getAst()
      .flatMap(({ type, value }) => (type === 0 ? [] : value))
      .sort();
  const all = Object.assign({}, ERROR_STRINGS, ...catalogues.map(([, strings]) => strings));
  expect(Object.keys(all).length).toBeGreaterThan(500);
  for (const [english, translations] of Object.entries(all)) {
    expect(Object.keys(translations)).toEqual(['fr', 'es', 'de', 'ar']);
    for (const [language, message] of Object.entries(translations))
      expect(blanks(message, language), message).toEqual(blanks(english, 'en'));
  }
});

test('no folder has a dead text, and no view has words of its own', () => {
  for (const [folder, strings] of catalogues) {
    const source =
      sourcesIn(folder) + readFileSync(join(ROOT, 'player-core', 'playback', 'player-command.ts'), 'utf8');
    expect(
      Object.keys(strings).filter((text) => !source.includes(`'${text}'`)),
      folder,
    ).toEqual([]);
  }
  expect(
    sourcesIn('renderer').match(/(aria-label|placeholder|title)="\p{L}+|>\p{Lu}\p{Ll}+[^<>$\n;(]*<\//gu),
  ).toBeNull();
});

test('every message of the core, the host and the workers is translated, and none is built from pieces', () => {
  const { codes, pieced } = messageCodes();
  expect([Object.keys(ERROR_STRINGS).sort(), pieced]).toEqual([codes, []]);
  expect(
    ['files', 'host', 'marks', 'store'].map((folder) => sourcesIn(`main/${folder}`)).join(''),
  ).not.toContain('new Error(');
});

test('plurals, times and errors follow the first language that is there', async () => {
  const { t } = await import('../../renderer/features/shelf/strings.ts');
  chooseLanguage(['sw', 'ar-EG']);
  expect(t('{count, plural, one {# book} other {# books}}', { count: 2 })).toBe('كتابان');
  chooseLanguage(['de-AT']);
  expect(spokenTime(3720)).toBe('1 Stunde 2 Minuten');
  expect(translateError(BookError.damaged('a {b}.smil', 'it is empty'))).toBe(
    'a {b}.smil ist beschädigt: die Datei ist leer.',
  );
  chooseLanguage(['sw']);
  expect(t('Play')).toBe('Play');
});
