import type { Pcm } from '../audio/pcm.ts';
import type { Seconds } from '../book/position.ts';

export interface Speech {
  readonly pcm: Pcm;
  /** Where each word starts, in the text and in the sound. */
  readonly words: readonly { readonly index: number; readonly time: Seconds }[];
}

/** The name of one of eSpeak's variants, or none. The usual pitch is 50, of 0 to 99. */
export interface VoiceStyle {
  readonly variant: string;
  readonly pitch: number;
}

/** A synthetic voice that gives its sound as samples. */
export interface Voice {
  render(text: string, language: string, style?: VoiceStyle): Promise<Speech>;
}

/** The system's voices, which speak for themselves and give no samples. */
export interface SystemVoice {
  /** Whether it should be used for this language, in place of the built-in voice. */
  takes(language: string): Promise<boolean>;
  /** Resolves when it has finished, or been cancelled. */
  say(text: string, language: string, speed: number, onWord: (index: number) => void): Promise<void>;
  cancel(): void;
}

/** The reader's own ways of saying words. */
export type Pronunciations = readonly { readonly written: string; readonly said: string }[];

/**
 * A clause as a neural voice has laid it out, before any of it is sound. It is cut into frames of about 12 ms,
 * each with a row of numbers from which its samples can be made.
 */
export interface SpeechPlan {
  readonly sampleRate: number;
  readonly samplesPerFrame: number;
  readonly frames: number;
  /** The rows of all the frames, one after another. */
  readonly features: Float32Array;
  /** Where each word starts, in the text and in the frames. */
  readonly words: readonly { readonly index: number; readonly frame: number }[];
}

/** Runs neural voices, which are known by their ids. Each call is short, so that a jump never waits for much. */
export interface VoiceEngine {
  /** Resolves once the voice is in memory. The other calls load it too, and then take as long. */
  load(voice: string): Promise<void>;
  plan(voice: string, text: string): Promise<SpeechPlan>;
  /** The samples of some frames of a plan. Those near either end lack their neighbours, and are not exact. */
  render(voice: string, features: Float32Array): Promise<Float32Array>;
}

export interface ChosenVoice {
  readonly id: string;
  readonly pronunciations: Pronunciations;
  /** It changes when the voice may have been installed anew, so that nothing known of the old one counts. */
  readonly revision?: number;
}

/** An aside is what is at no place in the book: a menu, a message or a spelling. */
export type VoiceUse = 'book' | 'aside';

/** The natural voices, which sound far better than the built-in one and take far longer. */
export interface NaturalVoices {
  readonly engine: VoiceEngine;
  /** The reader's choice, if they have made one. */
  voiceFor(language: string, use: VoiceUse): Promise<ChosenVoice | undefined>;
}

/** The engines. Of those that take a language, the natural voice comes first, then the system's, then the built-in one. */
export interface Voices {
  readonly builtIn: Voice;
  readonly natural?: NaturalVoices;
  readonly system?: SystemVoice;
  /** MathML in words. */
  mathToWords(mathml: string, language: string): Promise<string>;
}

/** The language under which a voice is chosen. Piper calls Norwegian `no`, and books mostly `nb` or `nn`. */
export function voiceLanguageOf(tag: string): string {
  const written = tag.split(/[-_]/)[0]?.toLowerCase() ?? '';
  const language = /^[a-z]{3}$/.test(written) ? new Intl.Locale(written).language : written;
  return language === 'nb' || language === 'nn' ? 'no' : language;
}
