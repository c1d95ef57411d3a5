import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { IntlMessageFormat } from 'intl-messageformat';
import { expect, test } from 'vitest';
import { BookError } from '../../player-core/book/book-error.ts';
import catalogue from '../../renderer/language/catalogue.json';
import { retell } from '../../renderer/language/retell.ts';
import { chooseLanguage, t } from '../../renderer/language/wording.ts';
import { spokenTime } from '../../renderer/model/spoken-time.ts';
import { ROOT } from '../support/folders.ts';

const sourcesIn = (folder: string) =>
  readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.ts'))
    .map((path) => readFileSync(join(ROOT, folder, path), 'utf8'))
    .join('');

test('every text is in every language, with the same blanks', () => {
  const blanks = (message: string, language: string) =>
    new IntlMessageFormat(message, language, undefined, { ignoreTag: true })
      .getAst()
      .flatMap(({ type, value }) => (type === 0 ? [] : value))
      .sort();
  for (const [english, translations] of Object.entries(catalogue)) {
    expect(Object.keys(translations)).toEqual(['fr', 'es', 'de', 'ar']);
    for (const [language, message] of Object.entries(translations))
      expect(blanks(message, language), message).toEqual(blanks(english, 'en'));
  }
});

test('the catalogue has no dead text, and no view has words of its own', () => {
  const all = ['renderer', 'player-core', 'main'].map(sourcesIn).join('');
  expect(
    Object.keys(catalogue).filter((text) => !all.includes(`'${text}'`) && !all.includes(`  ${text}: [`)),
  ).toEqual([]);
  expect(
    sourcesIn('renderer').match(/(aria-label|placeholder|title)="\p{L}+|>\p{Lu}\p{Ll}+[^<>$\n;(]*<\//gu),
  ).toBeNull();
});

test('plurals, times and errors follow the first language that is there', () => {
  chooseLanguage(['sw', 'ar-EG']);
  expect(t('{count, plural, one {# book} other {# books}}', { count: 2 })).toBe('كتابان');
  chooseLanguage(['de-AT']);
  expect(spokenTime(3720)).toBe('1 Stunde 2 Minuten');
  expect(retell(BookError.damaged('a {b}.smil', 'it is empty'))).toBe(
    'a {b}.smil ist beschädigt: die Datei ist leer.',
  );
  chooseLanguage(['sw']);
  expect(t('Play')).toBe('Play');
});
