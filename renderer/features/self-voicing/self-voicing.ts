import { Howler } from 'howler';
import { speaker } from '../../audio/speaker.ts';
import { voices } from '../../audio/voices.ts';
import { language } from '../../base/translation.ts';
import type { Sayable } from '../../services/messages.ts';
import { books } from '../../session/books.ts';

/** What one key brings about comes within this time, and is said as one prompt. */
const GATHERING_MS = 70;
/** What comes later than that, but within this time and before another key, is added and cuts nothing off. */
const BELONGING_MS = 700;

/** The voice of the interface. With a book open the Player speaks for it, so that the narrator waits. */
export class SelfVoicing {
  private parts: Sayable[] = [];
  private spokenAt = 0;
  private gathering: ReturnType<typeof setTimeout> | undefined;
  /** Counts prompts, so that one that is slow to render cannot speak after a newer one. */
  private turn = 0;
  private source: AudioBufferSourceNode | undefined;

  /** The reader has acted, so what was being said no longer matters. */
  startAfresh(): void {
    if (this.gathering === undefined) this.parts = [];
  }

  say(parts: readonly Sayable[]): void {
    if (parts.length === 0) return;
    if (this.gathering === undefined && Date.now() - this.spokenAt > BELONGING_MS) this.parts = [];
    this.parts.push(...parts.filter((part) => !this.parts.includes(part)));
    this.gathering ??= setTimeout(() => {
      this.gathering = undefined;
      this.spokenAt = Date.now();
      this.speak(this.parts);
    }, GATHERING_MS);
  }

  /** At once, and whether or not self-voicing is on. */
  speak(sayables: readonly Sayable[]): void {
    const session = books.current;
    const parts = sayables.map((part) =>
      typeof part === 'string' ? { words: part, language: language() } : part,
    );
    this.turn += 1;
    this.source?.stop();
    speaker.wake();
    // A prompt that fails is not warned of, since the warning would be a prompt too.
    if (session) return void session.send({ kind: 'say', parts }).catch(() => {});
    voices.system.cancel();
    void this.speakWithoutBook(
      parts.flatMap((part) => ('words' in part ? part.words : [])).join('. '),
      this.turn,
    ).catch(() => {});
  }

  private async speakWithoutBook(text: string, turn: number): Promise<void> {
    const { builtIn, system } = voices;
    if (await system.takes(language())) {
      const isSaid =
        turn !== this.turn ||
        (await system
          .say(text, language(), 1, () => {})
          .then(
            () => true,
            () => false,
          ));
      if (isSaid) return;
    }
    const { samples, sampleRate } = (await builtIn.render(text, language())).pcm;
    if (turn !== this.turn || samples.length === 0) return;
    const buffer = new AudioBuffer({ length: samples.length, sampleRate });
    buffer.getChannelData(0).set(samples);
    this.source = new AudioBufferSourceNode(Howler.ctx, { buffer });
    this.source.connect(Howler.masterGain);
    this.source.start();
  }
}
