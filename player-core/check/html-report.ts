import { escapeUTF8 } from 'entities/escape';
import { formatClock } from '../book/clock-value.ts';
import { withoutControls } from '../book/text-document.ts';
import type { CheckFinding, CheckResult, Loudness } from './check-result.ts';
import { countOf, grouped, placeText, SEVERITIES } from './check-result.ts';
import { clauseText, firstToMend, howItPlays, missingText, playsText, worstFirst } from './overview.ts';
import { RULES } from './rules.ts';

export interface CheckedBook extends CheckResult {
  /** As the librarian named it. */
  readonly book: string;
}

/** When the check was made, as in 2025-01-31, and by which version of Bellis. */
export interface ReportStamp {
  readonly date: string;
  readonly version: string;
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
.summary :is(td:nth-child(2), td:nth-child(3)) { white-space: nowrap }
.summary th[scope=row] { width: 32% }
small { display: block; font-weight: normal }
.error { color: light-dark(#8c1600, #ffb4a1) }
figure { margin: 1.5rem 0 }
svg { width: 100%; font-size: 13px; fill: currentColor }
svg line { stroke: #8886 }
svg path { fill: none; stroke: light-dark(#1d5143, #9fdcc3); stroke-width: 2 }`;

const TITLE = '<title>Talking book check</title>';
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
  return start.includes(TITLE);
}

/** One file, with no script and nothing to fetch. */
export function writeReport(books: readonly CheckedBook[], { date, version }: ReportStamp): string {
  const rows = worstFirst(books).map((checked) => {
    const { title, book, overview, findings } = checked;
    const link = `<a href="#book-${books.indexOf(checked)}" dir="auto">${escaped(title)}</a>`;
    const which = [book, overview?.uid]
      .map((name) => (name && name !== title ? `<small>${escaped(name)}</small>` : ''))
      .join('');
    const cells = [
      missingText(checked),
      firstToMend(checked)?.message ?? 'Nothing',
      ...SEVERITIES.map((severity) => String(countOf(findings, severity))),
    ];
    const plays = `<td${howItPlays(checked) === 'yes' ? '' : ' class="error"'}><strong>${playsText(checked)}</strong></td>`;
    return `<tr><th scope="row">${link}${which}</th>${plays}${cells.map((cell) => `<td>${escaped(cell)}</td>`).join('')}</tr>`;
  });
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
${TITLE}
<style>${STYLE}</style>
<main>
<h1>Talking book check</h1>
<p>Checked on ${escaped(date)} by Bellis ${escaped(version)}. The books that have lost most come first.</p>
${table(['Book', 'Plays', 'Audio missing', 'Mend first', 'Errors', 'Warnings', 'Notes'], rows, 'summary')}
${books.map(bookSection).join('\n')}
</main>
</html>
`;
}

function table(headings: readonly string[], rows: readonly string[], kind = ''): string {
  const head = headings.map((heading) => `<th scope="col">${heading}</th>`).join('');
  return `<table class="${kind}"><thead><tr>${head}</tr></thead><tbody>\n${rows.join('\n')}\n</tbody></table>`;
}

function bookSection({ book, title, findings, loudness, overview }: CheckedBook, index: number): string {
  const groups = grouped(findings).map(([id, group]) => {
    const { severity, demand } = RULES[id];
    const rows = group.map(
      (one) =>
        `<tr><td>${escaped(placeText(one))}</td><td>${escaped(one.message + floodText(one))}</td></tr>`,
    );
    return `<h3 class="${severity}">${severity.charAt(0).toUpperCase()}${severity.slice(1)}: ${id} (${countOf(group)})</h3>
<p>Expected: ${escaped(demand)} (${clauseText(id, overview?.format)}).</p>${table(['Where', 'What'], rows, 'findings')}`;
  });
  return `<h2 id="book-${index}" dir="auto">${escaped(title)}</h2>
<p>${escaped(book)}<br><strong>${tally(findings)}.</strong></p>
${loudness.length > 0 ? plot(loudness) : '<p>No narration was listened to.</p>'}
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
