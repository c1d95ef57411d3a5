import { countOf, grouped, placeText } from '../../player-core/check/check-result.ts';
import { type CheckedBook, floodText, tally } from '../../player-core/check/html-report.ts';
import {
  clauseText,
  firstToMend,
  missingText,
  playsText,
  worstFirst,
} from '../../player-core/check/overview.ts';
import { RULES } from '../../player-core/check/rules.ts';

/** One book in the output of `--json`. */
export function asJson({ book, title, findings }: CheckedBook): object {
  return { book, title, findings };
}

export function describe(checked: CheckedBook): string {
  const { book, title, findings, overview } = checked;
  const lines = grouped(findings).flatMap(([id, group]) => [
    `\n  ${RULES[id].severity} ${id} (${clauseText(id, overview?.format)})`,
    ...group.map((one) => `    ${placeText(one)}  ${one.message.replace(/\s+/g, ' ')}${floodText(one)}`),
  ]);
  return [
    title === book ? book : `${title} (${book})`,
    ...lines,
    `\n  ${verdict(checked)}`,
    `  ${tally(findings)}.\n`,
  ].join('\n');
}

export function summary(books: readonly CheckedBook[]): string {
  const faulty = books.filter(({ findings }) => countOf(findings, 'error') > 0).length;
  const lines = worstFirst(books).map((one) => `  ${one.book}: ${tally(one.findings)}\n    ${verdict(one)}`);
  return [`Books checked: ${books.length}. With errors: ${faulty}.`, ...lines].join('\n');
}

function verdict(book: CheckedBook): string {
  const first = firstToMend(book)?.message.replace(/\s+/g, ' ');
  return `Plays: ${playsText(book)}. Missing: ${missingText(book)}.${first ? ` Mend first: ${first}` : ''}`;
}
