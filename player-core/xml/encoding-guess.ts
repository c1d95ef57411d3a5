import { analyse } from 'chardet';
import { decodeAs, encodingName } from './text-decoder.ts';

/** The encodings that each language was written in before Unicode, the commonest first. */
const BY_LANGUAGE: readonly (readonly [RegExp, readonly string[]])[] = [
  [/^ja/, ['shift_jis', 'euc-jp']],
  [/^zh-(tw|hk|hant)/, ['big5', 'gbk']],
  [/^zh/, ['gbk', 'big5']],
  [/^ko\b/, ['euc-kr']],
  [/^(ru|uk|be|bg|mk|sr)\b/, ['windows-1251', 'koi8-r', 'iso-8859-5']],
  [/^(cs|sk|pl|hu|sl|hr|ro)\b/, ['windows-1250', 'iso-8859-2']],
  [/^el\b/, ['windows-1253', 'iso-8859-7']],
  [/^tr\b/, ['windows-1254']],
  [/^(he|yi)\b/, ['windows-1255']],
  [/^(ar|fa|ur)\b/, ['windows-1256', 'iso-8859-6']],
  [/^(lt|lv|et)\b/, ['windows-1257']],
  [/^vi\b/, ['windows-1258']],
  [/^th\b/, ['windows-874']],
];
const WESTERN = 'windows-1252';
const SAMPLE_BYTES = 32 * 1024;
/** On the scale of chardet's confidence, which runs to 100. */
const WEIGHTS = { declared: 150, language: 80, western: 20 };

/** What wrong decodings give: control codes, private characters, half-width kana, and long runs of accented letters. */
const NONSENSE = /[\u0080-\u009f\ue000-\uf8ff\uff61-\uff9f]|[\u00a1-\u024f]{4}/g;

/** UTF-8 with a few bytes pasted in from elsewhere. Undefined unless most of it is sound. */
export function mendUtf8(bytes: Uint8Array): string | undefined {
  const loose = new TextDecoder().decode(sampleOf(bytes));
  const broken = loose.match(/\ufffd/g)?.length ?? 0;
  if (3 * broken >= (loose.match(/[\u0080-\ufffc]/g)?.length ?? 0) + 1) return undefined;

  let text = '';
  let start = 0;
  for (let at = 0; at < bytes.length; at++) {
    const lead = bytes[at] ?? 0;
    if (lead < 0x80) continue;
    const length = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
    if (lead >= 0xc2 && bytes.subarray(at + 1, at + length).every((byte) => byte >> 6 === 2)) {
      at += length - 1;
    } else {
      text += new TextDecoder().decode(bytes.subarray(start, at)) + decodeAs(Uint8Array.of(lead), WESTERN);
      start = at + 1;
    }
  }
  return text + new TextDecoder().decode(bytes.subarray(start));
}

/** Weighs what is declared, the language, and the statistics of the bytes. An encoding that gives nonsense loses. */
export function guessEncoding(
  bytes: Uint8Array,
  declared: readonly string[],
  language = '',
): { text: string; encoding: string } {
  const sample = sampleOf(bytes);
  const scores = new Map([[WESTERN, WEIGHTS.western]]);
  const add = (label: string, points: number): void => {
    const encoding = encodingName(label)?.replace('gb18030', 'gbk');
    if (encoding && !encoding.startsWith('utf-')) scores.set(encoding, (scores.get(encoding) ?? 0) + points);
  };
  const usual =
    BY_LANGUAGE.find(([tag]) => tag.test(language.toLowerCase()))?.[1] ?? (language ? [WESTERN] : []);
  for (const [rank, encoding] of usual.entries()) add(encoding, WEIGHTS.language - 5 * rank);
  // Tools declare the Western encoding without looking, so that counts for less than the language.
  for (const encoding of new Set(declared))
    add(encoding, encoding === WESTERN ? WEIGHTS.western : WEIGHTS.declared);
  for (const { name, confidence } of analyse(sample)) add(name, confidence / 2);

  const ranked = [...scores].map(([encoding, score]) => {
    const text = decodeAs(sample, encoding);
    const nonsense = text?.match(NONSENSE)?.join('').length ?? 0;
    const share = nonsense / (text?.match(/\P{ASCII}/gu)?.length || 1);
    return { encoding, score: text === undefined ? -Infinity : score - 400 * share };
  });
  const { encoding = WESTERN } = ranked.sort((one, other) => other.score - one.score)[0] ?? {};
  return { encoding, text: decodeAs(bytes, encoding) ?? new TextDecoder(encoding).decode(bytes) };
}

/** The stretches between markup that hold bytes above ASCII. The markup itself would make any text look English. */
function sampleOf(bytes: Uint8Array): Uint8Array {
  const sample: number[] = [];
  const isEdge = (byte: number | undefined): boolean =>
    byte === undefined || byte === 0x3c || byte === 0x3e || byte === 0x22;
  for (let at = 0; at < bytes.length && sample.length < SAMPLE_BYTES; at++) {
    if ((bytes[at] ?? 0) < 0x80) continue;
    const limit = at + SAMPLE_BYTES;
    for (const floor = at - 80; at > floor && !isEdge(bytes[at - 1]); ) at -= 1;
    // A long stretch is cut at a space, which is never the second byte of a character.
    for (; !isEdge(bytes[at]) && !(at > limit && bytes[at] === 0x20) && at < 8 * limit; at++)
      sample.push(bytes[at] ?? 0);
    sample.push(0x20);
  }
  return Uint8Array.from(sample);
}
