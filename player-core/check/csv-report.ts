import { withoutControls } from '../book/text-document.ts';
import { countOf, SEVERITIES } from './check-result.ts';
import { type CheckedBook, partialText, type ReportStamp } from './html-report.ts';
import {
  actionText,
  comparisonText,
  firstToMend,
  missingText,
  playsText,
  reasonText,
  secondsMissing,
} from './overview.ts';
import { namesakesText } from './shared-identifiers.ts';

const HEADER = [
  'Title',
  'Path',
  'Identifier',
  'Format',
  'Plays',
  'Seconds of audio',
  'Seconds missing',
  'Errors',
  'Warnings',
  'Notes',
  'Mend first',
  'Checked',
  'Bellis',
  'Verdict',
  'Reason',
  'Audio missing',
  'Narration compared',
  'Shares its identifier with',
  'Report',
];

/** A header and a row for each book, by RFC 4180. The byte order mark makes Excel take it for UTF-8. */
export function writeCsv(books: readonly CheckedBook[], stamp: ReportStamp): string {
  const partial = partialText(books, stamp);
  const rows = books.map((checked) => {
    const { title, book, overview, findings } = checked;
    const missing = secondsMissing(checked);
    return [
      title,
      book,
      overview?.uid ?? '',
      overview?.format ?? '',
      playsText(checked),
      // A number that is not known is left empty, and the least loss is not rounded to none.
      overview?.isLengthKnown ? Math.round(overview.seconds) : '',
      missing === null ? '' : Math.max(Math.sign(missing), Math.round(missing)),
      ...SEVERITIES.map((severity) => countOf(findings, severity)),
      firstToMend(checked)?.message ?? '',
      stamp.date,
      stamp.version,
      actionText(checked),
      reasonText(checked),
      missingText(checked),
      comparisonText(checked),
      namesakesText(checked, books),
      partial ?? 'Complete',
    ];
  });
  // With no book done, a row is still needed to say that the check was cancelled.
  if (partial && rows.length === 0) rows.push(HEADER.map((name) => (name === 'Report' ? partial : '')));
  return `\ufeff${[HEADER, ...rows].map((row) => `${row.map(cellOf).join(',')}\r\n`).join('')}`;
}

/** A spreadsheet would run text that starts like a formula, also after a semicolon where that divides cells. An apostrophe keeps it text. */
function cellOf(value: string | number): string {
  const text = withoutControls(String(value))
    .replace(/\s+/g, ' ')
    .replace(/(^|;)(?= ?[=+\-@＝＋－＠])/g, "$1'");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
