import type { AudioOutput, OutputStream } from '../../audio/audio-output.ts';
import { frameCount } from '../../audio/pcm.ts';
import { PcmConverter } from '../../audio/pcm-converter.ts';
import type { Tempo } from '../../audio/tempo.ts';
import type { Seconds } from '../../book/position.ts';
import type { SystemVoice } from '../../speech/voice.ts';
import { advanced, type Place } from '../place.ts';
import { PIECE_SECONDS } from './clip-reader.ts';
import type { PlaybackItem, Sound } from './playback-item.ts';

/** What happens at one frame of the stream. */
export type Cue =
  | { readonly kind: 'sound'; readonly place: Place; readonly length: Seconds }
  /** Inside a piece of sound, where the lit word may change. */
  | { readonly kind: 'word'; readonly place: Place }
  | { readonly kind: 'pause'; readonly next: Place; readonly resumesAfter: Seconds | undefined }
  | Extract<PlaybackItem, { kind: 'problem' | 'prompt-end' | 'away' | 'halt' }>
  | { readonly kind: 'end' }
  /** A fault of the program, not of the book. */
  | { readonly kind: 'failure'; readonly error: unknown };

/** Covers a busy processor, a disc that must spin up, and the parsing of the next section. */
const QUEUED_SECONDS = 5;
/** The queue is topped up once it is this much short. Decoding in a few long spells takes less of a battery than in many short ones. */
const TOP_UP_SECONDS = 2;

/** One unbroken stretch of sound. It keeps the output fed, and gives each cue as it is heard. */
export class PlaybackStream {
  private readonly stream: OutputStream;
  private readonly converter: PcmConverter;
  private readonly cues: { frame: number; cue: Cue }[] = [];
  private current: { frame: number; cue: Cue } | undefined;
  private written = 0;
  private reached = 0;
  private lastMark = 0;
  private speaking: SystemVoice | undefined;
  private stopped = false;
  private wake: (() => void) | undefined;

  constructor(
    private readonly output: AudioOutput,
    private readonly tempo: Tempo,
    items: AsyncIterable<PlaybackItem>,
    private readonly onCue: (cue: Cue) => void,
    private readonly wordChangesIn: (place: Place, length: Seconds) => readonly Seconds[] = () => [],
  ) {
    this.converter = new PcmConverter(output.format, tempo);
    this.stream = output.open((frame) => this.reach(frame));
    this.feed(items).catch((error: unknown) => {
      if (!this.stopped) onCue({ kind: 'failure', error });
    });
  }

  /** Gives the exact place at which the sound stopped, or undefined if nothing had been heard. */
  async stop(): Promise<Place | undefined> {
    this.stopped = true;
    this.speaking?.cancel();
    this.wake?.();
    return this.placeAt(await this.stream.stop());
  }

  async now(): Promise<Place | undefined> {
    return this.placeAt(await this.stream.played());
  }

  async secondsIntoCue(): Promise<Seconds> {
    return ((await this.stream.played()) - (this.current?.frame ?? 0)) / this.output.format.sampleRate;
  }

  async queuedSeconds(): Promise<Seconds> {
    if (this.written === 0) return 0;
    return (this.written - (await this.stream.played())) / this.output.format.sampleRate;
  }

  private placeAt(played: number): Place | undefined {
    const passed = this.cues.findLast(({ frame, cue }) => frame <= played && isAtPlace(cue));
    const { frame = 0, cue } = passed ?? this.current ?? {};
    if (cue?.kind === 'pause') return cue.next;
    if (cue?.kind !== 'sound') return undefined;
    const since = ((played - frame) / this.output.format.sampleRate) * this.tempo.speed;
    return advanced(cue.place, Math.max(0, Math.min(since, cue.length)));
  }

  private async feed(items: AsyncIterable<PlaybackItem>): Promise<void> {
    try {
      for await (const item of items) {
        if (this.stopped) return;
        if (!(await this.perform(item))) return;
        await this.waitForRoom();
      }
      this.drain();
      this.cue({ kind: 'end' });
    } finally {
      this.drain();
    }
  }

  /** Gives false if nothing can come after the item. */
  private async perform(item: PlaybackItem): Promise<boolean> {
    switch (item.kind) {
      case 'sound':
        await this.sound(item);
        return true;
      case 'aside':
        this.mark(Math.max(this.lastMark, this.written));
        this.write(await this.converter.push(item.pcm));
        return true;
      case 'system-speech':
        await this.speakBySystem(item);
        return true;
      case 'problem':
        this.cue(item);
        return true;
      case 'prompt-end':
        this.drain();
        this.cue(item);
        return true;
      case 'pause': {
        const { resumesAfter } = item.pause;
        this.drain();
        this.cue({ kind: 'pause', next: item.next, resumesAfter });
        await this.writeSilence(resumesAfter ?? 0);
        return resumesAfter !== undefined;
      }
      case 'away':
      case 'halt':
        this.drain();
        this.cue(item);
        return false;
    }
  }

  private async sound({ place, pcm }: Sound): Promise<void> {
    const length = frameCount(pcm) / pcm.sampleRate;
    this.cue({ kind: 'sound', place, length });
    const start = this.lastMark;
    this.write(await this.converter.push(pcm));
    const frames = this.nextFrame - start;
    for (const time of this.wordChangesIn(place, length))
      this.cue({ kind: 'word', place: advanced(place, time) }, start + Math.floor((frames * time) / length));
  }

  /** The voice cannot be queued, so it starts once all before it has been heard. */
  private async speakBySystem({
    voice,
    text,
    language,
    placeAt,
  }: Extract<PlaybackItem, { kind: 'system-speech' }>): Promise<void> {
    this.drain();
    this.mark(this.written);
    await this.waitForRoom(0);
    const onWord = (index: number): void => {
      if (!placeAt || this.stopped) return;
      this.current = { frame: this.written, cue: { kind: 'sound', place: placeAt(index), length: 0 } };
      this.onCue(this.current.cue);
    };
    if (this.stopped) return;
    onWord(0);
    this.speaking = voice;
    await voice.say(text, language, this.tempo.speed, onWord);
    this.speaking = undefined;
  }

  /** Marks rest on an estimate of what the converter holds. Silence makes up any frames that never came. */
  private drain(): void {
    this.write(this.converter.flush());
    this.write(new Float32Array(Math.max(0, this.lastMark - this.written) * this.output.format.channels));
  }

  /** A timed pause is time for the reader to do something, so it is as long at any speed. */
  private async writeSilence(length: Seconds): Promise<void> {
    const { sampleRate, channels } = this.output.format;
    const piece = Math.round(PIECE_SECONDS * sampleRate);
    for (let left = Math.round(length * sampleRate); left > 0 && !this.stopped; left -= piece) {
      this.write(new Float32Array(Math.min(left, piece) * channels));
      this.mark(this.written);
      await this.waitForRoom();
    }
  }

  private write(samples: Float32Array): void {
    if (this.stopped || samples.length === 0) return;
    const frames = samples.length / this.output.format.channels;
    this.stream.write(samples);
    this.written += frames;
  }

  private get nextFrame(): number {
    return Math.max(this.lastMark, this.written + this.converter.pending);
  }

  private cue(cue: Cue, frame = this.nextFrame): void {
    this.cues.push({ frame, cue });
    this.mark(frame);
  }

  private mark(frame: number): void {
    this.lastMark = frame;
    if (!this.stopped) this.stream.mark(frame);
  }

  private async waitForRoom(seconds = QUEUED_SECONDS): Promise<void> {
    const { sampleRate } = this.output.format;
    if (this.written - this.reached <= seconds * sampleRate) return;
    const enough = this.written - Math.round(Math.max(0, seconds - TOP_UP_SECONDS) * sampleRate);
    // One long piece, such as a spoken prompt, has no mark inside it to end the wait.
    if (this.lastMark < enough) this.mark(enough);
    while (!this.stopped && this.reached < enough) {
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
    }
  }

  private reach(frame: number): void {
    this.reached = frame;
    const due = this.stopped ? 0 : this.cues.findLastIndex((waiting) => waiting.frame <= frame) + 1;
    for (const passed of this.cues.splice(0, due)) {
      if (isAtPlace(passed.cue)) this.current = passed;
      this.onCue(passed.cue);
    }
    this.wake?.();
  }
}

function isAtPlace(cue: Cue): boolean {
  return cue.kind === 'sound' || cue.kind === 'pause';
}
