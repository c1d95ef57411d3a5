import type { Features } from './features.ts';
import { BREAKS, type Break, type Script } from './script.ts';
import { DIMENSIONS, Normaliser, speechFramesOf, voicedFramesOf } from './speech-frames.ts';
import { VoiceMap } from './voice-map.ts';
import { gainsAlong, NO_FRAME, type Warping, warp } from './warp.ts';

/** A stretch of the narration, in frames. */
export interface Span {
  readonly begin: number;
  readonly end: number;
}

export interface MatchedWord extends Span {
  /** How much better than chance the second of speech around it matches. */
  readonly sureness: number;
}

export interface Match {
  /** For each word of the script. One that was not read is undefined. */
  readonly words: readonly (MatchedWord | undefined)[];
  /** Speech that is not in the script, with how many of its frames are no pause. */
  readonly extras: readonly (Span & { readonly speech: number })[];
  /** How many frames of speech matched, and how much better than with the script played backwards. A variable word that was said in another way is in neither. */
  readonly matched: number;
  readonly margin: number;
}

/** Frames of speech that are to be matched with words of a script. Any of either may be left out of the lists. */
export interface Excerpt {
  readonly narration: Features;
  readonly heard: Int32Array;
  readonly script: Script;
  /** For each word that takes part, its number and its frames of speech. */
  readonly spoken: readonly SpokenWord[];
  /** The words go on beyond what is heard. */
  readonly isOpenEnded?: boolean;
}

export interface SpokenWord {
  readonly number: number;
  readonly frames: Int32Array;
}

/** The likeness of speech to the wrong text: before the voice is learnt, and after so many frames of learning. */
const CHANCE = { raw: 0.33, mapped: 0.24, learnt: 2500 };
/** The luck of a few frames is itself a matter of luck, so the narrator's usual luck counts for this many frames beside it. */
const USUAL_LUCK_FRAMES = 200;
/** A variable word that matches less well than this was said in another way. */
const LEAST_WORD_MARGIN = 0.08;
/** Frames on each side of a word by which its sureness is judged. */
const NEIGHBOURHOOD = 25;
const LONG_PAUSE = 50;
const MARGINS_KEPT = 25;
const LEAST_OF_USUAL = { whole: 0.47, partial: 0.68 };
/** In frames. So much does not match by luck. */
const LONG_MATCH = 300;

/** A short stretch can match well by luck, so it must match better. */
function isGood({ margin, matched }: Pick<Match, 'margin' | 'matched'>): boolean {
  return margin > 0.045 + 0.3 / Math.sqrt(matched);
}

/** The most strength that the wrong text reaches by luck: at any length, for each root of a frame, and for each factor of e by which one side is the longer. */
const LUCKY_STRENGTH = { base: 2.1, growth: 0.02, choice: 0.3 };
/** In frames. Less speech may differ from the wrong text by a sound or two only. */
const SHORTEST_CONVINCING = 100;
/** In frames. The path through more than this has room to pick the sounds that happen to fit, so only a convincing match is learnt from. */
const LONG_EXCERPT = 500;

/**
 * Whether a match shows, with no other reason to think so, that this speech is of this text. The lengths are in frames
 * of speech.
 */
export function isConvincing(
  { margin, matched }: Pick<Match, 'margin' | 'matched'>,
  heard: number,
  spoken: number,
): boolean {
  const shorter = Math.min(heard, spoken);
  if (shorter < SHORTEST_CONVINCING) return false;
  const { base, growth, choice } = LUCKY_STRENGTH;
  const lucky = base + growth * Math.sqrt(shorter) + choice * Math.log(Math.max(heard, spoken) / shorter);
  return (margin * matched) / Math.sqrt(shorter) > lucky;
}

/** The words that have any sound. */
export function spokenWordsOf({ features, words }: Script): SpokenWord[] {
  const speech = speechFramesOf(features);
  let at = 0;
  return words.flatMap((_, number) => {
    const start = at;
    while ((speech[at] ?? Infinity) < (words[number + 1]?.frame ?? features.count)) at += 1;
    return at > start ? { number, frames: speech.subarray(start, at) } : [];
  });
}

export function excerptOf(narration: Features, script: Script): Excerpt {
  return { narration, heard: voicedFramesOf(narration), script, spoken: spokenWordsOf(script) };
}

export function framesOfWords(spoken: readonly SpokenWord[]): { frames: Int32Array; starts: Int32Array } {
  const frames = new Int32Array(spoken.reduce((total, word) => total + word.frames.length, 0));
  const starts = new Int32Array(spoken.length);
  let at = 0;
  for (const [index, word] of spoken.entries()) {
    starts[index] = at;
    frames.set(word.frames, at);
    at += word.frames.length;
  }
  return { frames, starts };
}

/** It is 0 where there are no values. */
export function medianOf(values: readonly number[]): number {
  return values.toSorted((one, other) => one - other)[values.length >> 1] ?? 0;
}

/** Matches the passages of one narrator, whose voice it learns as it goes. */
export class Matcher {
  private readonly voice = new VoiceMap();
  private readonly narrator = new Normaliser();
  private readonly builtInVoice = new Normaliser();
  /** The scores of the latest passages that were learnt from. */
  private readonly recent: { margin: number; luck: number }[] = [];

  get hasLearnt(): boolean {
    return this.voice.frames > 0;
  }

  /** The margin of this narrator's matches, once a few have been learnt from. */
  get usualMargin(): number | undefined {
    return this.recent.length < 5 ? undefined : medianOf(this.recent.map(({ margin }) => margin));
  }

  /** Whether it is about as good as this narrator's matches usually are. */
  isUsual(match: Match): boolean {
    return isGood(match) && match.margin > LEAST_OF_USUAL.whole * (this.usualMargin ?? 0);
  }

  /** A short match that leaves much out has picked the best parts, so it must be more than usual to be trusted. */
  trusts(match: Match): boolean {
    const { words, extras, matched, margin } = match;
    const extra = extras.reduce((sum, { speech }) => sum + speech, 0);
    const isPartial = extra > 0.4 * matched || words.filter(Boolean).length < 0.7 * words.length;
    const mayBeLuck = isPartial && matched < LONG_MATCH;
    return this.isUsual(match) && (!mayBeLuck || margin > LEAST_OF_USUAL.partial * (this.usualMargin ?? 0));
  }

  /** Frames of the narration, as they are compared with those of `scriptVectors`. */
  narrationVectors(features: Features, frames: Int32Array): Float32Array {
    return this.voice.mapNarration(this.narrator.vectorsOf(features, frames));
  }

  scriptVectors(features: Features, frames: Int32Array): Float32Array {
    return this.voice.mapScript(this.builtInVoice.vectorsOf(features, frames));
  }

  /** The words of the match are those of `spoken`. */
  match({ narration: features, heard, script, spoken, isOpenEnded }: Excerpt, learns = true): Match {
    if (heard.length === 0 || spoken.length === 0)
      return {
        words: spoken.map(() => undefined),
        extras: extrasOf(heard, new Int32Array(heard.length).fill(NO_FRAME)),
        matched: 0,
        margin: 0,
      };
    const { frames, starts } = framesOfWords(spoken);
    const heardVectors = this.narrator.vectorsOf(features, heard);
    const spokenVectors = this.builtInVoice.vectorsOf(script.features, frames);
    const breakBefore = ({ number }: SpokenWord, index: number): Break =>
      Math.max(
        ...script.words
          .slice((spoken[index - 1]?.number ?? number - 1) + 1, number + 1)
          .slice(-50)
          .map((word) => word.break),
      ) as Break;
    const learntShare = Math.sqrt(Math.min(1, this.voice.frames / CHANCE.learnt));
    const warping: Warping = {
      narration: this.voice.mapNarration(heardVectors),
      pauses: heard.map((frame, index) =>
        index === 0 ? LONG_PAUSE : frame - (heard[index - 1] as number) - 1,
      ),
      script: this.voice.mapScript(spokenVectors),
      starts,
      breaks: [...spoken.map(breakBefore), BREAKS.sentence],
      variable: spoken.map(({ number }) => script.words[number]?.isVariable === true),
      chance: CHANCE.raw + (CHANCE.mapped - CHANCE.raw) * learntShare,
      isOpenEnded,
    };
    const path = warp(warping);
    const gains = gainsAlong(warping, path);
    const pathLength = countMatched(path);
    const ownLuck = this.scoreBackwards(warping.narration, spokenVectors, path);
    const luck = this.steadiedLuck(ownLuck, pathLength);
    const firmPath = withoutRewordedWords(warping, path, gains, luck);
    const matched = countMatched(firmPath);
    const gain = gains.reduce((sum, one, frame) => (firmPath[frame] === NO_FRAME ? sum : sum + one), 0);
    const margin = matched > 0 ? gain / matched - luck : 0;
    const score = { margin, matched };
    const isSafeToLearn =
      heard.length > LONG_EXCERPT
        ? isConvincing(score, heard.length, isOpenEnded ? heard.length : frames.length)
        : matched > 2 * NEIGHBOURHOOD && isGood(score);
    if (learns && isSafeToLearn) {
      this.voice.learn(heardVectors, spokenVectors, firmPath);
      this.narrator.remember(features, heard);
      this.builtInVoice.remember(script.features, frames);
      if (this.recent.push({ margin, luck: ownLuck }) > MARGINS_KEPT) this.recent.shift();
    }
    return {
      words: wordsAlong(path, gains, luck, heard, starts),
      extras: extrasOf(heard, path),
      matched,
      margin,
    };
  }

  private steadiedLuck(ownLuck: number, frames: number): number {
    if (this.usualMargin === undefined) return ownLuck;
    const usual = medianOf(this.recent.map(({ luck }) => luck));
    return (ownLuck * frames + usual * USUAL_LUCK_FRAMES) / (frames + USUAL_LUCK_FRAMES);
  }

  /** The same sounds in the wrong order show how well this narration would match any text at all. The script has not been through the map. */
  private scoreBackwards(narration: Float32Array, script: Float32Array, path: Int32Array): number {
    const used = [...path.keys()].filter((frame) => path[frame] !== NO_FRAME).slice(0, 400);
    const states = used.flatMap((frame, index) => {
      const state = path[frame] as number;
      const before = path[used[index - 1] ?? -1] ?? -Infinity;
      const count = state - before > 3 ? 1 : state - before;
      return Array.from({ length: count }, (_, step) => state - count + 1 + step);
    });
    if (states.length < 2) return 1;
    const backwards: Warping = {
      narration: pickVectors(narration, used, 1),
      pauses: new Int32Array(used.length),
      script: this.voice.mapScript(pickVectors(script, states.toReversed(), -1)),
      starts: Int32Array.of(0),
      breaks: [BREAKS.none, BREAKS.none],
      variable: [],
      chance: -10,
    };
    return gainsAlong(backwards, warp(backwards)).reduce((sum, gain) => sum + gain, 0) / used.length;
  }
}

function countMatched(path: Int32Array): number {
  return path.reduce((count, state) => count + Number(state !== NO_FRAME), 0);
}

/** `direction` is -1 for frames that go backwards in time, whose changes then have the other sign. */
function pickVectors(vectors: Float32Array, frames: readonly number[], direction: 1 | -1): Float32Array {
  const picked = new Float32Array(frames.length * DIMENSIONS);
  for (const [index, frame] of frames.entries())
    for (let at = 0; at < DIMENSIONS; at++)
      picked[index * DIMENSIONS + at] =
        (vectors[frame * DIMENSIONS + at] as number) * (at < DIMENSIONS / 2 ? 1 : direction);
  return picked;
}

/** For each word, the first frame of the narration that goes with it, and the one after its last. */
function spansAlong(path: Int32Array, starts: Int32Array): Span[] {
  let frame = 0;
  return Array.from(starts, (_, word) => {
    while (path[frame] === NO_FRAME) frame += 1;
    const begin = frame;
    const nextWord = starts[word + 1] ?? Infinity;
    while (frame < path.length && path[frame] !== NO_FRAME && (path[frame] as number) < nextWord) frame += 1;
    return { begin, end: frame };
  });
}

/** A number or a name that was said in another way tells nothing about the excerpt, and nothing about the voice. */
function withoutRewordedWords(
  { starts, variable }: Warping,
  path: Int32Array,
  gains: Float64Array,
  luck: number,
): Int32Array {
  const firmPath = path.slice();
  for (const [word, { begin, end }] of spansAlong(path, starts).entries()) {
    if (!variable[word]) continue;
    const gain = gains.subarray(begin, end).reduce((sum, one) => sum + one, 0);
    if (gain < (luck + LEAST_WORD_MARGIN) * (end - begin)) firmPath.fill(NO_FRAME, begin, end);
  }
  return firmPath;
}

function wordsAlong(
  path: Int32Array,
  gains: Float64Array,
  luck: number,
  heard: Int32Array,
  starts: Int32Array,
): (MatchedWord | undefined)[] {
  return spansAlong(path, starts).map(({ begin, end }) => {
    if (end === begin) return undefined;
    const from = Math.max(0, begin - NEIGHBOURHOOD);
    const to = end + NEIGHBOURHOOD;
    const near = gains.subarray(from, to).filter((_gain, at) => path[from + at] !== NO_FRAME);
    return {
      begin: heard[begin] as number,
      end: (heard[end - 1] as number) + 1,
      sureness: near.reduce((sum, gain) => sum + gain, 0) / near.length - luck,
    };
  });
}

function extrasOf(heard: Int32Array, path: Int32Array): Match['extras'] {
  const extras: { begin: number; end: number; speech: number }[] = [];
  for (const [index, frame] of heard.entries()) {
    if (path[index] !== NO_FRAME) continue;
    const last = path[index - 1] === NO_FRAME ? extras.at(-1) : undefined;
    if (last) Object.assign(last, { end: frame + 1, speech: last.speech + 1 });
    else extras.push({ begin: frame, end: frame + 1, speech: 1 });
  }
  return extras;
}
