import { decodeAs } from './text-decoder.ts';

/**
 * Guesses the code page of text that declares none, such as the tags of an audio file. It may be only a few words,
 * which is too little for the statistics of encoding-guess.ts. So each decoding is asked whether it spells like a language.
 */

/** For each code page with Latin letters, those beyond ASCII of each language that used it. The first wins a tie. */
// biome-ignore format: one code page to a line
const LATIN: Readonly<Record<string, readonly string[]>> = {
  'windows-1252': ['àâçéèêëîïôùûüÿœæ', 'äöüßé', 'áéíñóúü', 'áàâãçéêíóôõúü', 'àèéìòù', 'åäöéüš', 'æøåé', 'áðéíóúýþæö', 'àçèéíïòóúü', 'éèëïöü'],
  'windows-1250': ['ąćęłńóśźż', 'áčďéěíňóřšťúůýž', 'áäčďéíĺľňóôŕšťúýž', 'áéíóöőúüű', 'čćđšž', 'ăâîşţ'],
  'windows-1254': ['çğıöşüâîûİ'],
  'windows-1257': ['ąčęėįšųūž', 'āčēģīķļņšūž', 'äõöüšž'],
};

/** For each code page of another alphabet, the letters that make up about three quarters of a text. */
const OTHER_ALPHABETS: Readonly<Record<string, string>> = {
  'windows-1251': 'оеаинтсрвлкмдпі',
  'koi8-r': 'оеаинтсрвлкмдп',
  'windows-1253': 'αοιετνηυσςρπκμλάέίόή',
  'windows-1255': 'יוהלארתבמשנם',
  'windows-1256': 'اليمونرتبةعهأ',
  'windows-874': 'านรอกเงมยลวดทตี่้ัิบ',
};

/** For each code page of two bytes, the first bytes of its everyday characters, and the least second byte. Korean is the narrowest. */
const DOUBLE_BYTE: Readonly<Record<string, readonly [from: number, to: number, second: number]>> = {
  'euc-kr': [0xb0, 0xc8, 0xa1],
  gbk: [0xb0, 0xd7, 0xa1],
  big5: [0xa4, 0xc6, 0x40],
  shift_jis: [0x81, 0x98, 0x40],
};

export const CODE_PAGES = [...Object.keys({ ...LATIN, ...OTHER_ALPHABETS, ...DOUBLE_BYTE }), 'ibm866'];

const SAMPLE_BYTES = 16_384;
const HIGH = /\P{ASCII}/gu;
/** Signs that any language uses, where they do not break a word. */
const PUNCTUATION = /[’‘“”„«»–—…\u00a0№©®°·،؟]|(?<!\p{L})[¿¡§]|(?<=\d)[ºª]/gu;

function count(text: string, pattern: RegExp): number {
  return text.match(pattern)?.length ?? 0;
}

/** From 1, for the text of a language, downwards. */
function spellingScore(decoded: string, isLatin: boolean, worthOf: (letter: string) => number): number {
  const text = decoded.replace(PUNCTUATION, ' ');
  const letters = text.match(HIGH) ?? [];
  const capitalsInside = count(text, /\p{Ll}(?=\P{ASCII})\p{Lu}|(?=\P{ASCII})\p{Ll}\p{Lu}/gu);
  // Latin text has few accents in a row, and other alphabets do not share a word with Latin letters.
  const oddities = isLatin
    ? 3 * count(text, /\P{ASCII}{4}/gu)
    : 2 * count(text, /[A-Za-z]\P{ASCII}|\P{ASCII}[A-Za-z]/gu);
  const total = letters.reduce((sum, letter) => sum + worthOf(letter), 0);
  return letters.length === 0 ? 1 : (total - 2 * capitalsInside - oddities) / letters.length;
}

function doubleByteScore(
  bytes: Uint8Array,
  decoded: string,
  [from, to, least]: readonly [number, number, number],
): number {
  let [usual, all] = [0, 0];
  for (let at = 0; at < bytes.length; at++) {
    const first = bytes[at] ?? 0;
    if (first < 0x80) continue;
    all += 1;
    const isPunctuation = first >= 0xa1 && first <= 0xa3;
    if ((bytes[++at] ?? 0) >= least && ((first >= from && first <= to) || isPunctuation)) usual += 1;
  }
  // An accent and the letter after it may pass for one character, but then it stands among Latin letters.
  const inWords = count(decoded, /[A-Za-z]\P{ASCII}(?!\P{ASCII})|(?<!\P{ASCII})\P{ASCII}[A-Za-z]/gu);
  return (0.97 * (usual - inWords)) / Math.max(2, all);
}

/** The bytes are not valid UTF-8. */
export function guessCodePage(all: Uint8Array): string {
  const start = Math.max(0, all.findIndex((byte) => byte >= 0x80) - 16);
  const end = all.findIndex((byte, at) => at > start + SAMPLE_BYTES && byte <= 0x20);
  const bytes = all.subarray(start, end < 0 ? undefined : end);
  const scores: [encoding: string, score: number][] = [];
  const add = (encoding: string, scoreOf: (text: string) => number): void => {
    const text = decodeAs(bytes, encoding);
    if (text !== undefined) scores.push([encoding, scoreOf(text)]);
  };
  const isIn = (letters: string, letter: string): boolean =>
    letters.includes(letter) || letters.includes(letter.toLowerCase());
  for (const [encoding, languages] of Object.entries(LATIN))
    for (const own of languages)
      add(encoding, (text) =>
        spellingScore(text, true, (letter) => (isIn(own, letter) ? 1 : /\p{L}/u.test(letter) ? 0.3 : -1)),
      );
  for (const [encoding, common] of Object.entries(OTHER_ALPHABETS))
    add(encoding, (text) => {
      const score = spellingScore(text, false, (letter) =>
        isIn(common, letter) ? 1 : /[\p{L}\p{M}]/u.test(letter) ? 0.5 : -1,
      );
      // Read in a code page that is not its own, small letters often come out as capitals. KOI8 was always the rarer for Russian.
      const isInCapitals = encoding !== 'windows-1251' && count(text, /\p{Lu}/gu) > count(text, HIGH) * 0.7;
      return score - (isInCapitals ? 0.1 : 0) - (encoding === 'koi8-r' ? 0.05 : 0);
    });
  for (const [encoding, ranges] of Object.entries(DOUBLE_BYTE))
    add(encoding, (text) => doubleByteScore(bytes, text, ranges));
  return scores.reduce((best, next) => (next[1] > best[1] ? next : best), ['windows-1252', -Infinity])[0];
}
