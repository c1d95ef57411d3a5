import { SerialQueue } from '../../player-core/serial-queue.ts';

const LOCALES = ['af', 'ca', 'da', 'de', 'en', 'es', 'fr', 'hi', 'it', 'ko', 'nb', 'nn', 'sv'];
/** The engine has one language at a time. */
const queue = new SerialQueue();

/** speech-rule-engine needs either Node or a page's DOM, and a worker has neither. So the window asks the host. */
export function mathToWords(mathml: string, language: string): Promise<string> {
  return queue.run(async () => {
    const { default: engine } = await import('speech-rule-engine');
    const primary = language.toLowerCase().split('-')[0]?.replace(/^no$/, 'nb') ?? '';
    await engine.engineReady();
    await engine.setupEngine({
      locale: LOCALES.includes(primary) ? primary : 'en',
      domain: 'clearspeak',
      modality: 'speech',
    });
    return engine.toSpeech(mathml);
  });
}
