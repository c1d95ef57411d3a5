import * as v from 'valibot';
import { CodedError, coded, codedMessageOf } from '../../player-core/book/index.ts';
import type { Speech, Voice, Voices } from '../../player-core/speech/index.ts';
import { askHost } from '../base/host-client.ts';
import { WorkerHandle } from '../base/worker-handle.ts';
import { Preference } from '../services/preferences.ts';
import { SystemVoices } from './system-voices.ts';

/** `best`, `built-in`, or the URI of one of the system's voices. */
export const chosenVoice = new Preference('voice', v.string(), 'best');

/** eSpeak NG in a worker of its own, which starts when it is first needed. */
class BuiltInVoice implements Voice {
  private worker: WorkerHandle<Voice> | undefined;

  async render(text: string, language: string): Promise<Speech> {
    if (!this.worker?.isAlive)
      this.worker = new WorkerHandle(
        new Worker(new URL('./voice.worker.ts', import.meta.url), { type: 'module' }),
      );
    const { worker } = this;
    try {
      return await worker.calls.render(text, language);
    } catch (error) {
      // A worker never tries again to import a module that failed, so the next words get a new one.
      const failure = new CodedError(
        coded('The built-in voice does not work ({cause}). Press play to try again.', {
          cause: codedMessageOf(error),
        }),
      );
      const reason = worker.isAlive ? failure : (error as Error);
      worker.end(reason);
      throw reason;
    }
  }
}

/** The voices of the window, which all books and the prompts share. */
export const voices = {
  builtIn: new BuiltInVoice(),
  system: new SystemVoices(() => chosenVoice.value),
  mathToWords: (mathml: string, language: string): Promise<string> =>
    askHost('POST math', { mathml, language }),
} satisfies Required<Voices>;
