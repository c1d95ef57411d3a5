import { Howler } from 'howler';
import type { PromptPart } from '../../../player-core/playback/index.ts';
import { speaker } from '../../audio/speaker.ts';
import { voices } from '../../audio/voices.ts';
import { language } from '../../base/translation.ts';
import { until } from '../../base/waiting.ts';
import type { Message } from '../../services/message-queue.ts';
import { messages, type Sayable } from '../../services/messages.ts';
import type { BookSession } from '../../session/book-session.ts';
import { books } from '../../session/books.ts';
import { PromptQueue } from './prompt-queue.ts';

/** The voice of the interface. With a book open the Player speaks for it, so that the narrator waits. */
export class SelfVoicing {
  private readonly queue = new PromptQueue(
    (parts) => this.speak(parts),
    () => messages.turn,
  );
  /** Counts prompts, so that one that is slow to render cannot speak after a newer one. */
  private prompts = 0;
  private source: AudioBufferSourceNode | undefined;

  /** It speaks whether or not self-voicing is on. */
  say(parts: readonly Sayable[], kind: Message['kind'] = 'answer'): void {
    this.queue.add(parts, kind);
  }

  /** Resolves when the prompt is over. One that fails is not warned of, since the warning would be a prompt too. */
  private speak(sayables: readonly Sayable[]): Promise<void> {
    const session = books.current;
    const parts = sayables.map((part) =>
      typeof part === 'string' ? { words: part, language: language() } : part,
    );
    this.prompts += 1;
    this.source?.stop();
    speaker.wake();
    if (session) return speakInBook(session, parts).catch(() => {});
    voices.system.cancel();
    const text = parts.flatMap((part) => ('words' in part ? part.words : [])).join('. ');
    return this.speakWithoutBook(text, this.prompts).catch(() => {});
  }

  private async speakWithoutBook(text: string, prompt: number): Promise<void> {
    const { builtIn, system } = voices;
    if (await system.takes(language())) {
      const isSaid =
        prompt !== this.prompts ||
        (await system
          .say(text, language(), 1, () => {})
          .then(
            () => true,
            () => false,
          ));
      if (isSaid) return;
    }
    const { samples, sampleRate } = (await builtIn.render(text, language())).pcm;
    if (prompt !== this.prompts || samples.length === 0) return;
    const buffer = new AudioBuffer({ length: samples.length, sampleRate });
    buffer.getChannelData(0).set(samples);
    const source = new AudioBufferSourceNode(Howler.ctx, { buffer });
    this.source = source;
    source.connect(Howler.masterGain);
    source.start();
    await new Promise((resolve) => source.addEventListener('ended', resolve));
  }
}

async function speakInBook(session: BookSession, parts: readonly PromptPart[]): Promise<void> {
  await session.send({ kind: 'say', parts });
  await until(() => books.current !== session || !session.status.value?.isPrompting);
}
