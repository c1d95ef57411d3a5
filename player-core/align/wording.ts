import type { Segment } from '../text/segments.ts';

/** Where a person and the built-in voice put the same text into different words. */

const ADDRESS = /\S*(?::\/\/|www\.|@|\p{L}\.\p{L}{2})\S*/gu;
const SYMBOL = /[\p{S}%&#/\\*§@]/u;
/** The voice reads these as it does any other number. */
const ENGLISH_YEAR = /^(1[1-9]|20(?!0))(\d\d)(s?)$/;
/** These languages give every noun a capital. */
const CAPITALISES_NOUNS = /^(de|lb)\b/i;

/** A word as the built-in voice must be given it, to say it as most people would. */
export function asPeopleSay(word: string, language: string): string {
  const [, century, year, plural] = (/^en\b/i.test(language) && ENGLISH_YEAR.exec(word)) || [];
  if (!year) return word;
  if (year === '00') return `${century} hundred${plural}`;
  return `${century} ${year.replace(/^0/, 'oh ')}${plural}`;
}

/**
 * For each word of a sentence, whether it is variable: a narrator may rightly say it quite unlike the built-in voice.
 * Such are numbers, abbreviations, addresses, names, words in another script and words beside a symbol.
 */
export function variableWordsOf(sentence: string, words: readonly Segment[], language: string): boolean[] {
  const addresses = [...sentence.matchAll(ADDRESS)];
  const isCapitalised = ({ text }: Segment): boolean => /^\p{Lu}/u.test(text);
  const isTitle = !words.some(({ text }) => /^\p{Ll}/u.test(text));
  const capitalsMarkNames = !CAPITALISES_NOUNS.test(language) && !isTitle;
  const isShouted = !/\p{Ll}/u.test(sentence) && words.length > 2;
  const isInOtherScript = /[^\P{L}\p{Script=Latin}]/u.test(sentence);
  return words.map((word, at) => {
    const { text, index } = word;
    const end = index + text.length;
    const after = sentence.slice(end, words[at + 1]?.index);
    const isAbbreviation =
      (!isShouted && /\p{Lu}.*\p{Lu}/u.test(text)) || (after.startsWith('.') && /^\p{Lu}?\p{L}$/u.test(text));
    const isForeign = isInOtherScript
      ? /\p{Script=Latin}/u.test(text)
      : /^en\b/i.test(language) && /[^\P{L}a-z]/iu.test(text);
    return (
      /\p{N}/u.test(text) ||
      SYMBOL.test(sentence.charAt(index - 1) + after) ||
      isAbbreviation ||
      isForeign ||
      (capitalsMarkNames && at > 0 && text.length > 1 && isCapitalised(word)) ||
      addresses.some((address) => index >= address.index && index < address.index + address[0].length)
    );
  });
}
