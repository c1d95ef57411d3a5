import type { Worker as Espeak } from '@echogarden/espeak-ng-emscripten';
import { loadOnce } from '../load-once.ts';
import { withoutStopsOfTitles } from './abbreviations.ts';
import type { Speech, Voice, VoiceStyle } from './voice.ts';

/** eSpeak NG. It is 24 MB, and under the GPL, so it is loaded only when something is to be spoken. */
export class EspeakVoice implements Voice {
  private readonly load = loadOnce(async (): Promise<Espeak> => {
    const module = await import('@echogarden/espeak-ng-emscripten');
    return new (await module.default()).eSpeakNGWorker();
  });
  private voice: string | undefined;

  async render(
    text: string,
    language: string,
    { variant, pitch }: VoiceStyle = { variant: '', pitch: 50 },
  ): Promise<Speech> {
    const espeak = await this.load();
    const voice = `${language} ${variant} ${pitch}`;
    if (voice !== this.voice) {
      espeak.set_voice(voiceFor(espeak, language) + (variant && `+${variant}`));
      espeak.set_pitch(pitch);
    }
    this.voice = voice;

    const { ssml, indexes } = toSsml(withoutStopsOfTitles(text));
    const blocks: Int16Array[] = [];
    const words: { index: number; time: number }[] = [];
    espeak.synthesize(ssml, (samples, events) => {
      blocks.push(samples);
      for (const { type, text_position: position, audio_position: milliseconds } of events) {
        const index = indexes[position - 1];
        if (type === 'word' && index !== undefined && index > (words.at(-1)?.index ?? -1))
          words.push({ index, time: milliseconds / 1000 });
      }
    });
    const samples = new Float32Array(blocks.reduce((total, block) => total + block.length, 0));
    let at = 0;
    for (const block of blocks) for (const sample of block) samples[at++] = sample / 32768;
    return { pcm: { sampleRate: espeak.get_samplerate(), channels: 1, samples }, words };
  }
}

/** The voice that claims the language most strongly, or else its main language, or else English. */
function voiceFor(espeak: Espeak, language: string): string {
  const claims = espeak
    .list_voices()
    .flatMap(({ identifier, languages }) => languages.map((claim) => ({ identifier, ...claim })));
  const tag = language.toLowerCase();
  const best = (wanted: string | undefined): string | undefined =>
    claims.filter(({ name }) => name === wanted).sort((one, other) => one.priority - other.priority)[0]
      ?.identifier;
  return best(tag) ?? best(tag.split('-')[0]) ?? best('en') ?? '';
}

/**
 * eSpeak reads its input as SSML, takes `[[` to start phonemes, and counts whole characters. `indexes` gives
 * the index in the text of each character that it is sent.
 */
function toSsml(text: string): { ssml: string; indexes: number[] } {
  const escapes: Readonly<Record<string, string>> = { '<': '&lt;', '>': '&gt;', '&': '&amp;', '[': '[ ' };
  let ssml = '';
  const indexes: number[] = [];
  for (const { 0: character, index } of text.matchAll(/./gsu)) {
    const sent = escapes[character] ?? (/\p{Cc}/u.test(character) ? ' ' : character);
    ssml += sent;
    for (const _ of sent) indexes.push(index);
  }
  return { ssml, indexes };
}
