import type { AudioLibrary } from '../../audio/audio-library.ts';
import { frameCount } from '../../audio/pcm.ts';
import { asBookError, type BookError } from '../../book/book-error.ts';
import { type Clip, type Phrase, statedLength } from '../../book/section.ts';
import { comparePhrases, type Place } from '../place.ts';
import type { Step } from '../reading-order.ts';
import type { Timeline } from '../timeline.ts';
import { readClip } from './clip-reader.ts';
import type { Passage, Sound } from './passage.ts';

/** Turns steps into sound. A file that fails is reported once, and reading goes on past it. */
export class Narration {
  private readonly reported = new Set<string>();

  constructor(
    private readonly audio: AudioLibrary,
    private readonly timeline: Timeline,
  ) {}

  async *of(steps: AsyncIterable<Step>): AsyncGenerator<Passage> {
    let faults: BookError[] = [];
    for await (const step of steps) {
      for await (const item of step.kind === 'phrase' ? this.soundOf(step.place) : [step]) {
        if (item.kind === 'problem') {
          if (!this.reported.has(item.error.file)) faults.push(item.error);
          this.reported.add(item.error.file);
          continue;
        }
        const next = item.kind === 'sound' ? item.place : item.next;
        for (const error of faults) yield { kind: 'problem', error, next };
        faults = [];
        yield item;
        if (item.kind === 'away') return;
      }
    }
    for (const error of faults) yield { kind: 'problem', error, next: undefined };
  }

  async *aside(clips: readonly Clip[]): AsyncGenerator<Passage> {
    for (const clip of clips) {
      try {
        for await (const { pcm } of readClip(this.audio, clip, 0)) yield { kind: 'aside', pcm };
      } catch (error) {
        yield { kind: 'problem', error: asBookError(error), next: undefined };
      }
    }
  }

  private async *soundOf(place: Place): AsyncGenerator<Sound | Extract<Step, { kind: 'problem' | 'away' }>> {
    const { audio } = this;
    const { phrase } = place;
    let reached = place;
    let clipStart = 0;
    for (const clip of phrase.clips) {
      const start = clipStart;
      clipStart += statedLength(clip);
      if (this.reported.has(clip.src) && !audio.isOpen(clip.src)) continue;
      try {
        if (clip.end === null && phrase.clips.length > 1) {
          const file = await audio.open(clip.src);
          clipStart += Math.max(0, (await file.length()) / file.sampleRate - clip.begin);
        }
        for await (const { pcm, offset } of readClip(audio, clip, Math.max(0, place.offset - start))) {
          reached = { ...place, offset: start + offset + frameCount(pcm) / pcm.sampleRate };
          yield { kind: 'sound', place: { ...place, offset: start + offset }, pcm };
        }
      } catch (error) {
        const fault = asBookError(error);
        const away = await this.timeline.awayFrom(phrase.section, fault);
        yield away ? { kind: 'away', error: away, next: reached } : { kind: 'problem', error: fault };
      }
    }
  }
}

export async function* haltingAfterPhrase(passages: AsyncIterable<Passage>): AsyncGenerator<Passage> {
  let first: Phrase | undefined;
  for await (const passage of passages) {
    if (passage.kind === 'sound') first ??= passage.place.phrase;
    if (passage.kind === 'sound' && passage.place.phrase !== first) return yield { kind: 'halt' };
    yield passage;
  }
}

export async function* haltingAt(end: Place, passages: AsyncIterable<Passage>): AsyncGenerator<Passage> {
  for await (const passage of passages) {
    const order = passage.kind === 'sound' ? comparePhrases(passage.place.phrase, end.phrase) : -1;
    if (passage.kind !== 'sound' || order < 0) {
      yield passage;
      continue;
    }
    const { pcm, place } = passage;
    const frames = order > 0 ? 0 : Math.round((end.offset - place.offset) * pcm.sampleRate);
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
