import { frameCount } from '../../audio/pcm.ts';
import type { Seconds } from '../../book/position.ts';
import type { Place } from '../place.ts';
import type { Passage } from './passage.ts';

const SAMPLE: Seconds = 4;
const GAP = { sampleRate: 8000, channels: 1, samples: new Float32Array(4000) } as const;

/** The first seconds from each place, with a gap after them. A sample ends early where the next one starts. */
export async function* samplesOf(
  places: AsyncIterable<Place>,
  passagesFrom: (place: Place) => AsyncIterable<Passage>,
): AsyncGenerator<Passage> {
  let current: Place | undefined;
  for await (const next of places) {
    if (current) yield* sampleOf(passagesFrom(current), next);
    current = next;
  }
  if (current) yield* sampleOf(passagesFrom(current), undefined);
  yield { kind: 'halt' };
}

async function* sampleOf(passages: AsyncIterable<Passage>, next: Place | undefined): AsyncGenerator<Passage> {
  let heard = 0;
  for await (const passage of passages) {
    if (passage.kind === 'halt' || (passage.kind === 'sound' && passage.place.phrase === next?.phrase)) break;
    if (passage.kind !== 'pause') yield passage;
    if (passage.kind === 'sound') heard += frameCount(passage.pcm) / passage.pcm.sampleRate;
    if (heard >= SAMPLE || passage.kind === 'system-speech') break;
  }
  yield { kind: 'aside', pcm: { ...GAP, samples: GAP.samples.slice() } };
}
