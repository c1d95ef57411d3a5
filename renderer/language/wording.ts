import { IntlMessageFormat } from 'intl-messageformat';
import catalogue from './catalogue.json';

/** A text of the interface, by its English form. It is an ICU message, so `{name}` stands for a value. */
export type Wording = keyof typeof catalogue;

export const LANGUAGES = {
  en: 'English',
  fr: 'Français',
  es: 'Español',
  de: 'Deutsch',
  ar: 'العربية',
} as const;

export type Language = keyof typeof LANGUAGES;

let current: Language = 'en';
const formats = new Map<string, IntlMessageFormat>();

const numberFormats = new Map<string, Intl.NumberFormat>();

export function language(): Language {
  return current;
}

export function primaryOf(tag: string): string {
  return tag.toLowerCase().split(/[-_]/)[0] ?? '';
}

/** Takes the first of the wanted languages that the catalogue has. */
export function chooseLanguage(wanted: readonly string[]): void {
  const chosen = wanted.map(primaryOf).find((tag): tag is Language => Object.hasOwn(LANGUAGES, tag)) ?? 'en';
  if (chosen !== current) formats.clear();
  current = chosen;
}

export function t(wording: Wording, values?: Readonly<Record<string, string | number>>): string {
  const message = current === 'en' ? wording : catalogue[wording][current];
  if (!values) return message;
  const format =
    formats.get(message) ?? new IntlMessageFormat(message, current, undefined, { ignoreTag: true });
  formats.set(message, format);
  return String(format.format(values));
}

/** As `toLocaleString`, which makes a new formatter each time and is too slow for what is drawn often. */
export function formatNumber(value: number, options: Intl.NumberFormatOptions): string {
  const key = JSON.stringify([current, options]);
  const format = numberFormats.get(key) ?? new Intl.NumberFormat(current, options);
  numberFormats.set(key, format);
  return format.format(value);
}
