import type { Page } from '../../book/navigation.ts';
import { romanValue, withPlainNumbers } from './typed-numbers.ts';

/** A reader may type one of these with the number. */
const WORD_FOR_PAGE =
  /^(pages?|p[aá]gina|p[aá]g|pg|p|seite|s|صفحة|ص|第)[\s.:-]*(?=\d)|^(page|p[aá]gina|seite|p\.)\s+|[页頁]$|ページ$/g;

/** A page, with its label as it is compared. */
interface Labelled {
  readonly page: Page;
  readonly plain: string;
  readonly numbers: readonly number[];
  /** Only in a label with no digits. */
  readonly roman: number | undefined;
}

type PageTest = (one: Labelled, index: number) => boolean;

/**
 * Z39.86 §8.4.5: the label decides, and the value is the fallback. Where front matter has the same
 * numbers as the body, the body is meant.
 */
export function findPage(pages: readonly Page[], typed: string): Page | undefined {
  const wanted = plainLabel(typed);
  if (wanted === '') return undefined;
  const all = pages.map(labelled);
  const bare = wanted.replace(WORD_FOR_PAGE, '').trim();
  const roman = romanValue(bare);
  const tests: PageTest[] = [
    ({ page }) => page.label.text === typed.trim(),
    ({ plain }) => withoutSpaces(plain) === withoutSpaces(wanted),
    ...(/^\d+$/.test(bare) ? numberTests(Number(bare), all) : []),
    ...(roman === undefined ? [] : romanTests(roman, all)),
    ({ plain }) => withoutSpaces(plain.replace(/^\p{L}{3,}[\s.:-]+/u, '')) === withoutSpaces(bare),
  ];
  for (const test of tests) {
    const found = all.filter(test).map(({ page }) => page);
    if (found.length > 0) return found.find(({ kind }) => kind === 'normal') ?? found[0];
  }
  return undefined;
}

/** The surest first. Page 14 is page xiv only in a book whose pages have no digits at all. */
function numberTests(number: number, all: readonly Labelled[]): PageTest[] {
  const hasDigits = all.some(({ numbers }) => numbers.length > 0);
  return [
    ({ plain }) => /^\d+$/.test(plain) && Number(plain) === number,
    ({ page }) => page.kind === 'normal' && page.number === number,
    ({ plain }) => Number(/^[\p{L}\p{M}]{3,}\P{N}*(\d+)$/u.exec(plain)?.[1]) === number,
    ({ numbers }) => numbers.length === 1 && numbers[0] === number,
    ({ numbers }) => numbers[0] === number,
    ({ numbers }) => numbers.includes(number),
    ({ plain }) => isInRange(number, plain),
    // The label of this one was mistyped.
    (_, index) => all[index - 1]?.numbers[0] === number - 1 && all[index + 1]?.numbers[0] === number + 1,
    ({ roman }) => !hasDigits && roman === number,
  ];
}

/** Likewise page xiv is page 14 only in a book with no Roman numerals. */
function romanTests(number: number, all: readonly Labelled[]): PageTest[] {
  const hasRoman = all.some(({ roman }) => roman !== undefined);
  return [
    ({ roman }) => roman === number,
    ({ page }) => page.kind === 'front' && page.number === number,
    ...(hasRoman ? [] : numberTests(number, all)),
  ];
}

function labelled(page: Page): Labelled {
  const plain = plainLabel(page.label.text);
  const numbers = (plain.match(/\d+/g) ?? []).map(Number);
  const lastWord = plain.match(/\p{L}+/gu)?.at(-1) ?? '';
  return { page, plain, numbers, roman: numbers.length === 0 ? romanValue(lastWord) : undefined };
}

/** Page 1,000 is page 1000. */
function plainLabel(text: string): string {
  return withPlainNumbers(text).replace(/(?<=\d),(?=\d{3}(?!\d))/g, '');
}

/** Several printed pages may share a label such as 6-8. */
function isInRange(number: number, label: string): boolean {
  const [, first, last] = /(\d+)\s*-\s*(\d+)/.exec(label) ?? [];
  return Number(first) < number && number < Number(last);
}

function withoutSpaces(text: string): string {
  return text.replace(/\s+/g, '');
}
