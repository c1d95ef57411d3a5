import { signInFont } from '../../player-core/formats/documents/symbol-fonts.ts';
import { type Font, isSameType, type Type, TypeReader } from './pdf-type.ts';
import type { Pdfium } from './pdfium.ts';

/** A word in the page's own space, whose y goes up. */
export interface RawWord {
  text: string;
  readonly type: Type;
  /** Where its first character stands on the baseline. */
  readonly x: number;
  readonly y: number;
  left: number;
  top: number;
  right: number;
  bottom: number;
  readonly followsSpace: boolean;
  /** Its first character stands under the last of the word before. */
  readonly startsBelow: boolean;
  /** How many of its characters stand under the one before. */
  stepsDown: number;
  /** How many of its characters the font gives no meaning. */
  unknown: number;
  /** Of a word that runs left: each character, with where it stands. */
  glyphs?: { text: string; at: number }[];
}

/** PDFium gives a hyphen at the end of a line as one of these. */
const HYPHENS = [0x02, 0xfffe];
/** TeX draws an accent as a character of its own, before its letter. */
// biome-ignore format: a short table
const ACCENTS: Readonly<Record<string, string>> = { '`': '\u0300', '´': '\u0301', 'ˆ': '\u0302', '˜': '\u0303', '¯': '\u0304', '˘': '\u0306', '˙': '\u0307', '¨': '\u0308', '˚': '\u030a', '˝': '\u030b', 'ˇ': '\u030c', '¸': '\u0327' };
/** The ligatures of TeX's fonts, where a file gives no meanings for its codes. */
// biome-ignore format: a short table
const TEX_CODES: Readonly<Record<number, string>> = { 11: 'ff', 12: 'fi', 14: 'ffi', 15: 'ffl', 16: '“', 17: '”', 21: '–', 22: '—', 27: 'ff', 28: 'fi', 29: 'fl', 30: 'ffi', 31: 'ffl', 136: '•' };
/** TeX's large signs, which stand where letters belong. */
const TEX_OPERATORS: Readonly<Record<string, string>> = { P: '∑', X: '∑', Q: '∏', Y: '∏', R: '∫', Z: '∫' };

const runsLeft = (code: number): boolean =>
  (code >= 0x590 && code <= 0x8ff) || (code >= 0xfb1d && code <= 0xfefc);
const isIndic = (code: number): boolean => code >= 0x900 && code <= 0xeff;
const isSpace = (code: number): boolean =>
  code === 0x20 || code === 0xa0 || code === 0x09 || code === 0x3000 || (code >= 0x2000 && code <= 0x200a);

/** The words of a text page, in the order in which they were drawn. */
export function readWords(pdfium: Pdfium, textPage: number, count: number): RawWord[] {
  const { api, scratch } = pdfium;
  const types = new TypeReader(pdfium, textPage);
  const words: RawWord[] = [];
  let word: RawWord | undefined;
  let followsSpace = false;
  let [lastLeft, lastTop, lastRight, lastBottom] = [0, 0, 0, 0];
  for (let index = 0; index < count; index++) {
    const code = api.FPDFText_GetUnicode(textPage, index);
    if (isSpace(code) || code === 0x0a || code === 0x0d) {
      // PDFium adds spaces where it finds gaps, and line ends. They mean nothing where vowels are drawn out of turn, or words have no spaces.
      if (
        word &&
        (word.text.charCodeAt(0) >= 0x3000 || isIndic(word.text.charCodeAt(0))) &&
        api.FPDFText_IsGenerated(textPage, index)
      )
        continue;
      followsSpace ||= isSpace(code);
      word = undefined;
      continue;
    }
    const type = types.at(index);
    if (
      !type ||
      code === 0x200b ||
      code === 0xfeff ||
      !api.FPDFText_GetLooseCharBox(textPage, index, scratch)
    )
      continue;
    const left = pdfium.float(0);
    const top = pdfium.float(1);
    const right = pdfium.float(2);
    const bottom = pdfium.float(3);
    const { size } = type;
    const isLevel = type.direction % 2 === 0;
    const across = Math.max(left - lastRight, lastLeft - right);
    const down = Math.max(bottom - lastTop, lastBottom - top);
    const stepsDown =
      code >= 0x3000 && isLevel && across < -0.2 * size && lastTop - top > 0.3 * size && down < size;
    const isNear =
      word && isIndic(code)
        ? left - word.right < 0.2 * size && right > word.left - size
        : across < 0.5 * size;
    const isBeside = isLevel
      ? isNear && Math.abs(top - lastTop) < (isIndic(code) ? 0.9 : 0.5) * size
      : down < 0.5 * size && across < 0;
    if (!word || !isSameType(word.type, type) || !(isBeside || stepsDown)) {
      api.FPDFText_GetCharOrigin(textPage, index, scratch, scratch + 8);
      word = {
        text: '',
        type,
        x: pdfium.double(0),
        y: pdfium.double(1),
        left,
        top,
        right,
        bottom,
        followsSpace,
        startsBelow: stepsDown,
        stepsDown: 0,
        unknown: 0,
      };
      words.push(word);
      followsSpace = false;
    }
    if (stepsDown) word.stepsDown += 1;
    const known = textOf(code, type.font);
    // The first character of a word is proof enough of whether its font has meanings.
    if (known === undefined || (word.text === '' && api.FPDFText_HasUnicodeMapError(textPage, index) === 1))
      word.unknown += 1;
    const text = known ?? (code >= 0xe000 && code <= 0xf8ff ? String.fromCharCode(code) : '');
    const accent = word.text && across < -0.15 * size ? ACCENTS[word.text.slice(-1)] : undefined;
    if (accent && /\p{L}/u.test(text))
      word.text = word.text.slice(0, -1) + (text.replace('ı', 'i') + accent).normalize();
    else word.text += text;
    if (runsLeft(code) || word.glyphs) {
      word.glyphs ??= [...word.text.slice(0, -text.length)].map((one, at) => ({
        text: one,
        at: (word?.left ?? 0) + at / 100,
      }));
      word.glyphs.push({ text, at: (left + right) / 2 });
    }
    word.left = Math.min(word.left, left);
    word.top = Math.max(word.top, top);
    word.right = Math.max(word.right, right);
    word.bottom = Math.min(word.bottom, bottom);
    if (code >= 0x61 && code <= 0x7a && !type.font.widths.has(code))
      type.font.widths.set(code, (isLevel ? right - left : top - bottom) / size);
    [lastLeft, lastTop, lastRight, lastBottom] = [left, top, right, bottom];
  }
  types.learnFromWidths();
  for (const one of words) if (one.glyphs) one.text = fromLeft(one.glyphs);
  return withWholeIndicWords(words);
}

/** The box of a syllable may be that of its vowel alone. So where the file has spaces of its own, only those part words. */
function withWholeIndicWords(words: readonly RawWord[]): RawWord[] {
  const isIndicWord = (word: RawWord | undefined): word is RawWord => isIndic(word?.text.charCodeAt(0) ?? 0);
  if (!words.some((word) => word.followsSpace && isIndicWord(word))) return [...words];
  const whole: RawWord[] = [];
  for (const word of words) {
    const last = whole.at(-1);
    const goesOn = isIndicWord(last) && isIndicWord(word) && !word.followsSpace;
    if (
      goesOn &&
      Math.abs(word.y - last.y) < word.type.size / 2 &&
      Math.abs(word.left - last.right) < word.type.size
    )
      whole[whole.length - 1] = {
        ...last,
        text: last.text + word.text,
        right: Math.max(last.right, word.right),
      };
    else whole.push(word);
  }
  return whole;
}

/** Undefined for a character with no meaning. */
function textOf(code: number, { name }: Font): string | undefined {
  if (code < 0x7f && /^(cmex|lmmathext)/i.test(name)) return TEX_OPERATORS[String.fromCharCode(code)];
  if (HYPHENS.includes(code)) return '-';
  if (code < 0x20 && /^cm(mi|sy)/i.test(name)) return undefined;
  if (code < 0x20 || (code >= 0x7f && code < 0xa0)) return TEX_CODES[code];
  if (code >= 0xe000 && code <= 0xf8ff) return code >> 8 === 0xf0 ? signInFont(code, name) : undefined;
  if (code === 0xfffd || code > 0x10ffff) return undefined;
  const text = String.fromCodePoint(code);
  // Ligatures, the radicals that fonts give for Han characters, and the forms of signs in vertical text.
  const isVariant =
    (code >= 0xfb00 && code <= 0xfb06) ||
    (code >= 0x2f00 && code <= 0x2fd5) ||
    (code >= 0xfe10 && code <= 0xfe48);
  return isVariant ? text.normalize('NFKC') : text;
}

/** PDFium turns some stretches of such a word round and not others, so only their places tell the order. A mark follows its letter. */
function fromLeft(glyphs: NonNullable<RawWord['glyphs']>): string {
  const isMark = ({ text }: { text: string }): boolean => /^\p{M}/u.test(text);
  const letters = glyphs.filter((glyph) => !isMark(glyph)).map((glyph) => ({ ...glyph }));
  for (const mark of glyphs.filter(isMark)) {
    const [nearest] = letters.toSorted(
      (one, other) => Math.abs(one.at - mark.at) - Math.abs(other.at - mark.at),
    );
    if (nearest) nearest.text += mark.text;
  }
  return letters
    .sort((one, other) => one.at - other.at)
    .map(({ text }) => text)
    .join('');
}
