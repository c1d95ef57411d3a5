import { decodeAs, encodingName } from './text-decoder.ts';
export interface Decoded {
  readonly text: string;
  /** What was wrong with the file's own account of its encoding, if anything. */
  readonly repair?: string | undefined;
}

const HEAD_BYTES = 8192;

/**
 * The bytes have the last word, since declarations are often wrong. A mark or the pattern of UTF-16 comes
 * first, then UTF-8, which other encodings hardly ever pass for, and only then what the file declares.
 */
export async function decodeDocument(bytes: Uint8Array, language: string | undefined): Promise<Decoded> {
  const wide = utf16Order(bytes);
  if (wide) return { text: decodeAs(bytes, wide) ?? new TextDecoder(wide).decode(bytes) };

  const head = String.fromCharCode(...bytes.subarray(0, HEAD_BYTES));
  const declared = declaredEncodings(head);
  const asUtf8 = decodeAs(bytes, 'utf-8');
  const isAscii = asUtf8?.length === bytes.length;
  const outcome = (text: string, encoding: string): Decoded => {
    const [stated = 'utf-8'] = declared;
    const isAsStated = stated === encoding || (isAscii && encoding === 'utf-8');
    return {
      text,
      repair: isAsStated ? undefined : `it is in ${encoding}, and says ${declared[0] ?? 'nothing of that'}`,
    };
  };
  const japanese = isAscii && /\p{Cc}\$[@B]/u.test(asUtf8) ? decodeAs(bytes, 'iso-2022-jp') : undefined;
  if (japanese !== undefined) return outcome(japanese, 'iso-2022-jp');
  if (asUtf8 !== undefined) return outcome(asUtf8, 'utf-8');

  const { guessEncoding, mendUtf8 } = await import('./encoding-guess.ts');
  const mended = mendUtf8(bytes);
  if (mended !== undefined)
    return { text: mended, repair: 'it is in utf-8, with stray bytes of windows-1252' };
  const ownLanguage =
    /(?:\blang\s*=\s*["']|language["']?\s*(?:>|content\s*=\s*["']))\s*([a-z]{2,3}(?:-\w+)?)/i.exec(head)?.[1];
  const { text, encoding } = guessEncoding(bytes, declared, ownLanguage ?? language);
  return outcome(text, encoding);
}

function utf16Order([first, second]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return undefined;
}

/** From the XML declaration, a `meta` element, or the `ncc:charset` of DAISY 2.02. */
function declaredEncodings(head: string): string[] {
  const places = [
    /<\?xml[^>]{0,100}?encoding\s*=\s*["']([\w.:-]+)/i,
    /<meta[^>]{0,200}?charset\s*=\s*["']?([\w.:-]+)/i,
    /<meta(?=[^>]{0,200}ncc:charset)[^>]{0,200}?content\s*=\s*["']([\w.:-]+)/i,
  ];
  return places.flatMap((place) => encodingName(place.exec(head)?.[1] ?? 'none') ?? []);
}

/** For a file with no markup to declare its encoding. Every line of the result ends in a line feed. */
export async function decodePlainText(bytes: Uint8Array): Promise<string> {
  const encoding = utf16Order(bytes) ?? 'utf-8';
  const text =
    encoding === 'utf-8'
      ? (decodeAs(bytes, encoding) ?? (await decodeLegacyText(bytes)))
      : new TextDecoder(encoding).decode(bytes);
  return text.replace(/\r\n?/g, '\n');
}

async function decodeLegacyText(bytes: Uint8Array): Promise<string> {
  const [{ mendUtf8 }, { guessCodePage }] = await Promise.all([
    import('./encoding-guess.ts'),
    import('./code-page-guess.ts'),
  ]);
  const mended = mendUtf8(bytes);
  if (mended !== undefined) return mended;
  const encoding = guessCodePage(bytes);
  return decodeAs(bytes, encoding) ?? new TextDecoder(encoding).decode(bytes);
}
