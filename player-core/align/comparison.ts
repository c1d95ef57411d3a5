import { align } from './align.ts';
import type { Features } from './features.ts';
import { type Match, type Matcher, spokenWordsOf } from './matcher.ts';
import type { Script } from './script.ts';
import { voicedFramesOf } from './speech-frames.ts';

/** How well the audio of one phrase fits a text. Lengths are in frames of speech. */
export interface Comparison {
  readonly match: Match;
  readonly speech: number;
  /** The length of each word of the text, as the built-in voice says it. */
  readonly wordLengths: readonly number[];
  /** The length of the text without its descriptions of pictures, and that of its words that are not variable. */
  readonly expected: number;
  readonly firm: number;
  /** About 1 for a phrase that fits as this narrator's usually do, and about 0.2 for another text. */
  readonly fit: number;
  /** How far the fit of a right phrase may stray by chance. It is wider for a short phrase, and for a voice that matches poorly. */
  readonly spread: number;
}

/** The margin that is taken as usual until the narrator's own is known. */
const ASSUMED_MARGIN = 0.2;
/** The spread of the margin over one frame. Over n frames it is this divided by the root of n. */
const MARGIN_SPREAD = 0.3;

export function compare(features: Features, script: Script, matcher: Matcher, learns = false): Comparison {
  const match = align(features, script, matcher, { learns });
  const speech = voicedFramesOf(features).length;
  const wordLengths = script.words.map(() => 0);
  let expected = 0;
  let firm = 0;
  for (const { number, frames } of spokenWordsOf(script)) {
    wordLengths[number] = frames.length;
    if (!script.words[number]?.isDescription) expected += frames.length;
    if (!script.words[number]?.isVariable) firm += frames.length;
  }
  const usual = matcher.usualMargin ?? ASSUMED_MARGIN;
  // Some words of any text fit some sounds of any speech, so a match counts only for the share that it covers.
  const coverage = Math.min(1, match.matched / Math.max(1, Math.min(speech, firm)));
  const fit = (coverage * match.margin) / usual;
  const spread = MARGIN_SPREAD / (usual * Math.sqrt(Math.max(1, firm)));
  return { match, speech, wordLengths, expected, firm, fit, spread };
}

/** The fit that parts right phrases from wrong ones best. */
const LEAST_RIGHT_FIT = 0.6;
/** The fit of the poorer right phrases, before chance takes anything from it. */
const LOW_RIGHT_FIT = 0.8;

export function fits({ fit }: Comparison): boolean {
  return fit >= LEAST_RIGHT_FIT;
}

/** By how many spreads the fit falls short of that of a right phrase. */
export function shortfallOf({ fit, spread }: Comparison): number {
  return (LOW_RIGHT_FIT - fit) / spread;
}
