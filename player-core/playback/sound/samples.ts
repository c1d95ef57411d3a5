import { frameCount } from '../../audio/pcm.ts';
import type { Seconds } from '../../book/position.ts';
import type { Place } from '../place.ts';
import type { PlaybackItem } from './playback-item.ts';

const SAMPLE: Seconds = 4;
const GAP = { sampleRate: 8000, channels: 1, samples: new Float32Array(4000) } as const;

/** The first seconds from each place, with a gap after them. A sample ends early where the next one starts. */
export async function* samplesOf(
  places: AsyncIterable<Place>,
  itemsFrom: (place: Place) => AsyncIterable<PlaybackItem>,
): AsyncGenerator<PlaybackItem> {
  let current: Place | undefined;
  for await (const next of places) {
    if (current) yield* sampleOf(itemsFrom(current), next);
    current = next;
  }
  if (current) yield* sampleOf(itemsFrom(current), undefined);
  yield { kind: 'halt' };
}

async function* sampleOf(
  items: AsyncIterable<PlaybackItem>,
  next: Place | undefined,
): AsyncGenerator<PlaybackItem> {
  let heard = 0;
  for await (const item of items) {
    if (item.kind === 'halt' || (item.kind === 'sound' && item.place.phrase === next?.phrase)) break;
    if (item.kind !== 'pause') yield item;
    if (item.kind === 'sound') heard += frameCount(item.pcm) / item.pcm.sampleRate;
    if (heard >= SAMPLE || item.kind === 'system-speech') break;
  }
  yield { kind: 'aside', pcm: { ...GAP, samples: GAP.samples.slice() } };
}
