import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';

const CODE_PAGES = [
  'cp437',
  'cp850',
  'cp852',
  'cp866',
  'cp1252',
  'cp1251',
  'cp1250',
  'shift_jis',
  'gbk',
  'big5',
  'euc-kr',
  'euc-jp',
  'cp737',
  'cp857',
  'cp862',
  'cp720',
];

/**
 * What the name of an entry may be, the likeliest first. An old archive does not say which code page its
 * names are in. The book's own references do, by matching one of these.
 */
export function possibleNames(raw: Uint8Array, decoded: string): string[] {
  const bytes = Buffer.from(raw);
  const names = isUtf8(bytes)
    ? [bytes.toString(), decoded]
    : [decoded, ...CODE_PAGES.map((page) => iconv.decode(bytes, page))];
  return [...new Set(names)].filter((name, index) => index === 0 || !name.includes('\ufffd'));
}
