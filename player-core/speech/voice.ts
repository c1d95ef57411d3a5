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

export interface Voices {
  readonly builtIn: Voice;
  readonly system?: SystemVoice;
  /** MathML in words. */
  mathToWords(mathml: string, language: string): Promise<string>;
}
