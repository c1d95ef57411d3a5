import { escapeUTF8 } from 'entities/escape';
import { formatClock } from '../book/clock-value.ts';
import { withoutControls } from '../book/text-document.ts';
import type { CheckFinding, CheckResult, Comparison, Loudness } from './check-result.ts';
import { countOf, grouped, placeText, SEVERITIES, whereaboutsText } from './check-result.ts';
import {
  actionText,
  clauseText,
  firstToMend,
  missingText,
  playsText,
  reasonText,
  worstFirst,
} from './overview.ts';
import { RULES } from './rules.ts';
import { namesakesText } from './shared-identifiers.ts';
import { verdictOf } from './verdict.ts';

export interface CheckedBook extends CheckResult {
  /** As the librarian named it. */
  readonly book: string;
}

/** When the check was made, as in 2025-01-31, and by which version of Bellis. */
export interface ReportStamp {
  readonly date: string;
  readonly version: string;
  /** The check was cancelled, and was to cover this many books. */
  readonly stoppedOf?: number;
}

const STYLE = `
:root { color-scheme: light dark; font: 1.0625rem/1.5 system-ui, sans-serif; color: light-dark(#1f2422, #ecebe4); background: light-dark(#fffdf8, #191c1b) }
body { max-width: 76rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere }
a { color: light-dark(#1d5143, #9fdcc3) }
h2 { margin-top: 3rem; padding-top: 1rem; border-top: 2px solid }
h3 { margin: 1.75rem 0 0 }
h3 + p { margin: 0.25rem 0 }
table { width: 100%; border-collapse: collapse }
th, td { padding: 0.4rem 1rem 0.4rem 0; border-bottom: 1px solid #8888; text-align: left; vertical-align: top }
thead th { overflow-wrap: normal }
.findings td:first-child { width: 30% }
.summary td:nth-child(2) { width: 22% }
.summary td:is(:nth-child(3), :nth-child(4), :nth-child(n+6)) { overflow-wrap: normal }
.summary th[scope=row] { width: 22% }
.partial { padding: 0.5rem 1rem; border: 2px solid }
small { display: block; font-weight: normal }
.error, .send-back { color: light-dark(#8c1600, #ffb4a1) }
figure { margin: 1.5rem 0 }
svg { width: 100%; font-size: 13px; fill: currentColor }
svg line { stroke: #8886 }
svg path { fill: none; stroke: light-dark(#1d5143, #9fdcc3); stroke-width: 2 }`;

const TITLE = 'Talking book check';
const PARTIAL_TITLE = 'Partial talking book check';
const COMPARISONS_TOLD: Readonly<Record<Comparison, string>> = {
  'not-asked': 'The narration was not compared with the text.',
  'not-possible': 'The narration could not be compared with the text.',
  'in-part': 'Only part of the narration was compared with the text.',
  compared: 'The narration was compared with the text.',
};
const PLOT = { width: 900, height: 220, left: 56, bottom: 24, top: 10, softest: -50 };

export function tally(findings: readonly CheckFinding[]): string {
  return SEVERITIES.map((severity) => {
    const count = countOf(findings, severity);
    return `${count} ${severity}${count === 1 ? '' : 's'}`;
  }).join(', ');
}

export function floodText({ count }: CheckFinding): string {
  return count > 1 ? ` (and ${count - 1} more of this kind)` : '';
}

/** Whether a file that starts with this text is a report. */
export function isReport(start: string): boolean {
  return [TITLE, PARTIAL_TITLE].some((title) => start.includes(`<title>${title}</title>`));
}

/** What a report says of itself if its check was cancelled. */
export function partialText(books: readonly CheckedBook[], { stoppedOf }: ReportStamp): string | undefined {
  if (stoppedOf === undefined) return undefined;
  return `Partial: the check was cancelled after ${books.length} of ${stoppedOf} ${stoppedOf === 1 ? 'book' : 'books'}.`;
}

/** What a report says of a book whose identifier another one has too. */
export function sharedIdentifierText(
  checked: CheckedBook,
  books: readonly CheckedBook[],
): string | undefined {
  const others = namesakesText(checked, books);
  return others
    ? `Its identifier is also that of a book with another title or length: ${others}.`
    : undefined;
}

/** One file, with no script and nothing to fetch. */
export function writeReport(books: readonly CheckedBook[], stamp: ReportStamp): string {
  const partial = partialText(books, stamp);
  const title = partial ? PARTIAL_TITLE : TITLE;
  const rows = worstFirst(books).map((checked) => summaryRow(checked, books));
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>
<style>${STYLE}</style>
<main>
<h1>${title}</h1>
${partial ? `<p class="partial error"><strong>${partial}</strong> The others are not in this report.</p>` : ''}
<p>Checked on ${escaped(stamp.date)} by Bellis ${escaped(stamp.version)}. The books to send back come first, and then those to mend.</p>
${table(['Book', 'Verdict', 'Plays', 'Audio missing', 'Mend first', 'Errors', 'Warnings', 'Notes'], rows, 'summary')}
${books.map(bookSection).join('\n')}
</main>
</html>
`;
}

function summaryRow(checked: CheckedBook, books: readonly CheckedBook[]): string {
  const { title, book, overview, findings } = checked;
  const link = `<a href="#book-${books.indexOf(checked)}" dir="auto">${escaped(title)}</a>`;
  const names = [book, overview?.uid]
    .map((name) => (name && name !== title ? `<small>${escaped(name)}</small>` : ''))
    .join('');
  const verdict = `<td>${actionMarkup(checked)}<small>${escaped(reasonText(checked))}</small></td>`;
  const shared = sharedIdentifierText(checked, books);
  const cells = [
    playsText(checked),
    missingText(checked),
    escaped(firstToMend(checked)?.message ?? 'Nothing found') +
      (shared ? `<small>${escaped(shared)}</small>` : ''),
    ...SEVERITIES.map((severity) => countOf(findings, severity)),
  ];
  return `<tr><th scope="row">${link}${names}</th>${verdict}${cells.map((cell) => `<td>${cell}</td>`).join('')}</tr>`;
}

function actionMarkup(checked: CheckedBook): string {
  return `<strong class="${verdictOf(checked).action}">${actionText(checked)}.</strong>`;
}

function findingRow(finding: CheckFinding): string {
  const inBook = escaped(whereaboutsText(finding));
  const inFile = escaped(placeText(finding));
  const where = inBook ? `<bdi>${inBook}</bdi><small>${inFile}</small>` : inFile;
  return `<tr><td>${where}</td><td>${escaped(finding.message + floodText(finding))}</td></tr>`;
}

function table(headings: readonly string[], rows: readonly string[], kind = ''): string {
  const head = headings.map((heading) => `<th scope="col">${heading}</th>`).join('');
  return `<table class="${kind}"><thead><tr>${head}</tr></thead><tbody>\n${rows.join('\n')}\n</tbody></table>`;
}

function bookSection(checked: CheckedBook, index: number): string {
  const { book, title, findings, loudness, overview, narration } = checked;
  const groups = grouped(findings).map(([id, group]) => {
    const { severity, demand } = RULES[id];
    const rows = group.map(findingRow);
    return `<h3 class="${severity}">${severity.charAt(0).toUpperCase()}${severity.slice(1)}: ${id} (${countOf(group)})</h3>
<p>Expected: ${escaped(demand)} (${clauseText(id, overview?.format)}).</p>${table(['Where', 'What'], rows, 'findings')}`;
  });
  return `<h2 id="book-${index}" dir="auto">${escaped(title)}</h2>
<p>${escaped(book)}</p>
<p>${actionMarkup(checked)} ${escaped(reasonText(checked))}</p>
<p><strong>${tally(findings)}.</strong> ${COMPARISONS_TOLD[narration]}</p>
${loudness.length > 0 ? plot(loudness) : ''}
${groups.join('\n')}`;
}

function plot(loudness: readonly Loudness[]): string {
  const { width, height, left, bottom, top, softest } = PLOT;
  const xOf = (index: number): string => (left + ((width - left) * index) / loudness.length).toFixed(1);
  const yOf = (level: number): string =>
    (top + ((height - bottom - top) * Math.max(softest, level)) / softest).toFixed(1);
  const path = loudness
    .map(({ level }, index) => `${index ? 'L' : 'M'}${xOf(index)} ${yOf(level ?? softest)}H${xOf(index + 1)}`)
    .join('');
  const scale = [0, -10, -20, -30, -40, -50].map(
    (level) =>
      `<line x1="${left}" x2="${width}" y1="${yOf(level)}" y2="${yOf(level)}"/><text x="${left - 6}" y="${yOf(level)}" dy="4" text-anchor="end">${level} dB</text>`,
  );
  const times = [...new Set([0, 1, 2, 3, 4].map((fifth) => Math.floor((fifth * loudness.length) / 5)))].map(
    (index) => `<text x="${xOf(index)}" y="${height - 4}">${formatClock(loudness[index]?.time ?? 0)}</text>`,
  );
  const spoken = loudness
    .filter(({ level }) => level !== null)
    .sort((one, other) => (one.level ?? 0) - (other.level ?? 0));
  const at = (point: Loudness | undefined): string =>
    `${point?.level} dB at ${formatClock(point?.time ?? 0)}, in ${escaped(point?.src ?? '')}`;
  const summary =
    spoken.length > 0
      ? `It is mostly ${spoken[spoken.length >> 1]?.level} dB. The softest is ${at(spoken[0])}, and the loudest ${at(spoken.at(-1))}.`
      : 'It is silent throughout.';
  return `<figure><svg viewBox="0 0 ${width} ${height}" role="img" aria-label="Plot of loudness against time">${scale.join('')}${times.join('')}<path d="${path}"/></svg>
<figcaption>The level of speech along the book, in dB of full scale. ${summary}</figcaption></figure>`;
}

function escaped(text: string): string {
  return escapeUTF8(withoutControls(text));
}
