const HAN_DIGITS = '〇一二三四五六七八九';
const HAN_POWERS: Readonly<Record<string, number>> = { 十: 10, 百: 100, 千: 1000 };
/** What other scripts write for the signs in a number or a time. */
const SIGNS: readonly (readonly [RegExp, string])[] = [
  [/[\u066b\u060c\u3001]/g, ','],
  [/\u3002/g, '.'],
  [/[\u0589\u1361\u2236]/g, ':'],
  [/\u066a/g, '%'],
  [/\p{Dash}/gu, '-'],
  [/[\p{Cf}\u066c]/gu, ''],
];

/** A text in lower case, with the numbers of any script written in the digits 0 to 9 and with their signs. */
export function withPlainNumbers(text: string): string {
  const digits = text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/\p{Nd}/gu, digitValue)
    .replace(/[〇零一二三四五六七八九十百千]+/g, hanValue);
  return SIGNS.reduce((plain, [sign, plainSign]) => plain.replace(sign, plainSign), digits).trim();
}

/** Undefined for anything but a well-formed Roman numeral in lower case. */
export function romanValue(text: string): number | undefined {
  if (text === '' || !/^m*(cm|cd|d?c{0,4})(xc|xl|l?x{0,4})(ix|iv|v?i{0,4})$/.test(text)) return undefined;
  const values = [...text].map((letter) => [1, 5, 10, 50, 100, 500, 1000]['ivxlcdm'.indexOf(letter)] ?? 0);
  return values.reduce((total, value, at) => total + (value < (values[at + 1] ?? 0) ? -value : value), 0);
}

/** Unicode puts the digits of each script in a row, from zero to nine. */
function digitValue(digit: string): string {
  const code = digit.codePointAt(0) ?? 0;
  let first = code;
  while (/\p{Nd}/u.test(String.fromCodePoint(first - 1))) first -= 1;
  return String((code - first) % 10);
}

/** Both 一二 and 十二 are twelve. */
function hanValue(numeral: string): string {
  let total = 0;
  let digits = '';
  for (const character of numeral) {
    const power = HAN_POWERS[character];
    if (power) total += Number(digits || 1) * power;
    digits = power ? '' : digits + Math.max(0, HAN_DIGITS.indexOf(character));
  }
  return total > 0 ? String(total + Number(digits)) : digits;
}
