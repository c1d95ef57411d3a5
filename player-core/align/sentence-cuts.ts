import { align } from './align.ts';
import { type Features, FRAME } from './features.ts';
import { type MatchedWord, Matcher, type Span } from './matcher.ts';
import { joinScripts, type Script } from './script.ts';
import { speechFramesOf } from './speech-frames.ts';

/** A stretch of the recording. They follow one another and leave nothing out. */
export interface Cut extends Span {
  /** The number of its sentence. Speech that is not in the text has none. */
  readonly sentence: number | undefined;
  readonly isUnsure: boolean;
}

type Start = Omit<Cut, 'end'>;

/** In frames. Less other speech than this stays with a sentence beside it, as "page" does with its number. */
const LONGEST_ASIDE = 2.5 / FRAME;
/** How far a cut may move to reach a pause, and how much of that pause it leaves before the sentence. */
const [NEAR, LEAD] = [0.3 / FRAME, 0.16 / FRAME];
const LEAST_SURENESS = 0.04;
/** So many sentences in a row may have been read in other words, as numbers and addresses are. */
const MOST_REWORDED = 3;

/** Divides a recording among the sentences of its text. One that was not read gets no stretch. */
export function cutIntoSentences(
  recording: Features,
  sentences: readonly Script[],
  onProgress?: (share: number) => void,
): Cut[] {
  const { words } = align(recording, joinScripts(sentences), new Matcher(), onProgress && { onProgress });
  const pauses = new Pauses(recording);
  const starts: Start[] = [];
  const add = (begin: number, sentence: number | undefined, isUnsure: boolean): void => {
    const last = starts.at(-1);
    starts.push({ begin: last ? Math.max(begin, last.begin + 1) : 0, sentence, isUnsure });
  };
  let [word, reached] = [0, 0];
  let unread: number[] = [];

  /** Shares out the speech since the last word that was found, and gives where what comes next begins. */
  const settleGap = (next: number): number => {
    const speech = pauses.speechBetween(reached, next);
    const expected = unread.reduce((sum, number) => sum + (sentences[number]?.features.count ?? 0), 0);
    const [atStart, atEnd] = [pauses.nearest(reached), pauses.nearest(next)];
    const inside = pauses.longestBetween(atStart + 1, atEnd, unread.length - 1);
    const isReworded =
      unread.length <= MOST_REWORDED &&
      speech > 0.3 * expected &&
      speech < 3 * expected &&
      inside.length === unread.length - 1;
    if (isReworded)
      for (const [index, begin] of [atStart, ...inside].entries()) add(begin, unread[index], true);
    else if (speech > (starts.length === 0 ? LONGEST_ASIDE / 2 : LONGEST_ASIDE))
      add(atStart, undefined, true);
    else if (speech > 0) return pauses.longestBetween(atStart, atEnd + 1, 1)[0] ?? atEnd;
    return atEnd;
  };

  for (const [number, script] of sentences.entries()) {
    const found = words
      .slice(word, word + script.words.length)
      .filter((one): one is MatchedWord => one !== undefined);
    word += script.words.length;
    const [first, last] = [found[0], found.at(-1)];
    if (!first || !last) {
      if (script.words.length > 0) unread.push(number);
      continue;
    }
    const sureness = found.reduce((sum, one) => sum + one.sureness, 0) / found.length;
    add(settleGap(first.begin), number, sureness < LEAST_SURENESS || 2 * found.length < script.words.length);
    [reached, unread] = [last.end, []];
  }
  settleGap(recording.count);
  return starts.map((start, at) => ({ ...start, end: starts[at + 1]?.begin ?? recording.count }));
}

/** The pauses of a recording, in each of which a cut has its place shortly before the speech goes on. */
class Pauses {
  private readonly heard: Int32Array;

  constructor(recording: Features) {
    this.heard = speechFramesOf(recording);
  }

  speechBetween(begin: number, end: number): number {
    return this.indexAt(end) - this.indexAt(begin);
  }

  /** The cut in the pause that is longest and nearest, or the frame itself if none is near. */
  nearest(frame: number): number {
    const worthOf = ({ begin, end }: Span): number =>
      Math.min(2 * NEAR, end - begin) - 0.7 * Math.max(0, begin - frame, frame - end);
    const [best] = this.between(frame - NEAR, frame + NEAR).sort(
      (one, other) => worthOf(other) - worthOf(one),
    );
    return best && worthOf(best) > 0 ? cutIn(best) : frame;
  }

  /** The cuts in so many of the longest pauses, in their order. */
  longestBetween(begin: number, end: number, count: number): number[] {
    return this.between(begin, end)
      .filter((pause) => cutIn(pause) >= begin && cutIn(pause) < end)
      .sort((one, other) => other.end - other.begin - (one.end - one.begin))
      .slice(0, Math.max(0, count))
      .map(cutIn)
      .sort((one, other) => one - other);
  }

  private between(from: number, to: number): Span[] {
    const pauses: Span[] = [];
    for (
      let at = this.indexAt(from), last = Math.min(this.indexAt(to), this.heard.length - 1);
      at <= last;
      at++
    ) {
      const pause = { begin: (this.heard[at - 1] ?? -1) + 1, end: this.heard[at] as number };
      if (pause.end > pause.begin) pauses.push(pause);
    }
    return pauses;
  }

  /** The index of the first frame of speech from a frame on. */
  private indexAt(frame: number): number {
    let [low, high] = [0, this.heard.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.heard[middle] as number) < frame) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

function cutIn({ begin, end }: Span): number {
  return end - Math.min(LEAD, Math.floor((end - begin) / 2));
}
