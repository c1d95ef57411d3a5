import type { Pcm } from '../../../player-core/audio/index.ts';
import type { PromptPart } from '../../../player-core/playback/index.ts';
import { renderWhole } from '../../../player-core/speech/index.ts';
import { playSpeech, stopSpeech } from '../../audio/short-sounds.ts';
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
    stopSpeech(this);
    speaker.wake();
    if (session) return speakInBook(session, parts).catch(() => {});
    voices.system.cancel();
    const text = parts.flatMap((part) => ('words' in part ? part.words : [])).join('. ');
    return this.speakWithoutBook(text, this.prompts).catch(() => {});
  }

  private async speakWithoutBook(text: string, prompt: number): Promise<void> {
    const { builtIn, system } = voices;
    const natural = await inNaturalVoice(text);
    if (!natural && (await system.takes(language()))) {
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
    const pcm = natural ?? (await builtIn.render(text, language())).pcm;
    if (prompt === this.prompts) await playSpeech(pcm, this);
  }
}

async function speakInBook(session: BookSession, parts: readonly PromptPart[]): Promise<void> {
  await session.send({ kind: 'say', parts });
  await until(() => books.current !== session || !session.status.value?.isPrompting);
}

/** Only if the reader wants menus in it. A voice that does not work is told of when it is to read a book. */
async function inNaturalVoice(text: string): Promise<Pcm | undefined> {
  const voice = await voices.natural.voiceFor(language(), 'aside');
  return voice && renderWhole(voices.natural.engine, voice, text).catch(() => undefined);
}
