import { constants, inflateSync } from 'node:zlib';

/** So much of the packed text is tried, which is some thousands of pages, and takes a moment. */
const MOST_BYTES = 8 * 2 ** 20;
const LARGEST_STREAM = 2 ** 20;
const MOST_UNPACKED = 64 * 2 ** 20;
/** How far before its data the dictionary of a stream is looked at. */
const DICTIONARY_BYTES = 400;

export function isCutOff(file: Buffer): boolean {
  return !file.subarray(-2048).includes('%%EOF');
}

/** PDFium reads a damaged stream as far as it can, and says nothing. Its checksum tells. A locked file cannot be tried. */
export function hasDamagedStream(file: Buffer): boolean {
  let tried = 0;
  for (let at = file.indexOf('stream'); at >= 0 && tried < MOST_BYTES; at = file.indexOf('stream', at + 9)) {
    const start = file.indexOf('\n', at) + 1;
    const end = file.indexOf('endstream', start);
    const dictionary =
      file
        .toString('latin1', Math.max(0, at - DICTIONARY_BYTES), at)
        .split(/\d obj/)
        .at(-1) ?? '';
    if (end < 0) return false;
    if (!/>>\s*$/.test(dictionary)) continue;
    at = end;
    if (
      !/\/Filter\s*\[?\s*\/FlateDecode/.test(dictionary) ||
      /\/(Image|EmbeddedFile|Length1)\b/.test(dictionary) ||
      end - start > LARGEST_STREAM ||
      end - start < 16
    )
      continue;
    tried += end - start;
    try {
      inflateSync(file.subarray(start, end), {
        finishFlush: constants.Z_SYNC_FLUSH,
        maxOutputLength: MOST_UNPACKED,
      });
    } catch (error) {
      return !(error instanceof RangeError);
    }
  }
  return false;
}
