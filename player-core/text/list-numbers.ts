import { childElementsOf, rawText, type TextElement, type TextNode } from '../book/text-document.ts';

// biome-ignore format: a short table
const ROMAN_DIGITS: readonly (readonly [number, string])[] = [
  [1000, 'M'], [900, 'CM'], [500, 'D'], [400, 'CD'], [100, 'C'], [90, 'XC'], [50, 'L'], [40, 'XL'], [10, 'X'], [9, 'IX'], [5, 'V'], [4, 'IV'], [1, 'I'],
];
const LARGEST_ROMAN = 3999;

/** In capitals. A number that has no Roman form is given in digits. */
export function toRoman(number: number): string {
  if (!(number >= 1 && number <= LARGEST_ROMAN)) return String(number);
  let numeral = '';
  let left = number;
  for (const [value, digits] of ROMAN_DIGITS) {
    numeral += digits.repeat(Math.floor(left / value));
    left %= value;
  }
  return numeral;
}

/** Undefined unless the text is a Roman numeral in its usual form, in either case. */
export function fromRoman(text: string): number | undefined {
  const numeral = text.toUpperCase();
  let number = 0;
  let at = 0;
  for (const [value, digits] of ROMAN_DIGITS) {
    for (; numeral.startsWith(digits, at); at += digits.length) number += value;
  }
  return number > 0 && toRoman(number) === numeral ? number : undefined;
}

/** In English, such as 21st. */
export function toOrdinal(number: number): string {
  const isTeen = number % 100 >= 11 && number % 100 <= 13;
  return `${number}${(!isTeen && ['', 'st', 'nd', 'rd'][number % 10]) || 'th'}`;
}

/** A, B and so on, with AA and AB after Z, as HTML counts. */
function toLetters(number: number): string {
  if (number < 1) return String(number);
  const before = Math.floor((number - 1) / 26);
  return (before > 0 ? toLetters(before) : '') + String.fromCharCode(65 + ((number - 1) % 26));
}

/**
 * The numbers that a browser draws before an element, which are no part of the text: those of the list items that
 * begin with it, the outermost first. `lineage` is the element and those around it, the innermost first.
 */
export function listNumbersBefore(lineage: readonly TextElement[]): string[] {
  const numbers: string[] = [];
  for (const [depth, element] of lineage.entries()) {
    const parent = lineage[depth + 1];
    const number = element.tag === 'li' && parent?.tag === 'ol' ? numberOf(element, parent) : undefined;
    if (number) numbers.unshift(number);
    // An item has its number wherever it stands in its list. Only a list that it opens shares it.
    if (parent?.children.find(isHeard) !== element) break;
  }
  return numbers;
}

function isHeard(node: TextNode): boolean {
  if (typeof node === 'string') return /\S/.test(node);
  return (
    !node.hidden &&
    node.meaning !== 'pagenum' &&
    (Boolean(node.attributes.alt) || node.children.some(isHeard))
  );
}

function numberOf(item: TextElement, list: TextElement): string | undefined {
  const type = item.attributes['data-numbering'] ?? list.attributes.type ?? '1';
  if (type === 'none') return undefined;
  const items = childElementsOf(list).filter(({ tag, hidden }) => tag === 'li' && hidden !== 'all');
  const step = 'reversed' in list.attributes ? -1 : 1;
  let number = Number(list.attributes.start ?? (step < 0 ? items.length : 1)) - step;
  for (const { attributes, key } of items) {
    number = Number(attributes.value ?? number + step);
    if (key === item.key) break;
  }
  const capitals = /i/i.test(type) ? toRoman(number) : /a/i.test(type) ? toLetters(number) : String(number);
  const written = /[ai]/.test(type) ? capitals.toLowerCase() : capitals;
  // Some producers write the number into the text as well.
  const repeatsIt = new RegExp(`^\\s*\\(?${written}[.)](?!\\d)`).test(rawText(item));
  return repeatsIt ? undefined : `${written}.`;
}
