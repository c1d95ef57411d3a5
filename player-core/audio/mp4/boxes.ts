import type { ByteSource } from '../../book/book-files.ts';
import { ByteReader } from '../byte-reader.ts';
import { ascii } from '../bytes.ts';

/** A box of ISO/IEC 14496-12 §4.2. */
export interface Box {
  readonly type: string;
  readonly body: Uint8Array;
}

/** A box in a file, which may be too large to read. */
export interface BoxPlace {
  readonly type: string;
  readonly start: number;
  readonly bodyStart: number;
  readonly end: number;
}

export function isMp4(start: Uint8Array): boolean {
  return ascii(start, 4, 4) === 'ftyp';
}

function placeAt(header: Uint8Array, start: number, limit: number): BoxPlace | undefined {
  if (header.length < 8) return undefined;
  const fields = new ByteReader(header);
  const [short, type] = [fields.u32(), fields.ascii(4)];
  const size = short === 1 && fields.left >= 8 ? fields.i64() : short || limit - start;
  return size < fields.at ? undefined : { type, start, bodyStart: start + fields.at, end: start + size };
}

/** The boxes at the top of a file, or in a part of it. */
export async function* boxesOf(source: ByteSource, from = 0, end = source.size): AsyncGenerator<BoxPlace> {
  for (let start = from; start < end; ) {
    const place = placeAt(await source.read(start, Math.min(16, end - start)), start, end);
    if (!place) return;
    yield place;
    start = place.end;
  }
}

export function boxesIn(bytes: Uint8Array | undefined, type?: string): Box[] {
  const boxes: Box[] = [];
  for (let start = 0; bytes && start < bytes.length; ) {
    const place = placeAt(bytes.subarray(start, start + 16), start, bytes.length);
    if (!place) break;
    if (place.type === (type ?? place.type))
      boxes.push({ type: place.type, body: bytes.subarray(place.bodyStart, place.end) });
    start = place.end;
  }
  return boxes;
}

/** The body of the first box down a path of types. */
export function bodyAt(bytes: Uint8Array | undefined, ...path: string[]): Uint8Array | undefined {
  return path.reduce((parent, type) => boxesIn(parent, type)[0]?.body, bytes);
}

export interface FullBox {
  readonly flags: number;
  readonly fields: ByteReader;
  /** A time, which is twice as wide in version 1. */
  time(): number;
}

/** A box that is not there reads as an empty table. */
export function fullBox(body: Uint8Array = new Uint8Array(12)): FullBox {
  const fields = new ByteReader(body);
  const head = fields.u32();
  return {
    flags: head & 0xffffff,
    fields,
    time: () => (head >>> 24 === 1 ? fields.i64() : fields.i32() >>> 0),
  };
}
