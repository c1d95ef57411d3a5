import { ascii } from '../../audio/bytes.ts';
import { isMp4 } from '../../audio/mp4/boxes.ts';
import type { ByteSource } from '../../book/book-files.ts';

const SAMPLE_BYTES = 32 * 1024;
const ID3V2_HEADER_BYTES = 10;
const ID3V1_BYTES = 128;

/**
 * Names an audio file by its content: the length of its sound, and a hash of both ends. ID3 tags are left out,
 * so that editing them changes nothing. The result is stored, so the method must never change.
 */
export async function fingerprintOf(source: ByteSource): Promise<string> {
  const header = await source.read(0, ID3V2_HEADER_BYTES);
  const start = Math.min(id3v2Length(header), source.size);
  const head = await source.read(start, SAMPLE_BYTES);
  // Nothing else reads the end of an MP4 file, and in a zip archive that would unpack all of it.
  if (isMp4(header)) return `${source.size}-${hashOf([head])}`;
  const tagAt = source.size - ID3V1_BYTES;
  const end = tagAt >= start && ascii(await source.read(tagAt, 3), 0, 3) === 'TAG' ? tagAt : source.size;
  const length = Math.min(SAMPLE_BYTES, end - start);
  return `${end - start}-${hashOf([head.subarray(0, length), await source.read(end - length, length)])}`;
}

/** ID3v2 §3.1: the size is in four bytes of seven bits, and leaves out the header and the footer. */
function id3v2Length(header: Uint8Array): number {
  if (ascii(header, 0, 3) !== 'ID3') return 0;
  const size = header.subarray(6).reduce((total, byte) => total * 128 + (byte & 0x7f), 0);
  const hasFooter = ((header[5] ?? 0) & 0x10) !== 0;
  return size + ID3V2_HEADER_BYTES * (hasFooter ? 2 : 1);
}

/** FNV-1a, in 32 bits. */
function hashOf(pieces: readonly Uint8Array[]): string {
  let hash = 0x811c9dc5;
  for (const piece of pieces) for (const byte of piece) hash = Math.imul(hash ^ byte, 0x01000193);
  return (hash >>> 0).toString(36);
}
