import type { Features } from './features.ts';
import { BREAKS, type Break, type Script } from './script.ts';
import { DIMENSIONS, speechFramesOf, vectorsOf } from './speech-frames.ts';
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
  /** How many frames of speech matched, and how much better than with the script played backwards. */
  readonly matched: number;
  readonly margin: number;
}

/** Frames of speech that are to be matched with words of a script. Any of either may be left out of the lists. */
export interface Passage {
  readonly narration: Features;
  readonly heard: Int32Array;
  readonly script: Script;
  /** For each word that takes part, its number and its frames of speech. */
  readonly spoken: readonly SpokenWord[];
}

export interface SpokenWord {
  readonly number: number;
  readonly frames: Int32Array;
}

/** The likeness of speech to the wrong text: before the voice is learnt, and after so many frames of learning. */
const CHANCE = { raw: 0.33, mapped: 0.43, learnt: 2500 };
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

export function passageOf(narration: Features, script: Script): Passage {
  return { narration, heard: speechFramesOf(narration), script, spoken: spokenWordsOf(script) };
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

/** Matches the passages of one narrator, whose voice it learns as it goes. */
export class Matcher {
  private readonly voice = new VoiceMap();
  /** Of the latest passages that were learnt from. */
  private readonly margins: number[] = [];

  /** Whether it is about as good as this narrator's matches usually are. One that leaves much out has picked the best parts, and must do better. */
  trusts(match: Match): boolean {
    const { words, extras, matched, margin } = match;
    const usual =
      this.margins.length < 5
        ? 0
        : (this.margins.toSorted((one, other) => one - other)[this.margins.length >> 1] as number);
    const extra = extras.reduce((sum, { speech }) => sum + speech, 0);
    const isPartial = extra > 0.4 * matched || words.filter(Boolean).length < 0.7 * words.length;
    return (
      isGood(match) &&
      margin > usual * (isPartial && matched < LONG_MATCH ? LEAST_OF_USUAL.partial : LEAST_OF_USUAL.whole)
    );
  }

  /** The words of the match are those of `spoken`. */
  match({ narration: features, heard, script, spoken }: Passage, learns = true): Match {
    if (heard.length === 0 || spoken.length === 0)
      return {
        words: spoken.map(() => undefined),
        extras: extrasOf(heard, new Int32Array(heard.length).fill(NO_FRAME)),
        matched: 0,
        margin: 0,
      };
    const { frames, starts } = framesOfWords(spoken);
    const raw = vectorsOf(features, heard);
    const breakBefore = ({ number }: SpokenWord, index: number): Break =>
      Math.max(
        ...script.words
          .slice((spoken[index - 1]?.number ?? number - 1) + 1, number + 1)
          .slice(-50)
          .map((word) => word.break),
      ) as Break;
    const warping: Warping = {
      narration: this.voice.apply(raw),
      pauses: heard.map((frame, index) =>
        index === 0 ? LONG_PAUSE : frame - (heard[index - 1] as number) - 1,
      ),
      script: vectorsOf(script.features, frames),
      starts,
      breaks: [...spoken.map(breakBefore), BREAKS.sentence],
      chance:
        CHANCE.raw + (CHANCE.mapped - CHANCE.raw) * Math.sqrt(Math.min(1, this.voice.frames / CHANCE.learnt)),
    };
    const path = warp(warping);
    const gains = gainsAlong(warping, path);
    const matched = path.filter((state) => state !== NO_FRAME).length;
    const luck = scoreBackwards(warping, path);
    const margin = matched > 0 ? gains.reduce((sum, gain) => sum + gain, 0) / matched - luck : 0;
    if (learns && matched > 2 * NEIGHBOURHOOD && isGood({ margin, matched })) {
      this.voice.learn(raw, warping.script, path);
      if (this.margins.push(margin) > MARGINS_KEPT) this.margins.shift();
    }
    return {
      words: wordsAlong(path, gains, luck, heard, starts),
      extras: extrasOf(heard, path),
      matched,
      margin,
    };
  }
}

/** The same sounds in the wrong order show how well this narration would match any text at all. */
function scoreBackwards(warping: Warping, path: Int32Array): number {
  const used = [...path.keys()].filter((frame) => path[frame] !== NO_FRAME).slice(0, 400);
  const states = used.flatMap((frame, index) => {
    const [state, before] = [path[frame] as number, path[used[index - 1] ?? -1] ?? -Infinity];
    const count = state - before > 3 ? 1 : state - before;
    return Array.from({ length: count }, (_, step) => state - count + 1 + step);
  });
  if (states.length < 2) return 1;
  const pick = (vectors: Float32Array, frames: readonly number[], changeSign: number): Float32Array =>
    new Float32Array(frames.length * DIMENSIONS).map((_, at) => {
      const dimension = at % DIMENSIONS;
      return (
        (vectors[(frames[(at / DIMENSIONS) | 0] as number) * DIMENSIONS + dimension] as number) *
        (dimension < DIMENSIONS / 2 ? 1 : changeSign)
      );
    });
  const backwards: Warping = {
    narration: pick(warping.narration, used, 1),
    pauses: new Int32Array(used.length),
    script: pick(warping.script, states.toReversed(), -1),
    starts: Int32Array.of(0),
    breaks: [BREAKS.none, BREAKS.none],
    chance: -10,
  };
  return gainsAlong(backwards, warp(backwards)).reduce((sum, gain) => sum + gain, 0) / used.length;
}

function wordsAlong(
  path: Int32Array,
  gains: Float64Array,
  luck: number,
  heard: Int32Array,
  starts: Int32Array,
): (MatchedWord | undefined)[] {
  let frame = 0;
  return Array.from(starts, (_, word) => {
    while (path[frame] === NO_FRAME) frame += 1;
    const first = frame;
    while (
      frame < path.length &&
      path[frame] !== NO_FRAME &&
      (path[frame] as number) < (starts[word + 1] ?? Infinity)
    )
      frame += 1;
    if (frame === first) return undefined;
    const [from, to] = [Math.max(0, first - NEIGHBOURHOOD), frame + NEIGHBOURHOOD];
    const near = gains.subarray(from, to).filter((_gain, at) => path[from + at] !== NO_FRAME);
    return {
      begin: heard[first] as number,
      end: (heard[frame - 1] as number) + 1,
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
