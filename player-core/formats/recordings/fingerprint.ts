import { ascii } from '../../audio/bytes.ts';
import { boxesOf, isMp4 } from '../../audio/mp4/boxes.ts';
import type { ByteSource } from '../../book/book-files.ts';

/** A fingerprint names a file by its content. They are stored, so these methods must never change. */

const SAMPLE_BYTES = 32 * 1024;
const ID3V2_HEADER_BYTES = 10;
const ID3V1_BYTES = 128;
/** RFC 9639 §8.2: the first block of a FLAC file ends with the number of its samples and their MD5 sum. */
const FLAC_SUMMARY = { start: 18, length: 24 };
/** RFC 3533 §6: a page is under 64 KB. Its time and its stream's number come before the fields that new tags change. */
const OGG_PAGE = { most: 65_536, time: 6, sequence: 18, segments: 26 };
/** Far enough into a file to be past a jingle, and near enough to unpack in a moment. */
const QUICK_SAMPLE_AT = 2 ** 19;

/** For a track of a book of plain audio. Tags are left out, so that editing them changes nothing. */
export async function fingerprintOf(source: ByteSource): Promise<string> {
  const header = await source.read(0, ID3V2_HEADER_BYTES);
  if (isMp4(header)) return fingerprintOfMp4(source);
  if (ascii(header, 0, 4) === 'fLaC') return fingerprintOfFlac(source);
  if (ascii(header, 0, 4) === 'OggS') return fingerprintOfOgg(source);
  return fingerprintOfPlainFile(source);
}

/** For the audio of a narrated book, which may be hundreds of files on a disc or in an archive: its length and one sample. */
export async function quickFingerprintOf(source: ByteSource): Promise<string> {
  const start = await startOfSound(source);
  const length = source.size - start;
  const at = Math.max(0, Math.min(QUICK_SAMPLE_AT, Math.floor((length - SAMPLE_BYTES) / 2)));
  return `${length}-${hashOfBytes([await source.read(start + at, SAMPLE_BYTES)])}`;
}

/** The length of a file without its ID3 tags, and a hash of its start and its middle. Both ends may be jingles. */
async function fingerprintOfPlainFile(source: ByteSource): Promise<string> {
  const start = await startOfSound(source);
  const tagAt = source.size - ID3V1_BYTES;
  const end = tagAt >= start && ascii(await source.read(tagAt, 3), 0, 3) === 'TAG' ? tagAt : source.size;
  const length = Math.min(SAMPLE_BYTES, end - start);
  const middle = Math.floor((start + end - length) / 2);
  return `${end - start}-${hashOfBytes([await source.read(start, length), await source.read(middle, length)])}`;
}

/** Nothing else reads the end of an MP4 file, and in a zip archive that would unpack all of it. */
async function fingerprintOfMp4(source: ByteSource): Promise<string> {
  for await (const { type, bodyStart, end } of boxesOf(source)) {
    if (type !== 'mdat' || end === bodyStart) continue;
    const size = Math.min(end, source.size) - bodyStart;
    const read = (at: number, length: number): Promise<Uint8Array> =>
      source.read(bodyStart + at, Math.min(length, size - at));
    return `mp4-${await quickFingerprintOf({ size, read })}`;
  }
  return quickFingerprintOf(source);
}

/** An encoder may leave the MD5 sum out, so the last frame counts too. */
async function fingerprintOfFlac(source: ByteSource): Promise<string> {
  const summary = await source.read(FLAC_SUMMARY.start, FLAC_SUMMARY.length);
  return `flac-${hashOfBytes([summary])}-${hashOfBytes([await endOf(source, FLAC_SUMMARY.length)])}`;
}

async function fingerprintOfOgg(source: ByteSource): Promise<string> {
  const tail = await endOf(source, OGG_PAGE.most);
  const start = tail.findLastIndex((byte, at) => byte === 0x4f && ascii(tail, at, 4) === 'OggS');
  const page = tail.subarray(Math.max(0, start));
  const timeAndStream = page.subarray(OGG_PAGE.time, OGG_PAGE.sequence);
  return `ogg-${hashOfBytes([timeAndStream])}-${hashOfBytes([page.subarray(OGG_PAGE.segments)])}`;
}

function endOf(source: ByteSource, length: number): Promise<Uint8Array> {
  return source.read(Math.max(0, source.size - length), length);
}

/** ID3v2 §3.1: the size of the tag is in four bytes of seven bits, and leaves out the header and the footer. */
export async function startOfSound(source: ByteSource): Promise<number> {
  const header = await source.read(0, ID3V2_HEADER_BYTES);
  if (ascii(header, 0, 3) !== 'ID3') return 0;
  const size = header.subarray(6).reduce((total, byte) => total * 128 + (byte & 0x7f), 0);
  const hasFooter = ((header[5] ?? 0) & 0x10) !== 0;
  return Math.min(size + ID3V2_HEADER_BYTES * (hasFooter ? 2 : 1), source.size);
}

/** FNV-1a, in 32 bits. */
export function hashOfBytes(pieces: readonly Uint8Array[]): string {
  let hash = 0x811c9dc5;
  for (const piece of pieces) for (const byte of piece) hash = Math.imul(hash ^ byte, 0x01000193);
  return (hash >>> 0).toString(36);
}
