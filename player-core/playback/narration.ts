import type { AudioLibrary } from '../audio/audio-library.ts';
import type { Pcm } from '../audio/pcm.ts';
import { asBookError, type BookError } from '../book/book-error.ts';
import type { ProducerPause } from '../book/section.ts';
import { readClip } from './clip-reader.ts';
import type { Place } from './place.ts';
import type { Step } from './reading-order.ts';

export type Passage =
  | { readonly kind: 'sound'; readonly place: Place; readonly pcm: Pcm }
  | { readonly kind: 'pause'; readonly pause: ProducerPause; readonly next: Place }
  /** `next` is the first place that sounds after the fault, if there is one. */
  | { readonly kind: 'problem'; readonly error: BookError; readonly next: Place | undefined };

/** Turns steps into sound. A file that fails is reported once, and reading goes on past it. */
export async function* narrate(steps: AsyncIterable<Step>, audio: AudioLibrary): AsyncGenerator<Passage> {
  const reported = new Set<string>();
  let faults: BookError[] = [];
  for await (const step of steps) {
    for await (const item of step.kind === 'phrase' ? soundOf(step.place, audio, reported) : [step]) {
      if (item.kind === 'problem') {
        if (!reported.has(item.error.file)) faults.push(item.error);
        reported.add(item.error.file);
        continue;
      }
      const next = item.kind === 'sound' ? item.place : item.next;
      for (const error of faults) yield { kind: 'problem', error, next };
      faults = [];
      yield item;
    }
  }
  for (const error of faults) yield { kind: 'problem', error, next: undefined };
}

async function* soundOf(
  place: Place,
  audio: AudioLibrary,
  reported: ReadonlySet<string>,
): AsyncGenerator<Extract<Passage, { kind: 'sound' }> | Extract<Step, { kind: 'problem' }>> {
  let clipStart = 0;
  for (const clip of place.phrase.clips) {
    if (reported.has(clip.src) && !audio.isOpen(clip.src)) {
      clipStart += Math.max(0, (clip.end ?? 0) - clip.begin);
      continue;
    }
    let length = Math.max(0, (clip.end ?? 0) - clip.begin);
    try {
      if (clip.end === null && place.phrase.clips.length > 1) {
        const file = await audio.open(clip.src);
        length = Math.max(0, (await file.length()) / file.sampleRate - clip.begin);
      }
      for await (const { pcm, offset } of readClip(audio, clip, Math.max(0, place.offset - clipStart))) {
        yield { kind: 'sound', place: { ...place, offset: clipStart + offset }, pcm };
      }
    } catch (error) {
      yield { kind: 'problem', error: asBookError(error) };
    }
    clipStart += length;
  }
}
