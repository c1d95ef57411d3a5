import { AudioLibrary } from '../../audio/audio-library.ts';
import { ignoreBookError } from '../../book/book-error.ts';
import type { Seconds } from '../../book/position.ts';
import { foldName } from '../../book/reference.ts';
import type { Clip } from '../../book/section.ts';
import type { Timeline } from '../../playback/timeline.ts';
import type { Spot } from '../check-result.ts';

export interface Waveform {
  readonly src: string;
  readonly begin: Seconds;
  readonly end: Seconds;
  /** The largest sample of each of equal slices, from 0 to 1. */
  readonly peaks: readonly number[];
  /** Where clips start and end. */
  readonly boundaries: readonly Seconds[];
  /** The part that a finding is about. */
  readonly marked: readonly [Seconds, Seconds];
}

const SLICES = 400;
const MARGIN: Seconds = 2;
const LONGEST: Seconds = 40;

/** The sound around a stretch of audio, or around a phrase. Undefined where there is none to be had. */
export async function waveformAt(timeline: Timeline, { ref, audio }: Spot): Promise<Waveform | undefined> {
  try {
    const place = ref ? await timeline.placeOf(ref) : undefined;
    const clip = audio ?? place?.phrase.clips[0];
    if (!clip) return undefined;
    const file = await new AudioLibrary(timeline.book.files).open(clip.src);
    const { sampleRate, channels } = file;
    const last = clip.end ?? (await file.length()) / sampleRate;
    const begin = Math.max(0, clip.begin - MARGIN);
    const end = Math.min(Math.max(last, clip.begin) + MARGIN, begin + LONGEST);
    const samples = await file.read(Math.round(begin * sampleRate), Math.round((end - begin) * sampleRate));
    const slice = ((end - begin) * sampleRate * channels) / SLICES;
    const peaks = Array.from({ length: SLICES }, (_, index) =>
      samples
        .subarray(Math.round(index * slice), Math.round((index + 1) * slice))
        .reduce((peak, sample) => Math.min(1, Math.max(peak, Math.abs(sample))), 0),
    );
    const edges = (await clipsOf(timeline, clip.src)).flatMap((one) => [one.begin, one.end ?? Infinity]);
    const boundaries = [...new Set(edges)]
      .filter((time) => time >= begin && time <= end)
      .sort((one, other) => one - other);
    return { src: clip.src, begin, end, peaks, boundaries, marked: [clip.begin, Math.min(last, end)] };
  } catch (error) {
    return ignoreBookError(error);
  }
}

async function clipsOf(timeline: Timeline, src: string): Promise<Clip[]> {
  const sections = await Promise.all(timeline.book.spine.map((_, index) => timeline.sectionOrAway(index)));
  return sections
    .flatMap((section) => ('phrases' in section ? section.phrases : []))
    .flatMap(({ clips }) => clips.filter((clip) => foldName(clip.src) === foldName(src)));
}
