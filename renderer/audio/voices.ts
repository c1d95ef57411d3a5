import * as v from 'valibot';
import { CodedError, coded, codedMessageOf } from '../../player-core/book/index.ts';
import {
  type ChosenVoice,
  pronounce,
  pronouncing,
  readPronunciations,
  type Speech,
  type Voice,
  type Voices,
  type VoiceUse,
  voiceLanguageOf,
} from '../../player-core/speech/index.ts';
import { askHost } from '../base/host-client.ts';
import { WorkerHandle } from '../base/worker-handle.ts';
import { messages } from '../services/messages.ts';
import { between, oneOf, onOrOff, Preference } from '../services/preferences.ts';
import { SystemVoices } from './system-voices.ts';
import { hostVoiceEngine } from './voice-engine.ts';

/** `best`, `built-in`, or the URI of one of the system's voices. */
export const chosenVoice = new Preference('voice', v.string(), 'best');

/** The id of a natural voice for each language. They read while the choice above is `best`. */
export const naturalChoices = new Preference<Readonly<Record<string, string>>>(
  'naturalVoices',
  v.record(v.string(), v.string()),
  {},
);
/** Menus and spelling want an instant voice more than a natural one. */
export const naturalAsides = onOrOff('naturalAsides');

/** The numbered variants are plain male and female voices, and the Klatt ones are crisper at speed. */
export const voiceVariant = oneOf('voiceVariant', [
  '',
  'm1',
  'm2',
  'm3',
  'm4',
  'm7',
  'f1',
  'f2',
  'f3',
  'f4',
  'f5',
  'klatt',
  'klatt2',
  'klatt3',
]);
export const voicePitch = between('voicePitch', 0, 99, 50);
/** As the reader typed them. */
export const pronunciations = new Preference('pronunciations', v.string(), '');

const pronounced = (text: string): ReturnType<typeof pronounce> =>
  pronounce(text, readPronunciations(pronunciations.value));

export function naturalVoiceFor(language: string): string | undefined {
  const choices = new Map(chosenVoice.isUsual ? Object.entries(naturalChoices.value) : []);
  return choices.get(voiceLanguageOf(language));
}

async function voiceFor(language: string, use: VoiceUse): Promise<ChosenVoice | undefined> {
  const id = use === 'book' || naturalAsides.value ? naturalVoiceFor(language) : undefined;
  return id ? { id, pronunciations: readPronunciations(pronunciations.value), revision } : undefined;
}

/** What the warnings about a natural voice last for. */
export const VOICE_TROUBLE = 'voice trouble';
let revision = 0;

/** The reader has chosen a voice, so it is tried at once whatever went wrong before. */
export function forgetVoiceTrouble(): void {
  revision += 1;
  messages.endWarnings(VOICE_TROUBLE);
}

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
      const style = { variant: voiceVariant.value, pitch: voicePitch.value };
      return await pronouncing(worker.calls, readPronunciations(pronunciations.value)).render(
        text,
        language,
        style,
      );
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
  natural: { engine: hostVoiceEngine(globalThis.location?.href), voiceFor },
  system: new SystemVoices(() => chosenVoice.value, pronounced),
  mathToWords: (mathml: string, language: string): Promise<string> =>
    askHost('POST math', { mathml, language }),
} satisfies Required<Voices>;
