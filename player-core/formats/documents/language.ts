/** In Latin letters, a few words are too little to tell by. */
const LEAST_LATIN_LETTERS = 120;
/** These win where a neighbouring language scores only a little higher, as it easily does on a short text. */
const WIDELY_READ = ['eng', 'rus', 'arb', 'hin', 'spa', 'por', 'fra', 'deu', 'ita', 'nld', 'ukr'];

export async function guessLanguage(text: string): Promise<string | undefined> {
  const sample = text.slice(0, 20_000).replace(/[^\p{L}\p{M}']+/gu, ' ');
  if (sample.length < LEAST_LATIN_LETTERS && /[a-z]/i.test(sample)) return undefined;
  const ranked = (await import('franc-min')).francAll(sample, { minLength: 3 });
  const [code = 'und'] =
    ranked.find(([one, score]) => WIDELY_READ.includes(one) && score > (sample.length < 1000 ? 0.7 : 0.95)) ??
    ranked[0] ??
    [];
  return code === 'und' ? undefined : new Intl.Locale(code).toString();
}

interface Script {
  readonly letters: RegExp;
  /** The codes of ISO 15924 that `Intl.Locale` gives for the languages that use it. */
  readonly codes: readonly string[];
  /** The language that is taken where the document names none that fits. */
  readonly usual: string;
}

/** Kana and Hangul come before Han, which is written among both. */
const SCRIPTS: readonly Script[] = [
  { letters: /[\p{sc=Hira}\p{sc=Kana}]/u, codes: ['Jpan'], usual: 'ja' },
  { letters: /\p{sc=Hang}/u, codes: ['Kore'], usual: 'ko' },
  { letters: /\p{sc=Han}/u, codes: ['Hans', 'Hant', 'Jpan', 'Kore'], usual: 'zh' },
  { letters: /\p{sc=Cyrl}{2}/u, codes: ['Cyrl'], usual: 'ru' },
  { letters: /\p{sc=Grek}{3}/u, codes: ['Grek'], usual: 'el' },
  { letters: /\p{sc=Arab}/u, codes: ['Arab'], usual: 'ar' },
  { letters: /\p{sc=Hebr}/u, codes: ['Hebr'], usual: 'he' },
  { letters: /\p{sc=Deva}/u, codes: ['Deva'], usual: 'hi' },
  { letters: /\p{sc=Beng}/u, codes: ['Beng'], usual: 'bn' },
  { letters: /\p{sc=Taml}/u, codes: ['Taml'], usual: 'ta' },
  { letters: /\p{sc=Thai}/u, codes: ['Thai'], usual: 'th' },
];
const BEYOND_LATIN = /[\u0370-\u1dff\u3040-\ud7ff\uf900-\ufeff]/;
const scriptCodes = new Map<string, string | undefined>();

/** Undefined for what is no language tag, and for the tags that stand for no language. */
function scriptCodeOf(language: string): string | undefined {
  if (!scriptCodes.has(language)) {
    try {
      scriptCodes.set(
        language,
        /^(und|zxx)\b/.test(language) ? undefined : new Intl.Locale(language).maximize().script,
      );
    } catch {
      scriptCodes.set(language, undefined);
    }
  }
  return scriptCodes.get(language);
}

/**
 * The first of the stated languages that is written in the script of the text. A document often states English for
 * words in another script, which a voice would spell out. Undefined for a text with no letters.
 */
export function languageThatFits(text: string, stated: readonly (string | undefined)[]): string | undefined {
  const script = BEYOND_LATIN.test(text) ? SCRIPTS.find(({ letters }) => letters.test(text)) : undefined;
  const known = stated.filter((language) => language && scriptCodeOf(language));
  if (script)
    return known.find((one) => script.codes.includes(scriptCodeOf(one ?? '') ?? '')) ?? script.usual;
  if (!/\p{L}/u.test(text)) return undefined;
  const isLatin = /[a-z]/i.test(text);
  return (isLatin ? known.find((one) => scriptCodeOf(one ?? '') === 'Latn') : undefined) ?? known[0];
}
