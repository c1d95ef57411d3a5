import { partitionPoint } from '../binary-search.ts';
import { type Features, FRAME, levelOf } from './features.ts';
import type { Span } from './matcher.ts';
import { speechFramesOf, strongFramesOf } from './speech-frames.ts';

/** How far a cut may move to reach a pause, in frames. */
const NEAR = 0.3 / FRAME;
/** How many frames of a silence a cut leaves before its sentence. */
const LEAD = 0.16 / FRAME;

/** The pauses of a recording, in each of which a cut has its place. A pause may hold a breath, which no cut should split. */
export class Pauses {
  /** The frames that are not silent. */
  private readonly heard: Int32Array;
  /** The frames that are neither silent nor as weak as a breath. */
  private readonly strong: Int32Array;

  constructor(private readonly recording: Features) {
    this.heard = speechFramesOf(recording);
    this.strong = strongFramesOf(recording);
  }

  speechBetween(begin: number, end: number): number {
    return indexAt(this.heard, end) - indexAt(this.heard, begin);
  }

  /** The cut in the pause that is longest and nearest, or the frame itself if none is near. */
  nearest(frame: number): number {
    const worthOf = ({ begin, end }: Span): number =>
      Math.min(2 * NEAR, end - begin) - 0.7 * Math.max(0, begin - frame, frame - end);
    const [best] = gapsIn(this.strong, frame - NEAR, frame + NEAR).sort(
      (one, other) => worthOf(other) - worthOf(one),
    );
    return best && worthOf(best) > 0 ? this.cutIn(best) : frame;
  }

  /** The cuts in so many of the longest pauses, in their order. */
  longestBetween(begin: number, end: number, count: number): number[] {
    return gapsIn(this.strong, begin, end)
      .sort(byLength)
      .map((pause) => this.cutIn(pause))
      .filter((cut) => cut >= begin && cut < end)
      .slice(0, Math.max(0, count))
      .sort((one, other) => one - other);
  }

  /** Shortly before the end of the longest silence, or else at the quietest frame. */
  private cutIn(pause: Span): number {
    const [silence] = gapsIn(this.heard, pause.begin, pause.end)
      .filter(({ begin, end }) => begin >= pause.begin && end <= pause.end)
      .sort(byLength);
    if (silence) return silence.end - Math.min(LEAD, Math.floor((silence.end - silence.begin) / 2));
    let quietest = pause.begin;
    for (let frame = pause.begin; frame < pause.end; frame++)
      if (levelOf(this.recording, frame) < levelOf(this.recording, quietest)) quietest = frame;
    return quietest;
  }
}

function byLength(one: Span, other: Span): number {
  return other.end - other.begin - (one.end - one.begin);
}

/** The gaps in a rising list of frames, from the one that reaches `from` to the one that reaches `to`. */
function gapsIn(frames: Int32Array, from: number, to: number): Span[] {
  const gaps: Span[] = [];
  const last = Math.min(indexAt(frames, to), frames.length - 1);
  for (let at = indexAt(frames, from); at <= last; at++) {
    const gap = { begin: (frames[at - 1] ?? -1) + 1, end: frames[at] as number };
    if (gap.end > gap.begin) gaps.push(gap);
  }
  return gaps;
}

function indexAt(frames: Int32Array, frame: number): number {
  return partitionPoint(frames.length, (index) => (frames[index] as number) < frame);
}
