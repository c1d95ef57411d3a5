import { ascii, joinBytes, viewOf } from '../../audio/bytes.ts';
import { frameHeaderAt, MAX_FRAME_BYTES } from '../../audio/frames/frame-header.ts';
import { boxesOf, isMp4 } from '../../audio/mp4/boxes.ts';
import { readInfoFrame } from '../../audio/mpeg/info-frame.ts';
import { type OggPage, pagesIn } from '../../audio/ogg/ogg-pages.ts';
import type { ByteSource } from '../../book/book-files.ts';

/** A fingerprint names a file by its content. They are stored, so these methods must never change. */

const SAMPLE_BYTES = 32 * 1024;
const ID3V2_HEADER_BYTES = 10;
const ID3V1_BYTES = 128;
/** RFC 9639 §8.2: the first block of a FLAC file ends with the number of its samples and their MD5 sum. */
const FLAC_SUMMARY = { start: 18, length: 24 };
/** An APE tag ends with a footer, which gives its size and says whether there is a header as long. */
const APE_FOOTER = { length: 32, size: 12, flags: 20 };
/** RFC 3533 §6: a page is under 64 KB, so this much of the end holds whole pages with a sample's worth of sound. */
const OGG_TAIL_BYTES = 2 ** 17;
const MOST_CHUNKS = 1000;
/** Far enough into a file to be past a jingle, and near enough to unpack in a moment. */
const QUICK_SAMPLE_AT = 2 ** 19;

interface ByteRange {
  readonly start: number;
  readonly end: number;
}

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

/** The length of the sound, and a hash of its start and its middle. Both ends may be jingles. */
async function fingerprintOfPlainFile(source: ByteSource): Promise<string> {
  const { start, end } = (await soundChunkOf(source)) ?? (await framesOf(source));
  const length = Math.min(SAMPLE_BYTES, end - start);
  const middle = Math.floor((start + end - length) / 2);
  return `${end - start}-${hashOfBytes([await source.read(start, length), await source.read(middle, length)])}`;
}

/** Where the samples of a WAV or AIFF file are. Its tags are chunks of their own. */
async function soundChunkOf(source: ByteSource): Promise<ByteRange | undefined> {
  const form = ascii(await source.read(0, 4), 0, 4);
  if (!['RIFF', 'RF64', 'FORM'].includes(form)) return undefined;
  for (let offset = 12, chunks = 0; offset + 8 <= source.size && chunks < MOST_CHUNKS; chunks++) {
    const header = await source.read(offset, 8);
    const size = viewOf(header).getUint32(4, form !== 'FORM');
    const start = offset + 8;
    if (['data', 'SSND'].includes(ascii(header, 0, 4)))
      return { start, end: Math.min(start + (size || Infinity), source.size) };
    offset = start + size + (size % 2);
  }
  return undefined;
}

/** What lies between the tags. Some taggers also write the info frame of an MP3 file afresh, or add one. */
async function framesOf(source: ByteSource): Promise<ByteRange> {
  let start = await startOfSound(source);
  const first = await source.read(start, MAX_FRAME_BYTES);
  const header = frameHeaderAt(first, 0);
  if (header && readInfoFrame(first.subarray(0, header.bytes), header)) start += header.bytes;
  let end = source.size;
  const lastBytes = (length: number): Promise<Uint8Array> =>
    end - length >= start ? source.read(end - length, length) : Promise.resolve(new Uint8Array());
  if (ascii(await lastBytes(ID3V1_BYTES), 0, 3) === 'TAG') end -= ID3V1_BYTES;
  const footer = await lastBytes(APE_FOOTER.length);
  if (ascii(footer, 0, 8) === 'APETAGEX') {
    const hasHeader = viewOf(footer).getInt32(APE_FOOTER.flags, true) < 0;
    end -= viewOf(footer).getUint32(APE_FOOTER.size, true) + (hasHeader ? APE_FOOTER.length : 0);
  }
  return { start: Math.min(start, source.size), end: Math.max(Math.min(start, source.size), end) };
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

/** The time at the end, and the last of the packets. A tagger may number the stream anew, and cut it into other pages. */
async function fingerprintOfOgg(source: ByteSource): Promise<string> {
  const pages: OggPage[] = [];
  for await (const page of pagesIn(source, Math.max(0, source.size - OGG_TAIL_BYTES), source.size))
    if (page.granule > 0) pages.push(page);
  const packets = joinBytes(pages.map(({ body }) => body));
  return `ogg-${pages.at(-1)?.granule ?? source.size}-${hashOfBytes([packets.subarray(-SAMPLE_BYTES)])}`;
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
