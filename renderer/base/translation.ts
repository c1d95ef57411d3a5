import { signal } from '@preact/signals-core';
import { IntlMessageFormat } from 'intl-messageformat';
import {
  type CodedMessage,
  codedMessageOf,
  type Seconds,
  wordMessage,
} from '../../player-core/book/index.ts';
import { ERROR_STRINGS } from './error-strings.ts';
import { COMMON_STRINGS } from './strings.ts';

/** The texts of one folder, by their English forms. Each is an ICU message, so `{name}` stands for a value. */
export type Strings = Readonly<Record<string, Readonly<Record<Exclude<Language, 'en'>, string>>>>;

/** The English form of a text that a folder has, or that all folders share. */
export type WordingOf<Own extends Strings> = (keyof Own & string) | keyof typeof COMMON_STRINGS;

export interface Translate<Own extends Strings> {
  (wording: WordingOf<Own>, values?: Readonly<Record<string, string | number>>): string;
  /** The folder's own texts. */
  readonly strings: Own;
}

export const LANGUAGES = {
  en: 'English',
  fr: 'Français',
  es: 'Español',
  de: 'Deutsch',
  ar: 'العربية',
} as const;

type Language = keyof typeof LANGUAGES;

const current = signal<Language>('en');
const formats = new Map<string, IntlMessageFormat>();
const numberFormats = new Map<string, Intl.NumberFormat>();

export function language(): Language {
  return current.value;
}

export function primaryOf(tag: string): string {
  return tag.toLowerCase().split(/[-_]/)[0] ?? '';
}

/** Takes the first of the wanted languages that Bellis speaks. */
export function chooseLanguage(wanted: readonly string[]): void {
  const chosen = wanted.map(primaryOf).find((tag): tag is Language => Object.hasOwn(LANGUAGES, tag)) ?? 'en';
  if (chosen !== current.peek()) formats.clear();
  current.value = chosen;
}

/** Makes the `t` function of a folder. */
export function translator<Own extends Strings>(own: Own): Translate<Own> {
  const strings = { ...COMMON_STRINGS, ...own };
  const translate = (wording: string, values?: Readonly<Record<string, string | number>>): string => {
    const message = formIn(strings, wording);
    if (!values) return message;
    const format =
      formats.get(message) ?? new IntlMessageFormat(message, language(), undefined, { ignoreTag: true });
    formats.set(message, format);
    return String(format.format(values));
  };
  return Object.assign(translate, { strings: own });
}

/** Words a message of the core or the host. What a library or the system said stays as it was. */
export function translateMessage(message: CodedMessage): string {
  return wordMessage(message, (code) => formIn(ERROR_STRINGS, code));
}

export function translateError(error: unknown): string {
  return translateMessage(codedMessageOf(error));
}

function formIn(strings: Strings, english: string): string {
  const wanted = language();
  return (wanted !== 'en' && strings[english]?.[wanted]) || english;
}

/** As `toLocaleString`, which makes a new formatter each time and is too slow for what is drawn often. */
export function formatNumber(value: number, options: Intl.NumberFormatOptions): string {
  const key = JSON.stringify([language(), options]);
  const format = numberFormats.get(key) ?? new Intl.NumberFormat(language(), options);
  numberFormats.set(key, format);
  return format.format(value);
}

/** A length of time in words, since screen readers take `4:05` for a time of day. */
export function spokenTime(time: Seconds): string {
  const whole = Math.max(0, Math.floor(time));
  const counts = { hour: Math.floor(whole / 3600), minute: Math.floor(whole / 60) % 60, second: whole % 60 };
  return Object.entries(counts)
    .filter(([unit, count]) => count > 0 || (unit === 'second' && whole === 0))
    .map(([unit, count]) => formatNumber(count, { style: 'unit', unit, unitDisplay: 'long' }))
    .join(' ');
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
