import { align } from './align.ts';
import { type Features, FRAME, joinFeatures, levelOf } from './features.ts';
import type { Matcher } from './matcher.ts';
import type { NarrationFault, Reading } from './reading.ts';
import { joinScripts } from './script.ts';
import { speechFramesOf } from './speech-frames.ts';

/** In frames. A boundary with this much speech on each side is heard as a cut. */
const CUT_DEPTH = 4;
/** In decibels below the speech around it. A boundary in weaker sound is in a breath or an echo. */
const CUT_LOUDNESS = 20;
/** In frames, from the boundary to where the words meet. The edge of a word in running speech is known no better than the first. */
const LEAST_OFFSET = { doubt: 0.12 / FRAME, sure: 0.24 / FRAME };

/** Whether the boundary between two readings that touch lies inside a word. */
export function cutBetween(before: Reading, after: Reading, at: number, matcher: Matcher): NarrationFault[] {
  const features = joinFeatures([before.features, after.features]);
  const boundary = before.features.count;
  if (!isInSpeech(features, boundary)) return [];
  const script = joinScripts([before.script, after.script]);
  const { words } = align(features, script, matcher, { learns: false });
  const count = before.script.words.length;
  const lastEnd = words.slice(0, count).findLast(Boolean)?.end ?? boundary;
  const firstBegin = words.slice(count).find(Boolean)?.begin ?? boundary;
  const offset = Math.max(lastEnd - boundary, boundary - firstBegin);
  const word = words.findIndex((one) => one && one.end > boundary);
  if (offset < LEAST_OFFSET.doubt || word < 0) return [];
  const isDoubt = offset < LEAST_OFFSET.sure || script.words[word]?.isVariable === true;
  return [{ kind: 'cut', at, word: word < count ? word : word - count, isInEarlier: word < count, isDoubt }];
}

function isInSpeech(features: Features, boundary: number): boolean {
  const near = speechFramesOf(features).filter((frame) => Math.abs(frame + 0.5 - boundary) < CUT_DEPTH);
  const levels = Array.from({ length: features.count }, (_, frame) => levelOf(features, frame));
  const loudestOf = (from: number, to: number): number => Math.max(...levels.slice(Math.max(0, from), to));
  const atBoundary = Math.min(
    loudestOf(boundary - CUT_DEPTH, boundary),
    loudestOf(boundary, boundary + CUT_DEPTH),
  );
  const around = loudestOf(boundary - 1 / FRAME, boundary + 1 / FRAME);
  return near.length >= 2 * CUT_DEPTH && atBoundary >= around - CUT_LOUDNESS;
}
