import { signal } from '@preact/signals-core';
import { IntlMessageFormat } from 'intl-messageformat';
import {
  type CodedMessage,
  codedMessageOf,
  type Seconds,
  wordMessage,
} from '../../player-core/book/index.ts';
import type { COMMON_STRINGS } from './strings.ts';

/** The English form of a text that a folder has, or that all folders share. Each is an ICU message, so `{name}` stands for a value. */
export type WordingOf<Own extends string> = Own | (typeof COMMON_STRINGS)[number];

export interface Translate<Own extends string> {
  (wording: WordingOf<Own>, values?: Readonly<Record<string, string | number>>): string;
  /** The folder's own texts. */
  readonly strings: readonly Own[];
}

/** The translations in one PO file, by their English forms. */
interface Catalogue {
  /** The words of the window. */
  readonly texts: Readonly<Record<string, string>>;
  /** The coded messages of the core, the host and the workers. */
  readonly messages: Readonly<Record<string, string>>;
}

const ENGLISH: Catalogue = { texts: {}, messages: {} };

/** Each file in `locales` is a language, by its tag. It is loaded only when it is chosen. */
const LOADERS = new Map<string, () => Promise<Catalogue>>([
  ['en', async () => ENGLISH],
  ...Object.entries(import.meta.glob<Catalogue>('../../locales/*.po', { import: 'default' })).map(
    ([path, load]) => [path.replace(/^.*\/|\.po$/g, ''), load] as const,
  ),
]);

const current = signal({ tag: 'en', catalogue: ENGLISH });
let wantedTag = 'en';
const formats = new Map<string, IntlMessageFormat>();
const numberFormats = new Map<string, Intl.NumberFormat>();

export function language(): string {
  return current.value.tag;
}

/** The tag of each language that Bellis speaks, with its name in that language. */
export function languageNames(): [string, string][] {
  return [...LOADERS.keys()].map((tag) => {
    const name = new Intl.DisplayNames(tag, { type: 'language' }).of(tag) ?? tag;
    return [tag, capitalised(name)];
  });
}

/** Scripts that are written from right to left, by their codes in ISO 15924. Not every browser can say this itself. */
const RIGHT_TO_LEFT = ['Adlm', 'Arab', 'Hebr', 'Mand', 'Nkoo', 'Rohg', 'Samr', 'Syrc', 'Thaa'];

export function writingDirection(tag = language()): 'ltr' | 'rtl' {
  return RIGHT_TO_LEFT.includes(new Intl.Locale(tag).maximize().script ?? '') ? 'rtl' : 'ltr';
}

export function primaryOf(tag: string): string {
  return tag.toLowerCase().split(/[-_]/)[0] ?? '';
}

/** The first of the wanted languages that is at hand: in that very form, or else in any. */
export function bestLanguage(wanted: readonly string[], atHand: readonly string[]): string {
  const matches = wanted.flatMap((tag) => [
    ...atHand.filter((own) => own.toLowerCase() === tag.toLowerCase()),
    ...atHand.filter((own) => own === primaryOf(tag)),
    ...atHand.filter((own) => primaryOf(own) === primaryOf(tag)),
  ]);
  return matches[0] ?? 'en';
}

/** Takes the first of the wanted languages that Bellis speaks. Of two calls that overlap, the later one holds. */
export async function chooseLanguage(wanted: readonly string[]): Promise<void> {
  const tag = bestLanguage(wanted, [...LOADERS.keys()]);
  wantedTag = tag;
  const catalogue = (await LOADERS.get(tag)?.()) ?? ENGLISH;
  if (wantedTag !== tag || current.peek().tag === tag) return;
  formats.clear();
  current.value = { tag, catalogue };
}

/** Makes the `t` function of a folder from the English forms of its texts. */
export function translator<const Own extends string = never>(own: readonly Own[]): Translate<Own> {
  const translate = (wording: string, values?: Readonly<Record<string, string | number>>): string => {
    const message = formIn('texts', wording);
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
  return wordMessage(message, (code) => formIn('messages', code));
}

export function translateError(error: unknown): string {
  return translateMessage(codedMessageOf(error));
}

function formIn(part: keyof Catalogue, english: string): string {
  const forms = current.value.catalogue[part];
  return (Object.hasOwn(forms, english) && forms[english]) || english;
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
