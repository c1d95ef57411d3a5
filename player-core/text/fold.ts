import { partitionPoint } from '../binary-search.ts';

/** The marks that make another letter in Japanese stay. Those that are accents or vowel points elsewhere go. */
const ACCENTS = /[\u0300-\u036f]|[\u0591-\u05c7]|[\u064b-\u065f]|\u0670|\u0640|\u00ad|\u200b/g;
const PLAIN_LETTERS: Readonly<Record<string, string>> = {
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ı: 'i',
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ς: 'σ',
  '’': "'",
  '‘': "'",
  '“': '"',
  '”': '"',
};
const SPECIAL = new RegExp(`[${Object.keys(PLAIN_LETTERS).join('')}]`, 'g');
/** Any white space but a single space, which is far the commonest and needs no replacing. */
const ODD_SPACE = /\s{2,}|[^\S ]/g;

/** Text as it is compared: in lower case, with no accents, and each run of white space as one space. */
export function fold(text: string): string {
  if (!/[^ -~\t\n]/.test(text)) return text.toLowerCase().replace(ODD_SPACE, ' ');
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(ACCENTS, '')
    .replace(SPECIAL, (letter) => PLAIN_LETTERS[letter] ?? letter)
    .replace(ODD_SPACE, ' ');
}

/** The index in the text that an index in its folded form came from. */
export function unfoldIndex(text: string, foldedIndex: number): number {
  return partitionPoint(text.length, (index) => fold(text.slice(0, index + 1)).length <= foldedIndex);
}
