import { AudioLibrary } from '../../audio/audio-library.ts';
import type { PcmFormat } from '../../audio/pcm.ts';
import { asBookError, type BookError } from '../../book/book-error.ts';
import type { Seconds } from '../../book/position.ts';
import type { Phrase } from '../../book/section.ts';
import type { Place } from '../place.ts';
import type { ReadingOrder } from '../reading-order.ts';
import { TimeMap } from '../time-map.ts';

export interface SoundSurvey {
  /** The least that holds every file without loss. Undefined if no file can be played. */
  readonly format: PcmFormat | undefined;
  readonly narration: Seconds;
  readonly timedPauses: Seconds;
  readonly problems: readonly BookError[];
  /** The files that may not be copied. */
  readonly guarded: readonly string[];
}

const SYNTHETIC_FORMAT: PcmFormat = { sampleRate: 22050, channels: 1 };
/** A guess, for a progress bar. */
const SYNTHETIC_PHRASE: Seconds = 7;

/** What a stretch of the book would sound like, found without decoding it. */
export async function surveySound(order: ReadingOrder, from?: Place, last?: Phrase): Promise<SoundSurvey> {
  const audio = new AudioLibrary(order.timeline.book.files);
  const times = new TimeMap(order.timeline, audio);
  const paths = new Set<string>();
  let narration = 0;
  let timedPauses = 0;
  let unrecorded = 0;
  for await (const step of order.steps(from, last)) {
    if (step.kind === 'pause') timedPauses += step.pause.resumesAfter ?? 0;
    if (step.kind !== 'phrase') continue;
    narration += await times.durationOf(step.place.phrase);
    const { clips, text } = step.place.phrase;
    if (text && clips.length === 0) unrecorded += 1;
    for (const { src } of clips) paths.add(src);
  }

  const problems: BookError[] = [];
  const guarded: string[] = [];
  let format = unrecorded > 0 ? SYNTHETIC_FORMAT : undefined;
  for (const path of paths) {
    try {
      const { sampleRate, channels, guard, undecodable } = await audio.open(path);
      if (guard) guarded.push(path);
      if (undecodable) throw undecodable;
      format = {
        sampleRate: Math.max(sampleRate, format?.sampleRate ?? 0),
        channels: format?.channels === 2 ? 2 : channels,
      };
    } catch (error) {
      problems.push(asBookError(error));
    }
  }
  return { format, narration: narration + unrecorded * SYNTHETIC_PHRASE, timedPauses, problems, guarded };
}
