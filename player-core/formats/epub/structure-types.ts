import type { Skippable } from '../../book/book.ts';
import { addSkippables } from '../../book/book.ts';
import { semanticsOf } from '../markup/html-text.ts';
import { impliedSkippable } from '../smil/custom-test.ts';
import type { TraitReader } from '../smil/read-smil.ts';

/** The terms that Media Overlays names as skippable, with the kinds of Z39.86 §8.4.4 that they match. */
const SKIPPABLE: ReadonlyMap<string, string | undefined> = new Map([
  ['pagebreak', 'PAGE_NUMBER'],
  ['footnote', 'NOTE'],
  ['noteref', 'NOTE_REFERENCE'],
  ['sidebar', 'OPTIONAL_SIDEBAR'],
  ['annotation', 'ANNOTATION'],
  ['prodnote', 'OPTIONAL_PRODUCER_NOTE'],
  ['linenum', 'LINE_NUMBER'],
  ...['endnote', 'rearnote', 'note', 'marginalia', 'practice', 'help'].map(
    (term) => [term, undefined] as const,
  ),
]);

const ESCAPABLE = new Set(['table', 'list', 'figure', 'aside', 'glossary', 'sidebar', 'rearnote']);
const PARTS: ReadonlyMap<string, string> = new Map([
  ['table-row', 'tr'],
  ['table-cell', 'td'],
  ['list-item', 'li'],
]);

/** Reads `epub:type`. Each skippable kind that it meets is added to the book's. */
export function structureTypes(known: Skippable[]): TraitReader {
  return ({ attributes }) => {
    const terms = semanticsOf(attributes);
    const skippable = terms.find((term) => SKIPPABLE.has(term));
    const escapable = terms.find((term) => ESCAPABLE.has(term));
    if (skippable) addSkippables(known, [impliedSkippable(skippable, SKIPPABLE.get(skippable))]);
    const role = escapable ?? skippable ?? terms.map((term) => PARTS.get(term)).find(Boolean);
    return { skippable, role, escapable: escapable !== undefined };
  };
}
