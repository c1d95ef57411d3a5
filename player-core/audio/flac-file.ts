import { BookError } from '../book/book-error.ts';
import type { ByteSource } from '../book/book-files.ts';
import { coded } from '../book/coded-message.ts';
import type { AudioFile } from './audio-file.ts';
import { bisect, type Landmark } from './bisect.ts';
import { type Block, blockFile } from './block-file.ts';
import { ByteReader, readingFields } from './byte-reader.ts';
import { CODINGS, unsupportedCoding } from './codings.ts';
import { checkFormat } from './pcm-file.ts';

/** RFC 9639 §8.2. */
export interface StreamInfo {
  readonly blockSize: number;
  readonly sampleRate: number;
  readonly channels: number;
  /** In frames of sound, or 0 if the encoder did not know. */
  readonly length: number;
}

interface FlacFrame extends Landmark {
  readonly length: number;
  /** Its sample rate or depth is stated only at the start of the file. */
  readonly leansOnHeader: boolean;
}

const WINDOW_BYTES = 128 * 1024;
const LONGEST_HEADER = 16;
const MOST_METADATA_BLOCKS = 10_000;

export function readStreamInfo(bytes: Uint8Array, path: string): StreamInfo {
  const info = readingFields(path, coded('sound description'), () => {
    const fields = new ByteReader(bytes, 2);
    const [blockSize, packed, low] = [fields.u16(), fields.skip(6).u32(), fields.u32()];
    return {
      blockSize,
      sampleRate: packed >>> 12,
      channels: ((packed >> 9) & 7) + 1,
      length: (packed & 15) * 2 ** 32 + low,
    };
  });
  checkFormat(path, info.sampleRate, info.channels);
  return info;
}

/** A bare FLAC file, whose marker is at `start`. Each frame states its time, so a seek needs no index. */
export async function openFlac(source: ByteSource, path: string, start: number): Promise<AudioFile> {
  const info = readStreamInfo(await source.read(start + 8, 18), path);
  const { sampleRate } = info;
  const soundStart = await endOfMetadata(source, start);
  const first = await firstFrameAfter(source, info, soundStart);
  if (!first) throw BookError.damaged(path, 'it has no audio data');
  if (first.leansOnHeader) throw unsupportedCoding(path, 'FLAC outside its streamable subset');
  const last = await lastFrameOf(source, info, first);
  // A file that was copied out of a longer one starts at a late time. After junk, a late time means a hole.
  const origin = { offset: first.offset, time: first.offset > soundStart ? 0 : first.time };
  const present = last.time + last.length - origin.time;
  const shortfall = info.length - (last.time + last.length);
  const isCut = shortfall > 0;
  const makeDecoder = await CODINGS.flac.load();

  async function fill(block: Block, low: Landmark): Promise<void> {
    const [from, to] = [block.start + low.time, block.end + low.time];
    const { offset } = await bisect(from, { low, high: last }, (at) => firstFrameAfter(source, info, at));
    const decoder = await makeDecoder({ ...info, headers: [] });
    try {
      for await (const frame of framesFrom(source, info, offset)) {
        if (frame.time >= to) break;
        if (frame.time + frame.length <= from) continue;
        const bytes = await source.read(frame.offset, frame.end - frame.offset);
        block.place(await decoder.decode([bytes]), frame.time - low.time);
      }
    } finally {
      decoder.close();
    }
    block.isDamaged ||= isCut && block.end === present;
  }

  return blockFile(
    {
      coding: CODINGS.flac.name,
      sampleRate,
      channels: info.channels === 2 ? 2 : 1,
      roughLength: present,
      lengthUpTo: async (limit) => Math.min(limit, present),
      hasSoundAtEnd: true,
      fill: (block) => fill(block, origin),
      damage: async () =>
        isCut ? [{ kind: 'cut', time: present / sampleRate, seconds: shortfall / sampleRate }] : [],
    },
    path,
  );
}

/** RFC 9639 §8.1: each block of metadata states its length, and whether it is the last. */
async function endOfMetadata(source: ByteSource, start: number): Promise<number> {
  let offset = start + 4;
  for (let count = 0; count < MOST_METADATA_BLOCKS; count++) {
    const [kind = 0x80, high = 0, middle = 0, low = 0] = await source.read(offset, 4);
    offset += 4 + ((high << 16) | (middle << 8) | low);
    if (kind & 0x80) break;
  }
  return offset;
}

async function firstFrameAfter(
  source: ByteSource,
  info: StreamInfo,
  offset: number,
): Promise<FlacFrame | undefined> {
  for await (const frame of framesFrom(source, info, offset)) return frame;
  return undefined;
}

async function lastFrameOf(source: ByteSource, info: StreamInfo, first: FlacFrame): Promise<FlacFrame> {
  for (let reach = WINDOW_BYTES; ; reach *= 4) {
    const start = Math.max(first.offset, source.size - reach);
    let [last, count] = [first, 0];
    for await (const frame of framesFrom(source, info, start)) [last, count] = [frame, count + 1];
    if (count > 1 || start === first.offset) return last;
  }
}

/** A frame does not state its size, and sound can look like a header. So one counts if it fits the frame before or after it. */
async function* framesFrom(
  source: ByteSource,
  info: StreamInfo,
  start: number,
): AsyncGenerator<FlacFrame & { readonly end: number }> {
  const follows = (before: FlacFrame, after: FlacFrame): boolean =>
    before.time + before.length === after.time;
  let sure: FlacFrame | undefined;
  let doubtful: FlacFrame[] = [];
  for (let offset = start; offset < source.size; offset += WINDOW_BYTES) {
    const window = await source.read(offset, WINDOW_BYTES + LONGEST_HEADER);
    for (let at = window.indexOf(0xff); at >= 0 && at < WINDOW_BYTES; at = window.indexOf(0xff, at + 1)) {
      const frame =
        ((window[at + 1] ?? 0) & 0xfe) === 0xf8 && readFrameHeader(window.subarray(at), offset + at, info);
      if (!frame) continue;
      const before = [...(sure ? [sure] : []), ...doubtful].find((one) => follows(one, frame));
      if (!before) {
        doubtful = [...doubtful.slice(-8), frame];
        continue;
      }
      if (sure && sure !== before) yield { ...sure, end: before.offset };
      yield { ...before, end: frame.offset };
      [sure, doubtful] = [frame, []];
    }
  }
  const last = sure ?? doubtful[0];
  if (last) yield { ...last, end: Math.min(source.size, last.offset + 16 * WINDOW_BYTES) };
}

/** RFC 9639 §9.1. */
function readFrameHeader(bytes: Uint8Array, offset: number, info: StreamInfo): FlacFrame | undefined {
  const [, second = 0, third = 0, fourth = 1, lead = 0] = bytes;
  const [sizeCode, rateCode, layout] = [third >> 4, third & 15, fourth >> 4];
  const channels = layout < 8 ? layout + 1 : layout <= 10 ? 2 : 0;
  const ones = Math.clz32(~(lead << 24));
  if (sizeCode === 0 || rateCode === 15 || fourth & 1 || channels !== info.channels || ones === 1 || ones > 7)
    return undefined;
  // The number is coded as a character is in UTF-8.
  let at = 4 + Math.max(1, ones);
  const number = bytes
    .subarray(5, at)
    .reduce((total, byte) => total * 64 + (byte & 63), lead & (0x7f >> ones));
  const written = bytes.subarray(at, at + (sizeCode === 6 ? 1 : sizeCode === 7 ? 2 : 0));
  const usual = sizeCode === 1 ? 192 : sizeCode < 6 ? 144 << sizeCode : 1 << sizeCode;
  const length = written.length > 0 ? written.reduce((total, byte) => total * 256 + byte) + 1 : usual;
  at += written.length + (rateCode === 12 ? 1 : rateCode > 12 ? 2 : 0);
  if (crc8(bytes.subarray(0, at)) !== bytes[at]) return undefined;
  const time = second & 1 ? number : number * info.blockSize;
  return { offset, time, length, leansOnHeader: rateCode === 0 || (fourth & 14) === 0 };
}

function crc8(bytes: Uint8Array): number {
  let crc = 0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc & 0x80 ? 7 : 0)) & 0xff;
  }
  return crc;
}
