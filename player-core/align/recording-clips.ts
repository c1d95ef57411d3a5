import type { Seconds } from '../book/position.ts';
import type { Clip } from '../book/section.ts';
import { type Features, FRAME } from './features.ts';
import type { Cut } from './sentence-cuts.ts';
import { speechFramesOf } from './speech-frames.ts';

/** One file of a recording. Its frames follow those of the file before. */
export interface RecordedFile {
  readonly src: string;
  readonly frames: number;
  readonly duration: Seconds;
}

/** In frames. A click or a breath may sound like this much speech. */
const MOST_NOISE = 8;

/** The clips of each cut. A cut in the pause between two files moves to where they meet, so that no sentence has a scrap of the other. */
export function clipsOfCuts(
  cuts: readonly Cut[],
  files: readonly RecordedFile[],
  recording: Features,
): Clip[][] {
  const isSpeech = new Uint8Array(recording.count);
  for (const frame of speechFramesOf(recording)) isSpeech[frame] = 1;
  const starts = [0];
  for (const { frames } of files) starts.push((starts.at(-1) as number) + frames);
  const edges = cuts.map(({ begin }) => begin).concat(recording.count);
  for (const start of starts.slice(1, -1)) {
    const after = edges.findIndex((edge) => edge >= start);
    const near = [after, after - 1].find((index) => {
      const [from, to] = [Math.min(edges[index] ?? 0, start), Math.max(edges[index] ?? 0, start)];
      return (
        index > 0 &&
        index < cuts.length &&
        !starts.includes(edges[index] ?? 0) &&
        isSpeech.subarray(from, to).reduce((sum, one) => sum + one, 0) <= MOST_NOISE
      );
    });
    if (near !== undefined && edges[after] !== start) edges[near] = start;
  }
  return cuts.map((_, index) =>
    files.flatMap(({ src, frames, duration }, file) => {
      const [begin = 0, end = 0] = [edges[index], edges[index + 1]].map((edge = 0) =>
        Math.max(0, Math.min(frames, edge - (starts[file] as number))),
      );
      const timeOf = (frame: number): Seconds =>
        (frame === frames ? Math.floor(duration * 1000) : Math.round(frame * FRAME * 1000)) / 1000;
      return timeOf(end) > timeOf(begin) ? { src, begin: timeOf(begin), end: timeOf(end) } : [];
    }),
  );
}
