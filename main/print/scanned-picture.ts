import { runInNewContext } from 'node:vm';
import { encode } from 'fast-png';
import utif from 'utif2';
import { ascii } from '../../player-core/audio/bytes.ts';
import { BookError } from '../../player-core/book/book-error.ts';
import { coded } from '../../player-core/book/coded-message.ts';

export interface Pixels {
  readonly width: number;
  readonly height: number;
  /** One byte of grey, or four of red, green, blue and opacity. */
  readonly data: Uint8Array;
}

const MOST_PIXELS = 50_000_000;
/** A damaged file can send the TIFF decoder round in circles. */
const TIME_LIMIT_MS = 5000;
/** None, the three codings of ITU-T T.4 and T.6, LZW, JPEG, deflate and PackBits. */
const COMPRESSIONS = [1, 2, 3, 4, 5, 7, 8, 32946, 32773];

/** Browsers show neither TIFF, which carries the codings of ITU-T T.417 §11, nor PBM. */
export function scannedToPng(bytes: Uint8Array, path: string): Uint8Array {
  return toPng(ascii(bytes, 0, 2) === 'P4' ? readPbm(bytes, path) : readTiff(bytes, path, 0));
}

export function toPng({ width, height, data }: Pixels): Uint8Array {
  return encode({ width, height, data, channels: data.length / (width * height) }, { zlib: { level: 1 } });
}

export function checkPictureSize(width: number, height: number, path: string): void {
  if (!(width > 0 && height > 0)) throw BookError.damaged(path, 'it holds no picture');
  if (width * height > MOST_PIXELS) throw BookError.unsupported(path, 'it has more than 50 million pixels');
}

function readPbm(bytes: Uint8Array, path: string): Pixels {
  const [header = '', ...size] = /^P4\s+(?:#.*\s+)*(\d+)\s+(\d+)\s/.exec(ascii(bytes, 0, 256)) ?? [];
  const [width = 0, height = 0] = size.map(Number);
  checkPictureSize(width, height, path);
  const rowBytes = Math.ceil(width / 8);
  if (bytes.length < header.length + rowBytes * height) throw BookError.damaged(path, 'it is cut off');
  const data = new Uint8Array(width * height).map((_, pixel) => {
    const column = pixel % width;
    const byte = bytes[header.length + Math.floor(pixel / width) * rowBytes + (column >> 3)] ?? 0;
    return byte & (0x80 >> (column & 7)) ? 0 : 255;
  });
  return { width, height, data };
}

export function countTiffPages(bytes: Uint8Array, path: string): number {
  return decodeInTime(() => utif.decode(new Uint8Array(bytes).buffer).length, path);
}

/** `stretch` is how much taller than wide its pixels are. */
export function readTiff(bytes: Uint8Array, path: string, index: number): Pixels & { stretch: number } {
  const { buffer } = new Uint8Array(bytes);
  const work = (): Pixels & { stretch: number } => {
    const page = utif.decode(buffer)[index];
    const field = (tag: number): number[] => [...((page?.[`t${tag}`] as number[] | undefined) ?? [])];
    const [[width = 0], [height = 0], [compression = 1], lengths] = [
      field(256),
      field(257),
      field(259),
      field(279),
    ];
    checkPictureSize(width, height, path);
    if (!COMPRESSIONS.includes(compression))
      throw BookError.unsupported(
        path,
        coded('its TIFF compression is number {compression}', { compression }),
      );
    if (!page || field(273).some((offset, strip) => offset + (lengths[strip] ?? 0) > bytes.length))
      throw BookError.damaged(path, 'it is cut off');
    // The library minds the order of bits only in the codings of T.4 and T.6.
    if (field(266)[0] === 2 && ![2, 3, 4].includes(compression))
      for (const [strip, offset] of field(273).entries())
        reverseBits(new Uint8Array(buffer, offset, lengths[strip]));
    utif.decodeImage(buffer, page);
    const [across = 0, down = 0] = [282, 283].map((tag) => {
      const [amount = 0, unit = 1] = field(tag).flat();
      return amount / unit;
    });
    const stretch = across / down;
    return { width, height, data: utif.toRGBA8(page), stretch: stretch > 0.2 && stretch < 5 ? stretch : 1 };
  };
  return decodeInTime(work, path);
}

function decodeInTime<Result>(work: () => Result, path: string): Result {
  try {
    return runInNewContext('work()', { work }, { timeout: TIME_LIMIT_MS });
  } catch (error) {
    throw error instanceof BookError ? error : BookError.damaged(path, 'its picture cannot be decoded');
  }
}

function reverseBits(bytes: Uint8Array): void {
  for (const [at, byte] of bytes.entries()) {
    let reversed = 0;
    for (let bit = 0; bit < 8; bit++) reversed = (reversed << 1) | ((byte >> bit) & 1);
    bytes[at] = reversed;
  }
}
