import { withoutControls } from '../book/text-document.ts';
import { countOf, SEVERITIES } from './check-result.ts';
import type { CheckedBook, ReportStamp } from './html-report.ts';
import { firstToMend, playsText } from './overview.ts';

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
];

/** A header and a row for each book, by RFC 4180. The byte order mark makes Excel take it for UTF-8. */
export function writeCsv(books: readonly CheckedBook[], { date, version }: ReportStamp): string {
  const rows = books.map((checked) => {
    const { title, book, overview, findings } = checked;
    const times = [overview?.seconds, overview?.missing].map((time) =>
      time === undefined ? '' : Math.round(time),
    );
    const counts = SEVERITIES.map((severity) => countOf(findings, severity));
    return [
      title,
      book,
      overview?.uid ?? '',
      overview?.format ?? '',
      playsText(checked),
      ...times,
      ...counts,
      firstToMend(checked)?.message ?? '',
      date,
      version,
    ];
  });
  return `\ufeff${[HEADER, ...rows].map((row) => `${row.map(cellOf).join(',')}\r\n`).join('')}`;
}

/** A spreadsheet would run text that starts like a formula, also after a semicolon where that divides cells. An apostrophe keeps it text. */
function cellOf(value: string | number): string {
  const text = withoutControls(String(value))
    .replace(/\s+/g, ' ')
    .replace(/(^|;)(?= ?[=+\-@＝＋－＠])/g, "$1'");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
