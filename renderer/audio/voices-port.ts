import { expose, transfer, wrap } from 'comlink';
import type {
  NaturalVoices,
  SystemVoice,
  Voice,
  VoiceEngine,
  Voices,
} from '../../player-core/speech/index.ts';

/** Lends the page's voices to a worker, which can reach neither the system's voices nor another worker. */

type Lent = Voice &
  Pick<SystemVoice, 'takes' | 'cancel'> &
  Pick<NaturalVoices, 'voiceFor'> &
  Pick<Voices, 'mathToWords'> & {
    say(text: string, language: string, speed: number, words: MessagePort): Promise<void>;
  };

export function lendVoices(
  { builtIn, natural, system, mathToWords }: Required<Voices>,
  port: MessagePort,
): void {
  const lent: Lent = {
    mathToWords,
    voiceFor: natural.voiceFor,
    render: (text, language) => builtIn.render(text, language),
    takes: (language) => system.takes(language),
    cancel: () => system.cancel(),
    say: (text, language, speed, words) =>
      system.say(text, language, speed, (index) => words.postMessage(index)),
  };
  expose(lent, port);
}

export function borrowVoices(port: MessagePort, engine: VoiceEngine): Voices {
  const lent = wrap<Lent>(port);
  const say: SystemVoice['say'] = (text, language, speed, onWord) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = ({ data }: MessageEvent<number>) => onWord(data);
    return lent.say(text, language, speed, transfer(port2, [port2])).finally(() => port1.close());
  };
  return {
    builtIn: { render: (text, language) => lent.render(text, language) },
    natural: { engine, voiceFor: (language, use) => lent.voiceFor(language, use) },
    system: { say, takes: (language) => lent.takes(language), cancel: () => void lent.cancel() },
    mathToWords: (mathml, language) => lent.mathToWords(mathml, language),
  };
}
