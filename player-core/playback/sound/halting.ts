import { frameCount } from '../../audio/pcm.ts';
import type { Phrase } from '../../book/section.ts';
import { comparePhrases, type Place } from '../place.ts';
import type { Passage } from './passage.ts';

/** The ways in which reading stops by itself before the end of the book, or does not wait. */

function placeOf(passage: Passage): Place | undefined {
  if (passage.kind === 'system-speech') return passage.placeAt?.(0);
  return passage.kind === 'sound' ? passage.place : undefined;
}

/** Halts before the first phrase that is in another group than the first one heard. */
export async function* haltingAtChange(
  passages: AsyncIterable<Passage>,
  groupOf: (phrase: Phrase) => unknown,
): AsyncGenerator<Passage> {
  let first: { group: unknown } | undefined;
  for await (const passage of passages) {
    const place = placeOf(passage);
    const group = place && (await groupOf(place.phrase));
    if (place) first ??= { group };
    if (place && group !== first?.group) return yield { kind: 'halt' };
    yield passage;
  }
}

export async function* haltingAt(end: Place, passages: AsyncIterable<Passage>): AsyncGenerator<Passage> {
  for await (const passage of passages) {
    const place = placeOf(passage);
    const order = place ? comparePhrases(place.phrase, end.phrase) : -1;
    const isPastWord = place?.charOffset !== undefined && place.charOffset >= (end.charOffset ?? Infinity);
    if (order > 0 || (order === 0 && isPastWord)) return yield { kind: 'halt' };
    if (order < 0 || passage.kind !== 'sound' || passage.place.charOffset !== undefined) {
      yield passage;
      continue;
    }
    const { pcm } = passage;
    const frames = Math.round((end.offset - passage.place.offset) * pcm.sampleRate);
    if (frames > 0)
      yield { ...passage, pcm: { ...pcm, samples: pcm.samples.slice(0, frames * pcm.channels) } };
    if (frames <= frameCount(pcm)) return yield { kind: 'halt' };
  }
}

export async function* withoutWaiting(passages: AsyncIterable<Passage>): AsyncGenerator<Passage> {
  for await (const passage of passages) {
    if (passage.kind !== 'pause' || passage.pause.resumesAfter !== undefined) yield passage;
  }
}

/** Fails with the reason as soon as there is one, so a loan can also run out in the middle. */
export async function* whileAllowed(
  passages: AsyncIterable<Passage>,
  whyBarred: () => string | undefined,
): AsyncGenerator<Passage> {
  for await (const passage of passages) {
    const reason = whyBarred();
    if (reason) throw new Error(reason);
    yield passage;
  }
}
