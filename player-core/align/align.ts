import { type Anchor, findAnchors } from './anchors.ts';
import type { Features } from './features.ts';
import {
  framesOfWords,
  type Match,
  type MatchedWord,
  type Matcher,
  type Passage,
  passageOf,
  type SpokenWord,
} from './matcher.ts';
import type { Script } from './script.ts';

/** One warping takes a byte for each frame of the narration and of the script. Up to about 50 s of each are matched at once. */
const MOST_CELLS = 6e6;
/** In frames of speech. The end of each stretch is matched again with the next, since it is cut in the middle of a word. */
const [SHORTEST_STRETCH, OVERLAP] = [700, 200];
/** How many stretches the narrator's voice is learnt from, before any counts. */
const PRACTICE_STRETCHES = 12;

/** Finds each word of a script in a narration of any length. */
export function align(
  narration: Features,
  script: Script,
  matcher: Matcher,
  options: { learns?: boolean; onProgress?(share: number): void } = {},
): Match {
  const passage = passageOf(narration, script);
  const { frames } = framesOfWords(passage.spoken);
  const isShort = passage.heard.length * frames.length <= MOST_CELLS;
  const match = isShort
    ? matcher.match(passage, options.learns)
    : alignByStretches(passage, matcher, options.onProgress);
  const words: (MatchedWord | undefined)[] = script.words.map(() => undefined);
  for (const [index, { number }] of passage.spoken.entries()) words[number] = match.words[index];
  return { ...match, words };
}

function alignByStretches(passage: Passage, matcher: Matcher, onProgress?: (share: number) => void): Match {
  const { narration, heard, script, spoken } = passage;
  const { frames, starts } = framesOfWords(spoken);
  const anchors = findAnchors(
    { features: narration, frames: heard },
    { features: script.features, frames },
    (share) => onProgress?.(share / 3),
  );
  let reached = 0;
  const ends = anchors.map(({ heard: frame, spoken: state }): Anchor => {
    while ((starts[reached] ?? Infinity) < state) reached += 1;
    return { heard: frame, spoken: reached };
  });
  const between = (from: Anchor, to: Anchor): Passage =>
    withinLimit({
      ...passage,
      heard: heard.subarray(from.heard, to.heard),
      spoken: spoken.slice(from.spoken, to.spoken),
    });
  for (let index = 1; index < ends.length; index += Math.ceil(ends.length / PRACTICE_STRETCHES))
    matcher.match(between(ends[index - 1] as Anchor, ends[index] as Anchor));

  const found = new Map<SpokenWord, MatchedWord>();
  let from: Anchor = { heard: 0, spoken: 0 };
  let [matched, margins] = [0, 0];
  for (const to of [...ends, { heard: heard.length, spoken: spoken.length }]) {
    const isLast = to.heard === heard.length;
    if (!isLast && to.heard - from.heard < SHORTEST_STRETCH) continue;
    const stretch = between(from, to);
    const match = matcher.match(stretch);
    const limit = isLast ? Infinity : (heard[to.heard - OVERLAP] as number);
    const count = match.words.findLastIndex((word) => word && word.end <= limit) + 1;
    for (const [index, word] of match.words.slice(0, count).entries())
      if (word) found.set(stretch.spoken[index] as SpokenWord, word);
    [matched, margins] = [matched + match.matched, margins + match.margin * match.matched];
    const [lastWord, lastEnd] = [stretch.spoken[count - 1], match.words[count - 1]?.end];
    if (lastWord && lastEnd)
      from = {
        heard: indexOfFrame(heard, lastEnd, from.heard),
        spoken: spoken.indexOf(lastWord, from.spoken) + 1,
      };
    onProgress?.((1 + (2 * to.heard) / heard.length) / 3);
  }
  const words = spoken.map((word) => found.get(word));
  return { words, extras: speechOutside(words, heard), matched, margin: margins / Math.max(1, matched) };
}

function indexOfFrame(heard: Int32Array, frame: number, from: number): number {
  let index = from;
  while ((heard[index] ?? Infinity) < frame) index += 1;
  return index;
}

/** Between two anchors that lie far apart, what can match is near one of them. So the middle is left out. */
function withinLimit(passage: Passage): Passage {
  const { heard, spoken } = passage;
  const states = spoken.reduce((total, { frames }) => total + frames.length, 0);
  if (heard.length * states <= 2 * MOST_CELLS) return passage;
  const shorter = Math.min(heard.length, states, Math.sqrt(2 * MOST_CELLS));
  const half = Math.floor(MOST_CELLS / shorter);
  let at = 0;
  const isNearAnEnd = ({ frames }: SpokenWord): boolean => {
    at += frames.length;
    return at <= half || at - frames.length >= states - half;
  };
  return {
    ...passage,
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
