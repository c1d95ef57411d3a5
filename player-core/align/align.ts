import { partitionPoint } from '../binary-search.ts';
import { type Anchor, findAnchors, SAMPLE } from './anchors.ts';
import type { Features } from './features.ts';
import {
  type Excerpt,
  excerptOf,
  framesOfWords,
  type Match,
  type MatchedWord,
  type Matcher,
  type SpokenWord,
} from './matcher.ts';
import type { Script } from './script.ts';

/** One warping takes a byte for each frame of the narration and of the script. Up to about 50 s of each are matched at once. */
const MOST_CELLS = 6e6;
/** In frames of speech. Anchors that are nearer than this share a stretch. */
const SHORTEST_STRETCH = 700;
/** In frames of speech. The end of each stretch is matched again with the next, since it is cut in the middle of a word. */
const OVERLAP = 200;
/** In frames of speech. Where anchors are far apart, so much of the narration is looked for in so much of the script. */
const WINDOW = { heard: 1500, spoken: 3000 };
/** If less of the narration than this share has an anchor, they are looked for again once the voice is learnt. */
const ENOUGH_ANCHORS = 0.8;
/** How many stretches the narrator's voice is learnt from, before any counts. */
const PRACTICE_STRETCHES = 12;

/** Finds each word of a script in a narration of any length. */
export function align(
  narration: Features,
  script: Script,
  matcher: Matcher,
  options: { learns?: boolean; onProgress?(share: number): void } = {},
): Match {
  const excerpt = excerptOf(narration, script);
  const { frames } = framesOfWords(excerpt.spoken);
  const isShort = excerpt.heard.length * frames.length <= MOST_CELLS;
  const match = isShort
    ? matcher.match(excerpt, options.learns)
    : alignByStretches(excerpt, matcher, options.onProgress);
  const words: (MatchedWord | undefined)[] = script.words.map(() => undefined);
  for (const [index, { number }] of excerpt.spoken.entries()) words[number] = match.words[index];
  return { ...match, words };
}

function alignByStretches(excerpt: Excerpt, matcher: Matcher, onProgress?: (share: number) => void): Match {
  const { heard, spoken } = excerpt;
  const aligner = new StretchAligner(excerpt, matcher);
  let anchors = aligner.findAnchors((share) => onProgress?.(share / 4));
  aligner.practise(anchors);
  if (anchors.length * SAMPLE < ENOUGH_ANCHORS * heard.length && matcher.hasLearnt) {
    anchors = aligner.findAnchors((share) => onProgress?.((3 + share) / 12));
    aligner.practise(anchors);
  }
  for (const anchor of [...anchors, { heard: heard.length, spoken: spoken.length }]) {
    aligner.advanceTo(anchor);
    onProgress?.((1 + (2 * anchor.heard) / heard.length) / 3);
  }
  return aligner.result();
}

/** Matches a long excerpt from its start on. In its anchors, `spoken` is the index of a word. */
class StretchAligner {
  private readonly frames: Int32Array;
  private readonly starts: Int32Array;
  private readonly found = new Map<SpokenWord, MatchedWord>();
  private readonly totals = { matched: 0, gain: 0 };
  /** Just after the last word that was found. */
  private reached: Anchor = { heard: 0, spoken: 0 };

  constructor(
    private readonly excerpt: Excerpt,
    private readonly matcher: Matcher,
  ) {
    const { frames, starts } = framesOfWords(excerpt.spoken);
    this.frames = frames;
    this.starts = starts;
  }

  findAnchors(onProgress: (share: number) => void): Anchor[] {
    const { matcher, frames } = this;
    const { narration, heard, script } = this.excerpt;
    const anchors = findAnchors(
      {
        length: heard.length,
        vectorsBetween: (start, end) => matcher.narrationVectors(narration, heard.subarray(start, end)),
      },
      {
        length: frames.length,
        vectorsBetween: (start, end) => matcher.scriptVectors(script.features, frames.subarray(start, end)),
      },
      onProgress,
    );
    return anchors.map((anchor) => ({ heard: anchor.heard, spoken: this.wordFrom(anchor.spoken) }));
  }

  /** Learns the voice from the speech after some anchors, or from the start if there is none. */
  practise(anchors: readonly Anchor[]): void {
    const places = anchors.length > 0 ? anchors : [this.reached];
    const stride = Math.ceil(places.length / PRACTICE_STRETCHES);
    for (let index = 0; index < places.length; index += stride) {
      const from = places[index] as Anchor;
      const end = this.windowEnd(from, places[index + 1]);
      this.matcher.match({ ...this.between(from, end), isOpenEnded: true });
    }
  }

  advanceTo(to: Anchor): void {
    const isLast = to.heard === this.excerpt.heard.length;
    if (!isLast && to.heard - this.reached.heard < SHORTEST_STRETCH) return;
    this.walkTowards(to);
    const stretch = withinLimit(this.between(this.reached, to));
    this.keep(stretch, this.matcher.match(stretch), to);
  }

  result(): Match {
    const { matched, gain } = this.totals;
    const words = this.excerpt.spoken.map((word) => this.found.get(word));
    const extras = speechOutside(words, this.excerpt.heard);
    return { words, extras, matched, margin: gain / Math.max(1, matched) };
  }

  /** Tables, lists and refrains give no anchors. They are followed a window at a time, until the rest can be matched at once. */
  private walkTowards(to: Anchor): void {
    let from = this.reached;
    while (to.heard - from.heard > WINDOW.heard && this.cellsBetween(this.reached, to) > 2 * MOST_CELLS) {
      const end = this.windowEnd(from, to);
      const stretch = { ...this.between(from, end), isOpenEnded: true };
      const match = this.matcher.match(stretch);
      if (this.matcher.isUsual(match)) this.keep(stretch, match, end);
      const heard = Math.max(this.reached.heard, from.heard + WINDOW.heard / 2);
      from = { heard, spoken: this.reached.spoken };
    }
  }

  /** Keeps the words of a match, except those that are near where its stretch was cut. */
  private keep(stretch: Excerpt, match: Match, end: Anchor): void {
    const { heard, spoken } = this.excerpt;
    const limit = end.heard === heard.length ? Infinity : (heard[end.heard - OVERLAP] as number);
    const count = match.words.findLastIndex((word) => word && word.end <= limit) + 1;
    for (const [index, word] of match.words.slice(0, count).entries())
      if (word) this.found.set(stretch.spoken[index] as SpokenWord, word);
    this.totals.matched += match.matched;
    this.totals.gain += match.margin * match.matched;
    const lastWord = stretch.spoken[count - 1];
    const lastEnd = match.words[count - 1]?.end;
    if (!lastWord || !lastEnd) return;
    this.reached = {
      heard: indexOfFrame(heard, lastEnd, this.reached.heard),
      spoken: spoken.indexOf(lastWord, this.reached.spoken) + 1,
    };
  }

  private windowEnd(from: Anchor, limit: Anchor | undefined): Anchor {
    return {
      heard: Math.min(from.heard + WINDOW.heard, limit?.heard ?? Infinity),
      spoken: Math.min(this.wordFrom(this.startOf(from.spoken) + WINDOW.spoken), limit?.spoken ?? Infinity),
    };
  }

  private between(from: Anchor, to: Anchor): Excerpt {
    const { excerpt } = this;
    return {
      ...excerpt,
      heard: excerpt.heard.subarray(from.heard, to.heard),
      spoken: excerpt.spoken.slice(from.spoken, to.spoken),
    };
  }

  private cellsBetween(from: Anchor, to: Anchor): number {
    return (to.heard - from.heard) * (this.startOf(to.spoken) - this.startOf(from.spoken));
  }

  private startOf(word: number): number {
    return this.starts[word] ?? this.frames.length;
  }

  /** The first word that starts at a frame of the script, or after it. */
  private wordFrom(frame: number): number {
    return partitionPoint(this.starts.length, (word) => (this.starts[word] as number) < frame);
  }
}

function indexOfFrame(heard: Int32Array, frame: number, from: number): number {
  let index = from;
  while ((heard[index] ?? Infinity) < frame) index += 1;
  return index;
}

/** Between two anchors that lie far apart, what can match is near one of them. So the middle is left out. */
function withinLimit(excerpt: Excerpt): Excerpt {
  const { heard, spoken } = excerpt;
  const states = spoken.reduce((total, { frames }) => total + frames.length, 0);
  if (heard.length * states <= 2 * MOST_CELLS) return excerpt;
  const shorter = Math.min(heard.length, states, Math.sqrt(2 * MOST_CELLS));
  const half = Math.floor(MOST_CELLS / shorter);
  let at = 0;
  const isNearAnEnd = ({ frames }: SpokenWord): boolean => {
    at += frames.length;
    return at <= half || at - frames.length >= states - half;
  };
  return {
    ...excerpt,
    heard: heard.filter((_, index) => index < half || index >= heard.length - half),
    spoken: spoken.filter(isNearAnEnd),
  };
}

function speechOutside(words: Match['words'], heard: Int32Array): Match['extras'] {
  let index = 0;
  return [...words, { begin: Infinity, end: Infinity }].flatMap((word) => {
    if (!word) return [];
    const [first, after] = [index, indexOfFrame(heard, word.begin, index)];
    index = indexOfFrame(heard, word.end, after);
    return after > first
      ? { begin: heard[first] as number, end: (heard[after - 1] as number) + 1, speech: after - first }
      : [];
  });
}
