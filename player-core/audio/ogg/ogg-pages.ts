import type { ByteSource } from '../../book/book-files.ts';
import { ascii, joinBytes, viewOf } from '../bytes.ts';

/** RFC 3533 §6. */
export interface OggPage {
  readonly offset: number;
  readonly end: number;
  readonly serial: number;
  readonly sequence: number;
  /** The time at the end of the last packet that ends on the page, or -1 if none does. */
  readonly granule: number;
  readonly isContinued: boolean;
  readonly isFirst: boolean;
  readonly isLast: boolean;
  readonly lacing: Uint8Array;
  readonly body: Uint8Array;
}

const HEADER_BYTES = 27;
const SEARCH_BYTES = 64 * 1024;
const CAPTURE_PATTERN = 'OggS';

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte << 24;
  for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc < 0 ? 0x04c11db7 : 0);
  return crc;
});

/** The checksum's own four bytes count as zero. */
function pageChecksum(page: Uint8Array): number {
  let crc = 0;
  for (let i = 0; i < page.length; i++)
    crc = (crc << 8) ^ (CRC_TABLE[(crc >>> 24) ^ (i >= 22 && i < 26 ? 0 : (page[i] as number))] as number);
  return crc;
}

async function pageAt(source: ByteSource, offset: number): Promise<OggPage | undefined> {
  const header = await source.read(offset, HEADER_BYTES + 255);
  if (header.length < HEADER_BYTES || ascii(header, 0, 4) !== CAPTURE_PATTERN) return undefined;
  const bodyStart = HEADER_BYTES + (header[26] ?? 0);
  const lacing = header.subarray(HEADER_BYTES, bodyStart);
  const size = lacing.reduce((total, length) => total + length, bodyStart);
  const page = await source.read(offset, size);
  const view = viewOf(header);
  if (page.length < size || pageChecksum(page) !== view.getInt32(22, true)) return undefined;
  const flags = view.getUint8(5);
  return {
    offset,
    end: offset + size,
    serial: view.getUint32(14, true),
    sequence: view.getUint32(18, true),
    granule: Number(view.getBigInt64(6, true)),
    isContinued: (flags & 1) !== 0,
    isFirst: (flags & 2) !== 0,
    isLast: (flags & 4) !== 0,
    lacing,
    body: page.subarray(bodyStart),
  };
}

/** The sound pages that start in a range. Junk and damaged pages are passed over. */
export async function* pagesIn(
  source: ByteSource,
  start: number,
  end = source.size,
): AsyncGenerator<OggPage> {
  for (let offset = start; offset < end; ) {
    const page = await pageAt(source, offset);
    if (page) yield page;
    offset = page?.end ?? (await nextCapture(source, offset + 1, end));
  }
}

async function nextCapture(source: ByteSource, start: number, end: number): Promise<number> {
  for (let offset = start; offset < end; offset += SEARCH_BYTES) {
    const window = await source.read(offset, SEARCH_BYTES + 3);
    for (let at = window.indexOf(0x4f); at >= 0; at = window.indexOf(0x4f, at + 1))
      if (ascii(window, at, 4) === CAPTURE_PATTERN) return offset + at;
  }
  return end;
}

export async function firstPageIn(
  pages: AsyncIterable<OggPage>,
  isWanted: (page: OggPage) => boolean = () => true,
): Promise<OggPage | undefined> {
  for await (const page of pages) if (isWanted(page)) return page;
  return undefined;
}

/** Puts together the packets of one stream. A packet whose start it has not seen is dropped. */
export class PacketAssembler {
  private pieces: Uint8Array[] | undefined;
  private sequence = Number.NaN;

  /** Gives the packets that end on the page. */
  add({ lacing, body, isContinued, sequence }: OggPage): Uint8Array[] {
    if (!isContinued) this.pieces = [];
    else if (sequence !== this.sequence + 1) this.pieces = undefined;
    this.sequence = sequence;
    const packets: Uint8Array[] = [];
    let [start, end] = [0, 0];
    for (const length of lacing) {
      end += length;
      if (length === 255) continue;
      if (this.pieces) packets.push(joinBytes([...this.pieces, body.subarray(start, end)]));
      [this.pieces, start] = [[], end];
    }
    if (start < end) this.pieces?.push(body.subarray(start, end));
    return packets;
  }
}
