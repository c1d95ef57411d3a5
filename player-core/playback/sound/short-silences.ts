import { frameCount } from '../../audio/pcm.ts';
import { advanced } from '../place.ts';
import type { PlaybackItem, Sound } from './playback-item.ts';

const WINDOW_SECONDS = 0.01;
/** About -44 dB of full scale, as a root mean square. */
const QUIET = 0.006;
/** How many windows of a silence are kept at its start, and at its end, where a soft onset may hide. */
const KEPT_AFTER_SPEECH = 16;
const KEPT_BEFORE_SPEECH = 4;

/** Cuts the middle out of each long silence. What is left keeps its true place in the book. */
export async function* withShortSilences(items: AsyncIterable<PlaybackItem>): AsyncGenerator<PlaybackItem> {
  let quietWindows = 0;
  let held: Sound[] = [];
  for await (const item of items) {
    if (item.kind !== 'sound') {
      yield item;
      continue;
    }
    const length = frameCount(item.pcm);
    const size = Math.round(WINDOW_SECONDS * item.pcm.sampleRate);
    let keptFrom = 0;
    for (let start = 0; start < length; start += size) {
      const window = slice(item, start, start + size);
      quietWindows = isQuiet(window.pcm.samples) ? quietWindows + 1 : 0;
      if (quietWindows > KEPT_AFTER_SPEECH) {
        if (keptFrom < start) yield slice(item, keptFrom, start);
        keptFrom = start + size;
        held = [...held, window].slice(-KEPT_BEFORE_SPEECH);
      } else {
        yield* held.splice(0);
      }
    }
    if (keptFrom < length) yield slice(item, keptFrom, length);
  }
}

function slice({ place, pcm }: Sound, start: number, end: number): Sound {
  return {
    kind: 'sound',
    place: advanced(place, start / pcm.sampleRate),
    pcm: { ...pcm, samples: pcm.samples.slice(start * pcm.channels, end * pcm.channels) },
  };
}

function isQuiet(samples: Float32Array): boolean {
  let energy = 0;
  for (const sample of samples) energy += sample * sample;
  return energy < QUIET * QUIET * samples.length;
}
