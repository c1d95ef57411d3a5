import type { AudioLibrary } from '../../audio/audio-library.ts';
import { frameCount } from '../../audio/pcm.ts';
import { asBookError, type BookError } from '../../book/book-error.ts';
import { splitReference } from '../../book/reference.ts';
import type { Phrase } from '../../book/section.ts';
import { type Clip, statedLength } from '../../book/section.ts';
import type { Place } from '../place.ts';
import type { PromptPart } from '../player-command.ts';
import type { Step } from '../reading-order.ts';
import type { Timeline } from '../timeline.ts';
import { readClip } from './clip-reader.ts';
import type { PlaybackItem, Sound } from './playback-item.ts';
import type { ReadingFeed, SyntheticReader } from './synthetic-reader.ts';

/** After a `loss` the rest of the file still plays. */
type Fault = Extract<Step, { kind: 'problem' }> | { readonly kind: 'loss'; readonly error: BookError };

/** Turns steps into sound. A file that fails is reported once, and reading goes on past it. */
export class Narration {
  private readonly reported = new Set<string>();
  private readonly reportedLosses = new Set<string>();
  private lastSpoken: string | undefined;

  constructor(
    private readonly audio: AudioLibrary,
    private readonly timeline: Timeline,
    private readonly synthetic: SyntheticReader | undefined,
    private readonly prefersSynthetic: boolean,
    private readonly feed: ReadingFeed,
  ) {}

  async *of(steps: AsyncIterable<Step>): AsyncGenerator<PlaybackItem> {
    let faults: BookError[] = [];
    for await (const step of steps) {
      for await (const item of step.kind === 'phrase' ? this.read(step.place) : [step]) {
        if (item.kind === 'problem' || item.kind === 'loss') {
          const reported = item.kind === 'loss' ? this.reportedLosses : this.reported;
          if (!reported.has(item.error.file)) faults.push(item.error);
          reported.add(item.error.file);
          continue;
        }
        const next = step.kind === 'phrase' ? step.place : 'next' in item ? item.next : undefined;
        for (const error of faults) yield { kind: 'problem', error, next };
        faults = [];
        yield item;
        if (item.kind === 'away') return;
      }
    }
    for (const error of faults) yield { kind: 'problem', error, next: undefined };
  }

  async *aside(parts: readonly PromptPart[]): AsyncGenerator<PlaybackItem> {
    for (const part of parts) {
      try {
        if ('words' in part) yield* this.synthetic?.aside(part.words, part.language, this.feed) ?? [];
        else yield* this.clipsAside('ref' in part ? await this.timeline.openingClipsOf(part.ref) : [part]);
      } catch (error) {
        yield { kind: 'problem', error: asBookError(error), next: undefined };
      }
    }
  }

  private async *clipsAside(clips: readonly Clip[]): AsyncGenerator<PlaybackItem> {
    for (const clip of clips) {
      for await (const { pcm } of readClip(this.audio, clip, 0)) yield { kind: 'aside', pcm };
    }
  }

  /** Several phrases may share one element of the text, which is then spoken once. */
  private async *read(place: Place): AsyncGenerator<PlaybackItem | Fault> {
    const { text, clips } = place.phrase;
    const hasText = text !== undefined && this.timeline.book.texts.length > 0;
    if (!this.synthetic || !hasText || (clips.length > 0 && !this.prefersSynthetic)) {
      yield* this.soundOf({ ...place, charOffset: undefined, wordLength: undefined });
    } else if (text !== this.lastSpoken) {
      yield* this.speak(place, this.synthetic);
    }
    this.lastSpoken = text;
  }

  /** Where the text cannot be read, the narrator stands in for the synthetic voice. */
  private async *speak(place: Place, synthetic: SyntheticReader): AsyncGenerator<PlaybackItem | Fault> {
    const { text = '', clips, section } = place.phrase;
    try {
      if (!this.reported.has(splitReference(text).path)) return yield* synthetic.read(place, this.feed);
    } catch (error) {
      const fault = asBookError(error);
      const away = await this.timeline.awayFrom(section, fault);
      if (away) return yield { kind: 'away', error: away, next: place };
      // With nothing else to hear, going on would only carry the reader's place to the end of the book.
      const { metadata, texts } = this.timeline.book;
      if (!metadata.hasAudio && texts.length === 1) throw fault;
      yield { kind: 'problem', error: fault };
    }
    if (clips.length > 0) yield* this.soundOf({ ...place, charOffset: undefined, wordLength: undefined });
  }

  private async *soundOf(place: Place): AsyncGenerator<Sound | Fault | Extract<Step, { kind: 'away' }>> {
    const { audio } = this;
    const { phrase } = place;
    let reached = place;
    let clipStart = 0;
    for (const clip of cutAtWords(phrase)) {
      const start = clipStart;
      clipStart += statedLength(clip);
      if (this.reported.has(clip.src) && !audio.isOpen(clip.src)) continue;
      try {
        if (clip.end === null && phrase.clips.length > 1) {
          const file = await audio.open(clip.src);
          clipStart += Math.max(0, (await file.length()) / file.sampleRate - clip.begin);
        }
        for await (const { pcm, offset, loss } of readClip(audio, clip, Math.max(0, place.offset - start))) {
          if (loss) yield { kind: 'loss', error: loss };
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

/** The status changes with each piece of sound, so a piece must start wherever a timed word does. */
function cutAtWords({ clips, words }: Phrase): readonly Clip[] {
  if (!words) return clips;
  let before = 0;
  return clips.flatMap((clip) => {
    const inside = words
      .map(({ offset }) => offset - before)
      .filter((offset) => offset > 0 && offset < statedLength(clip));
    const starts = [0, ...new Set(inside)].map((offset) => clip.begin + offset);
    before += statedLength(clip);
    return starts.map((begin, index) => ({ src: clip.src, begin, end: starts[index + 1] ?? clip.end }));
  });
}
