import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { IntlMessageFormat } from 'intl-messageformat';
import { expect, test } from 'vitest';
import { BookError } from '../../player-core/book/book-error.ts';
import { COMMON_STRINGS } from '../../renderer/base/strings.ts';
import {
  bestLanguage,
  chooseLanguage,
  languageNames,
  spokenTime,
  translateError,
  translateMessage,
  writingDirection,
} from '../../renderer/base/translation.ts';
import { readCatalogue } from '../../scripts/po-files.js';
import { wordsInSource } from '../../scripts/words-in-source.js';
import { ROOT, scratchFolder } from '../support/folders.ts';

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
for (const path of filesIn('renderer').filter((file) => /(?<!base).strings\.ts$/.test(file)))
  catalogues.push([dirname(path), (await import(join(ROOT, path))).t.strings]);

const { texts, codes, pieced } = wordsInSource();
const locales = readdirSync(join(ROOT, 'locales')).map((name) => name.replace('.po', ''));

test('each file of translations is a language that the reader can choose', () => {
  expect(locales).toEqual(expect.arrayContaining(['ar', 'de', 'es', 'fr']));
  const names = Object.fromEntries(languageNames());
  expect(Object.keys(names)).toEqual(['en', ...locales]);
  expect(names).toMatchObject({ en: 'English', fr: 'Français', es: 'Español', de: 'Deutsch', ar: 'العربية' });
  expect(['ar', 'he', 'fa-IR', 'ur', 'fr', 'pt-BR'].map((tag) => writingDirection(tag)).join()).toBe(
    'rtl,rtl,rtl,rtl,ltr,ltr',
  );
});

test.each(locales)(
  'every text and message is in %s.po, with the same blanks, and nothing else is',
  (locale) => {
    const blanks = (message: string, language: string) =>
      new IntlMessageFormat(message, language, undefined, { ignoreTag: true })
        .getAst()
        .flatMap(({ type, value }) => (type === 0 ? [] : value))
        .sort();
    const catalogue = readCatalogue(join(ROOT, 'locales', `${locale}.po`));
    expect(new Set(texts.keys())).toEqual(new Set(catalogues.flatMap(([, strings]) => strings)));
    expect(texts.size).toBeGreaterThan(500);
    expect(Object.keys(catalogue.texts).sort()).toEqual([...texts.keys()].sort());
    expect(Object.keys(catalogue.messages).sort()).toEqual([...codes.keys()].sort());
    for (const [english, message] of [catalogue.texts, catalogue.messages].flatMap(Object.entries))
      expect(blanks(message, locale), message).toEqual(blanks(english, 'en'));
  },
);

test('an empty or fuzzy translation is left out, and a broken file is named', () => {
  const file = join(scratchFolder(), 'sw.po');
  writeFileSync(
    file,
    'msgid "Play"\nmsgstr "Cheza"\n\n#, fuzzy\nmsgid "Close"\nmsgstr "Funga"\n\nmsgid "Open"\nmsgstr ""\n',
  );
  expect(readCatalogue(file)).toEqual({ texts: { Play: 'Cheza' }, messages: {} });
  writeFileSync(file, 'msgid "Play"\nmsgstring "Cheza"\n');
  expect(() => readCatalogue(file)).toThrow('sw.po is not a sound PO file');
});

test('a language of one region is taken for that region first, and for the others after it', () => {
  const atHand = ['en', 'pt', 'pt-BR', 'zh-TW'];
  const wishes = [['pt-br'], ['pt-PT'], ['sw', 'zh'], ['sw']];
  expect(wishes.map((wanted) => bestLanguage(wanted, atHand))).toEqual(['pt-BR', 'pt', 'zh-TW', 'en']);
});

test('no folder has a dead text, and no view has words of its own', () => {
  for (const [folder, strings] of catalogues) {
    const source =
      sourcesIn(folder) + readFileSync(join(ROOT, 'player-core', 'playback', 'player-command.ts'), 'utf8');
    expect(
      strings.filter((text) => !source.includes(`'${text}'`)),
      folder,
    ).toEqual([]);
  }
  expect(
    sourcesIn('renderer').match(/(aria-label|placeholder|title)="\p{L}+|>\p{Lu}\p{Ll}+[^<>$\n;(]*<\//gu),
  ).toBeNull();
});

test('no message of the core, the host or the workers is built from pieces', () => {
  expect(pieced).toEqual([]);
  expect(
    ['files', 'host', 'marks', 'store'].map((folder) => sourcesIn(`main/${folder}`)).join(''),
  ).not.toContain('new Error(');
});

test('plurals, times and errors follow the first language that is there', async () => {
  const { t } = await import('../../renderer/features/shelf/strings.ts');
  await chooseLanguage(['sw', 'ar-EG']);
  expect(t('{count, plural, one {# book} other {# books}}', { count: 2 })).toBe('كتابان');
  await chooseLanguage(['de-AT']);
  expect(spokenTime(3720)).toBe('1 Stunde 2 Minuten');
  expect(translateError(BookError.damaged('a {b}.smil', 'it is empty'))).toBe(
    'a {b}.smil ist beschädigt: die Datei ist leer.',
  );
  expect([t('Note'), translateMessage({ code: 'Note' }), translateMessage({ code: 'toString' })]).toEqual([
    'Notiz',
    'Anmerkung',
    'toString',
  ]);
  await Promise.all([chooseLanguage(['fr']), chooseLanguage(['sw'])]);
  expect(t('Play')).toBe('Play');
});
