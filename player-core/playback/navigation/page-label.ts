import type { Page } from '../../book/navigation.ts';

const ROMAN: Readonly<Record<string, number>> = { i: 1, v: 5, x: 10, l: 50, c: 100, d: 500, m: 1000 };

/**
 * Z39.86 §8.4.5: the label decides, and the value is the fallback. Where front matter has the same
 * numbers as the body, the body is meant.
 */
export function findPage(pages: readonly Page[], typed: string): Page | undefined {
  const wanted = simplify(typed);
  if (wanted === '') return undefined;
  const number = /^\d+$/.test(wanted) ? Number(wanted) : undefined;
  const roman = romanValue(wanted);
  const tests: ((page: Page) => boolean)[] = [
    ({ label }) => label.text === typed.trim(),
    ({ label }) => simplify(label.text) === wanted,
    ({ label }) => /^\d+$/.test(simplify(label.text)) && Number(simplify(label.text)) === number,
    (page) => page.kind === 'normal' && number !== undefined && page.number === number,
    (page) => page.kind === 'front' && roman !== undefined && page.number === roman,
    ({ label }) => /^\p{L}{3,}\s/u.test(label.text) && simplify(label.text.replace(/^\S+/, '')) === wanted,
  ];
  for (const test of tests) {
    const found = pages.filter(test);
    if (found.length > 0) return found.find(({ kind }) => kind === 'normal') ?? found[0];
  }
  return undefined;
}

function simplify(label: string): string {
  return label
    .normalize('NFKC')
    .toLowerCase()
    .replace(/\s+/g, '')
    .replace(/\p{Dash}/gu, '-');
}

function romanValue(text: string): number | undefined {
  if (!/^[ivxlcdm]+$/.test(text)) return undefined;
  const values = [...text].map((letter) => ROMAN[letter] ?? 0);
  return values.reduce((total, value, at) => total + (value < (values[at + 1] ?? 0) ? -value : value), 0);
}
