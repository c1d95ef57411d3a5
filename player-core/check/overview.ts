import { AudioLibrary } from '../audio/audio-library.ts';
import type { Book } from '../book/book.ts';
import { asBookError } from '../book/book-error.ts';
import { formatClock } from '../book/clock-value.ts';
import type { Seconds } from '../book/position.ts';
import { Timeline } from '../playback/timeline.ts';
import { type CheckFinding, type CheckResult, countOf, grouped, type Overview } from './check-result.ts';
import { RULES, type RuleId } from './rules.ts';

/** What a librarian wants to know first: whether a book plays, how much of it is missing, and what to mend. */

/** A clip that ends less than this after its file has lost nothing. */
const OVERRUN: Seconds = 0.5;

/** What costs the reader content comes first, then what costs them their way, and then the rest. */
const MOST_HARMFUL =
  /^(book-unreadable|file-missing|well-formed|file-content|audio-|clip-|narration-|link$|spine$)/;

/** Reads every section as the player would. */
export async function overviewOf(book: Book): Promise<Overview> {
  const { uid, format, statedDuration = 0, obstacle } = book.metadata;
  const [timeline, audio] = [new Timeline(book), new AudioLibrary(book.files)];
  const lengths = new Map<string, { rough: Seconds; exact?: Seconds }>();
  const lengthOf = async (src: string, wanted: Seconds): Promise<Seconds> => {
    const known = lengths.get(src);
    if (known && (known.exact !== undefined || known.rough + OVERRUN >= wanted))
      return known.exact ?? Infinity;
    const file = await audio.open(src).catch((error: unknown) => asBookError(error) && undefined);
    const rough = file && !file.undecodable ? file.roughLength / file.sampleRate : 0;
    const exact =
      !file || rough === 0
        ? 0
        : rough + OVERRUN >= wanted
          ? undefined
          : (await file.length().catch(() => 0)) / file.sampleRate;
    lengths.set(src, exact === undefined ? { rough } : { rough, exact });
    return exact ?? Infinity;
  };
  let [stated, playable, phrases, lostSections] = [0, 0, 0, 0];
  for (const index of book.spine.keys()) {
    const section = await timeline.section(index);
    lostSections += Number(section.problem !== undefined);
    phrases += section.phrases.length;
    for (const { src, begin, end } of section.phrases.flatMap(({ clips }) => clips)) {
      const length = await lengthOf(src, end ?? Infinity);
      const there = Math.max(
        0,
        Math.min(end ?? length, length + (end === null || length === 0 ? 0 : OVERRUN)) - begin,
      );
      [stated, playable] = [stated + Math.max(there, (end ?? 0) - begin), playable + there];
    }
  }
  // A file that is gone does not say how long it was, unless its clips do.
  const hasUnknownLoss =
    lostSections > 0 || ([...lengths.values()].some(({ exact }) => exact === 0) && stated === playable);
  const seconds = hasUnknownLoss ? Math.max(stated, statedDuration) : stated;
  const isSilent = obstacle !== undefined || phrases === 0 || (lengths.size > 0 && playable === 0);
  const missing = isSilent ? seconds : seconds - playable;
  return {
    uid,
    format,
    seconds,
    missing,
    plays: isSilent ? 'no' : hasUnknownLoss || missing >= 1 ? 'partly' : 'yes',
  };
}

/** A damaged file may have lost audio that no clip tells of. */
export function howItPlays({ overview, findings }: CheckResult): Overview['plays'] {
  const isDamaged = findings.some(({ rule }) => rule === 'audio-damaged');
  return overview?.plays === 'yes' && isDamaged ? 'partly' : (overview?.plays ?? 'no');
}

export const playsText = (result: CheckResult): string =>
  ({ yes: 'Yes', partly: 'In part', no: 'No' })[howItPlays(result)];

export function missingText(result: CheckResult): string {
  if (!result.overview) return 'Not known';
  const { missing, seconds } = result.overview;
  if (missing < 1) return howItPlays(result) === 'yes' ? 'Nothing' : 'Not known';
  return `${formatClock(missing)} of ${formatClock(seconds)} (${Math.max(1, Math.round((100 * missing) / seconds))}%)`;
}

/** The error that costs the reader most. With none, a warning that costs them anything. */
export function firstToMend({ findings }: CheckResult): CheckFinding | undefined {
  const order = (id: RuleId): number => ['book-unreadable', 'file-missing', 'well-formed'].indexOf(id) >>> 0;
  // A player has no need of the master SMIL file of DAISY 2.02.
  const needed = findings.filter(({ file }) => !/master\.smil$/i.test(file));
  const groups = grouped(countOf(needed, 'error') > 0 ? needed : findings).filter(
    ([id]) => RULES[id].severity === 'error' || (RULES[id].severity === 'warning' && MOST_HARMFUL.test(id)),
  );
  const harmful = groups
    .filter(([id]) => MOST_HARMFUL.test(id) && RULES[id].severity === 'error')
    .sort(([one], [other]) => order(one) - order(other));
  return (harmful[0] ?? groups[0])?.[1][0];
}

/** Books that do not play come first, then those that have lost most, then those with most errors. */
export function worstFirst<Checked extends CheckResult>(books: readonly Checked[]): Checked[] {
  const loss = (result: CheckResult): number => {
    const { missing = 0, seconds = 0 } = result.overview ?? {};
    return { no: 2, partly: Math.max(1e-6, missing / (seconds || 1)), yes: 0 }[howItPlays(result)];
  };
  return books.toSorted(
    (one, other) =>
      loss(other) - loss(one) || countOf(other.findings, 'error') - countOf(one.findings, 'error'),
  );
}

/** A clause with the name of its standard. */
export function clauseText(id: RuleId, format = ''): string {
  const { clause } = RULES[id];
  if (clause === 'DTD') return /2\.02/.test(format) ? 'the DTDs of DAISY 2.02' : 'the DTDs of Z39.86';
  return clause.startsWith('§') ? `Z39.86-2005 ${clause}` : clause;
}
