import { wrap } from 'comlink';
import type { Voice, Voices } from '../../player-core/speech/voice.ts';
import { askMathInWords } from '../host/host-client.ts';
import { SystemVoices } from './system-voices.ts';

/** The voices of the window, which all books and the prompts share. The built-in one starts when first needed. */
export class WindowVoices implements Voices {
  readonly system: SystemVoices;
  readonly mathToWords = askMathInWords;
  readonly builtIn: Voice = {
    render: (text, language) => {
      this.worker ??= wrap<Voice>(
        new Worker(new URL('./voice.worker.ts', import.meta.url), { type: 'module' }),
      );
      return this.worker.render(text, language);
    },
  };
  private worker: Voice | undefined;

  constructor(choice: () => string, changed: () => void) {
    this.system = new SystemVoices(choice, changed);
  }
}
