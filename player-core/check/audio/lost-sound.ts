import type { Seconds } from '../../book/position.ts';
import { NEVER_SPEECH, SILENCE_DB, STEP } from './levels.ts';

/** A stretch of one audio file. */
export interface Stretch {
  readonly begin: Seconds;
  readonly end: Seconds;
}

/** No narrator pauses this long: between two sounds, and before the first or after the last sound of a file that is mostly speech. */
const LONGEST_PAUSE: Seconds = 10;
const LONGEST_PAUSE_AT_EDGE: Seconds = 30;
/** Producers put in shorter silent phrases as pauses, and a clip that is a little early may miss its word. */
const SHORTEST_SILENT_PHRASE: Seconds = 2;
/** A shorter file that is all silent is a placeholder for a pause. */
const SHORTEST_SILENCE: Seconds = 1;
/** Holes with no more sound than this between them are one. */
const SAME_HOLE: Seconds = 0.5;

/** The stretches of a file in which no step is above a level. */
function quietStretches(levels: Int8Array, loudest: number, shortest: Seconds): Stretch[] {
  const stretches: Stretch[] = [];
  let start = 0;
  for (let step = 0; step <= levels.length; step++) {
    if (step < levels.length && (levels[step] as number) <= loudest) continue;
    if (step > start && (step - start) * STEP >= shortest)
      stretches.push({ begin: start * STEP, end: step * STEP });
    start = step + 1;
  }
  return stretches;
}

/** A silence in a file, long enough that it may stand where speech should be. */
export interface Silence extends Stretch {
  readonly isWholeFile: boolean;
  /** It is too long to be a pause. */
  readonly isNoPause: boolean;
}

export function silencesIn(levels: Int8Array): Silence[] {
  const fileEnd = levels.length * STEP;
  const stretches = quietStretches(levels, NEVER_SPEECH, SHORTEST_SILENCE);
  const isMostlySilent = 2 * stretches.reduce((sum, { begin, end }) => sum + end - begin, 0) > fileEnd;
  return stretches.map(({ begin, end }) => {
    const isAtEdge = begin === 0 || end === fileEnd;
    const isWholeFile = begin === 0 && end === fileEnd;
    const longest = isAtEdge && !isMostlySilent ? LONGEST_PAUSE_AT_EDGE : LONGEST_PAUSE;
    // The levels leave out the last part of a step, and a clip may end a little after its file.
    return { begin, end: end === fileEnd ? Infinity : end, isWholeFile, isNoPause: end - begin > longest };
  });
}

/** Whether a clip is all inside a silence, and long enough that it should hold speech. */
export function isSilentClip({ begin, end }: Stretch, silences: readonly Silence[]): boolean {
  return (
    end - begin >= SHORTEST_SILENT_PHRASE &&
    silences.some((silence) => silence.begin <= begin + STEP && silence.end >= end - STEP)
  );
}

export function overlapOf(one: Stretch, other: Stretch): Stretch | undefined {
  const begin = Math.max(one.begin, other.begin);
  const end = Math.min(one.end, other.end);
  return end > begin ? { begin, end } : undefined;
}

/** The parts of a stretch that lie in none of the others. */
export function without(stretch: Stretch, others: readonly Stretch[]): Stretch[] {
  let parts = [stretch];
  for (const other of others) {
    parts = parts.flatMap((part) => [
      { begin: part.begin, end: Math.min(part.end, other.begin) },
      { begin: Math.max(part.begin, other.end), end: part.end },
    ]);
    parts = parts.filter(({ begin, end }) => end > begin);
  }
  return parts;
}

/**
 * A decoder tells only roughly where it met damage, and leaves zeros there. So the hole is the longest run of zeros
 * that reaches into each such stretch. A stretch with none gives a hole of no length.
 */
export function holesNear(reports: readonly Stretch[], levels: Int8Array): Stretch[] {
  const zeros = reports.length > 0 ? quietStretches(levels, SILENCE_DB, 0) : [];
  const holes = reports.map((report) => {
    const near = zeros.filter((run) => overlapOf(run, report));
    const [longest] = near.sort((one, other) => other.end - other.begin - (one.end - one.begin));
    return longest ?? { begin: report.begin, end: report.begin };
  });
  const joined: Stretch[] = [];
  for (const hole of holes.sort((one, other) => one.begin - other.begin)) {
    const last = joined.at(-1);
    if (last && hole.begin - last.end <= SAME_HOLE)
      joined[joined.length - 1] = { begin: last.begin, end: Math.max(last.end, hole.end) };
    else joined.push(hole);
  }
  return joined;
}
