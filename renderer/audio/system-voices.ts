import { signal } from '@preact/signals-core';
import { Howler } from 'howler';
import type { SystemVoice } from '../../player-core/speech/index.ts';
import { primaryOf } from '../base/translation.ts';
import { messages } from '../services/messages.ts';
import { t } from './strings.ts';

/** The list comes some time after the first question, or never where there are no voices. */
const LISTING_MS = 400;
const MOST_OFFERED = 40;
/** On Linux the system's voice is often eSpeak too. The built-in copy also tells when each word comes. */
const NO_BETTER = /espeak/i;

const IS_WINDOWS = /^Win/.test(globalThis.navigator?.platform ?? '');
const FASTEST_ON_WINDOWS = 3;

/**
 * The `rate` that makes a voice of Windows read at a speed. Such a voice has steps from -10 to 10, for a third of its
 * speed to three times it. Chromium picks the step by cutting 10 log10(rate) to a whole number (tts_win.cc), so this
 * aims at the middle of the step that is wanted.
 */
function windowsRate(speed: number): number {
  const step = Math.round((10 * Math.log(speed)) / Math.log(FASTEST_ON_WINDOWS));
  return Math.min(10, Math.max(0.1, 10 ** ((step + Math.sign(step) / 2) / 10)));
}

/** The voices of the operating system. Those that would send the text over the network are left out. */
export class SystemVoices implements SystemVoice {
  private readonly listed = signal<SpeechSynthesisVoice[]>([]);
  private listing: Promise<void> | undefined;
  private readonly failed = new Set<string>();
  private lastSpeed = 1;
  private finish: (() => void) | undefined;

  constructor(
    private readonly choice: () => string,
    private readonly pronounced = (text: string) => ({ text, indexOf: (index: number) => index }),
  ) {}

  offeredFor(languages: readonly string[]): SpeechSynthesisVoice[] {
    void this.list();
    return [...new Set(languages.map(primaryOf))].flatMap((tag) => this.speaking(tag).slice(0, MOST_OFFERED));
  }

  async count(): Promise<number> {
    await this.list();
    return this.listed.value.length;
  }

  async takes(language: string): Promise<boolean> {
    if (this.choice() !== 'built-in') await this.list();
    return this.voiceFor(language) !== undefined;
  }

  /** A voice that fails is not used again, so the next try falls to another. */
  say(text: string, language: string, speed: number, onWord: (index: number) => void): Promise<void> {
    const voice = this.voiceFor(language) ?? null;
    this.tellOfLimit(speed);
    const { text: said, indexOf } = this.pronounced(text);
    const utterance = Object.assign(new SpeechSynthesisUtterance(said), {
      voice,
      lang: language,
      rate: IS_WINDOWS ? windowsRate(speed) : speed,
      volume: Howler.volume(),
    });
    return new Promise((resolve, reject) => {
      this.finish = resolve;
      utterance.onboundary = ({ name, charIndex }) => name === 'word' && onWord(indexOf(charIndex));
      utterance.onend = () => resolve();
      utterance.onerror = ({ error }) => {
        if (error === 'interrupted' || error === 'canceled') return resolve();
        this.failed.add(voice?.voiceURI ?? '');
        reject(
          new Error(
            t('The voice {name} does not work. Press play to go on with another.', {
              name: voice?.name ?? '',
            }),
          ),
        );
      };
      speechSynthesis.speak(utterance);
    });
  }

  cancel(): void {
    if (this.finish) speechSynthesis.cancel();
    this.finish?.();
    this.finish = undefined;
  }

  private tellOfLimit(speed: number): void {
    if (IS_WINDOWS && speed > FASTEST_ON_WINDOWS && this.lastSpeed <= FASTEST_ON_WINDOWS)
      messages.sayNewsNow(
        t(
          'A voice of Windows reads at most three times as fast. The built-in voice, in Settings, goes faster.',
        ),
      );
    this.lastSpeed = speed;
  }

  private list(): Promise<void> {
    this.listing ??= new Promise((resolve) => {
      const read = (): void => {
        // Speech Dispatcher lists each voice again with every variant, after a plus sign.
        this.listed.value = speechSynthesis
          .getVoices()
          .filter(({ localService, name }) => localService && !name.includes('+'));
        if (this.listed.value.length > 0) resolve();
      };
      speechSynthesis.addEventListener('voiceschanged', read);
      setTimeout(read);
      setTimeout(resolve, LISTING_MS);
    });
    return this.listing;
  }

  private speaking(language: string): SpeechSynthesisVoice[] {
    return this.listed.value.filter(
      ({ lang, voiceURI }) => primaryOf(lang) === primaryOf(language) && !this.failed.has(voiceURI),
    );
  }

  private voiceFor(language: string): SpeechSynthesisVoice | undefined {
    const choice = this.choice();
    const able = choice === 'built-in' ? [] : this.speaking(language);
    const better = able.filter(({ name }) => !NO_BETTER.test(name));
    return (
      able.find(({ voiceURI }) => voiceURI === choice) ??
      better.find((voice) => voice.default) ??
      better.find(({ lang }) => lang.toLowerCase() === language.toLowerCase()) ??
      better[0]
    );
  }
}
