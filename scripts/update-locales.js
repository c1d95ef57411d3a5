// Brings every file in `locales` into step with the source. A language tag as the argument starts a file for that language.
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { po } from 'gettext-parser';
import { MESSAGE_CONTEXT, parsePo } from './po-files.js';
import { ROOT } from './setup.js';
import { wordsInSource } from './words-in-source.js';

const LOCALES = join(ROOT, 'locales');
const { texts, codes } = wordsInSource();

/** @param {string} tag */
function update(tag) {
  const file = join(LOCALES, `${tag}.po`);
  const before = existsSync(file) ? parsePo(file) : undefined;
  /** @type {(context: string, words: Map<string, Set<string>>) => import('gettext-parser').GetTextTranslations['translations'][string]} */
  const entriesOf = (context, words) =>
    Object.fromEntries(
      [...words].map(([msgid, files]) => {
        const { msgstr = [''], comments } = before?.translations[context]?.[msgid] ?? {};
        const reference = [...files].join('\n');
        return [msgid, { msgctxt: context, msgid, msgstr, comments: { ...comments, reference } }];
      }),
    );
  const headers = {
    'Project-Id-Version': 'Bellis',
    Language: tag,
    'MIME-Version': '1.0',
    'Content-Type': 'text/plain; charset=utf-8',
    'Content-Transfer-Encoding': '8bit',
    ...before?.headers,
  };
  const translations = { '': entriesOf('', texts), [MESSAGE_CONTEXT]: entriesOf(MESSAGE_CONTEXT, codes) };
  writeFileSync(file, po.compile({ charset: 'utf-8', headers, translations }, { foldLength: 0, sort: true }));
}

const present = readdirSync(LOCALES).filter((name) => name.endsWith('.po'));
const tags = [
  ...present.map((name) => basename(name, '.po')),
  ...Intl.getCanonicalLocales(process.argv.slice(2)),
];
for (const tag of new Set(tags)) update(tag);
