import { frameCount } from '../../audio/pcm.ts';
import { CodedError, type CodedMessage } from '../../book/coded-message.ts';
import type { Phrase } from '../../book/section.ts';
import { comparePhrases, type Place } from '../place.ts';
import type { PlaybackItem } from './playback-item.ts';

/** The ways in which reading stops by itself before the end of the book, or does not wait. */

function placeOf(item: PlaybackItem): Place | undefined {
  if (item.kind === 'system-speech') return item.placeAt?.(0);
  return item.kind === 'sound' ? item.place : undefined;
}

/** Halts before the first phrase that is in another group than the first one heard. */
export async function* pausingAtChange(
  items: AsyncIterable<PlaybackItem>,
  groupOf: (phrase: Phrase) => unknown,
): AsyncGenerator<PlaybackItem> {
  let first: { group: unknown } | undefined;
  for await (const item of items) {
    const place = placeOf(item);
    const group = place && (await groupOf(place.phrase));
    if (place) first ??= { group };
    if (place && group !== first?.group) return yield { kind: 'halt' };
    yield item;
  }
}

export async function* pausingAt(
  end: Place,
  items: AsyncIterable<PlaybackItem>,
): AsyncGenerator<PlaybackItem> {
  for await (const item of items) {
    const place = placeOf(item);
    const order = place ? comparePhrases(place.phrase, end.phrase) : -1;
    const isPastWord = place?.charOffset !== undefined && place.charOffset >= (end.charOffset ?? Infinity);
    if (order > 0 || (order === 0 && isPastWord)) return yield { kind: 'halt' };
    if (order < 0 || item.kind !== 'sound' || item.place.charOffset !== undefined) {
      yield item;
      continue;
    }
    const { pcm } = item;
    const frames = Math.round((end.offset - item.place.offset) * pcm.sampleRate);
    if (frames > 0) yield { ...item, pcm: { ...pcm, samples: pcm.samples.slice(0, frames * pcm.channels) } };
    if (frames <= frameCount(pcm)) return yield { kind: 'halt' };
  }
}

export async function* withoutWaiting(items: AsyncIterable<PlaybackItem>): AsyncGenerator<PlaybackItem> {
  for await (const item of items) {
    if (item.kind !== 'pause' || item.pause.resumesAfter !== undefined) yield item;
  }
}

/** Fails with the reason as soon as there is one, so a loan can also run out in the middle. */
export async function* whileAllowed(
  items: AsyncIterable<PlaybackItem>,
  whyBarred: () => CodedMessage | undefined,
): AsyncGenerator<PlaybackItem> {
  for await (const item of items) {
    const reason = whyBarred();
    if (reason) throw new CodedError(reason);
    yield item;
  }
}
