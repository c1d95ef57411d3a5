import { readFileSync } from 'node:fs';
import { po } from 'gettext-parser';

/** The `msgctxt` of coded messages. They are kept apart, since they have no ICU syntax and may share a word with the window. */
export const MESSAGE_CONTEXT = 'message';

/**
 * The finished translations in a PO file, by their English forms. An empty or fuzzy one is left out, as gettext leaves it.
 * @param {string} file
 */
export function readCatalogue(file) {
  const { translations } = parsePo(file);
  /** @param {string} context */
  const finishedIn = (context) =>
    Object.fromEntries(
      Object.values(translations[context] ?? {})
        .filter(
          ({ msgid, msgstr, comments }) => msgid && msgstr[0] && !/\bfuzzy\b/.test(comments?.flag ?? ''),
        )
        .map(({ msgid, msgstr }) => [msgid, msgstr[0]]),
    );
  return { texts: finishedIn(''), messages: finishedIn(MESSAGE_CONTEXT) };
}

/** @param {string} file */
export function parsePo(file) {
  try {
    return po.parse(readFileSync(file), { validation: true });
  } catch (error) {
    throw new Error(`${file} is not a sound PO file: ${error instanceof Error ? error.message : error}`);
  }
}

/**
 * Lets the window import a PO file as its catalogue.
 * @type {import('vite').Plugin}
 */
export const poFiles = {
  name: 'po-files',
  load: (id) => (id.endsWith('.po') ? `export default ${JSON.stringify(readCatalogue(id))}` : undefined),
};
