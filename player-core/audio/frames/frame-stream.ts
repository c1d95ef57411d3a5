import { BookError } from '../../book/book-error.ts';
import type { ByteSource } from '../../book/book-files.ts';
import type { AudioFile } from '../audio-file.ts';
import { blockFile, formatOf, undecodableFile } from '../block-file.ts';
import { CODINGS, unsupportedCoding } from '../codings.ts';
import { NO_TRIM, readInfoFrame } from '../mpeg/info-frame.ts';
import { type FrameRun, MpegFile } from '../mpeg/mpeg-file.ts';
import { type DecodedSound, decodeAfresh } from '../packet-decoder.ts';
import type { FrameHeader } from './frame-header.ts';
import { FrameIndex } from './frame-index.ts';
import { FrameWalker, gatherFrames } from './frame-walker.ts';
import { withHolesFilled } from './holes.ts';

const SEARCH_STEP = 16 * 1024;
/** A file with no frame in its first megabyte, tags aside, is something else. */
const SEARCH_STEPS = 64;

/**
 * A bare stream of MPEG, ADTS or AC-3 frames, as far as they keep one format. Time zero is the first sample after the
 * encoder's delay where a LAME tag states it, and otherwise the first decoded sample. Both are as in ffmpeg, which
 * also takes no notice of such a tag in a later part.
 */
export async function openFrames(source: ByteSource, path: string, from = 0): Promise<AudioFile> {
  const walker = new FrameWalker(source, from);
  const found: { offset: number; header: FrameHeader; bytes: Uint8Array }[] = [];
  let leadingJunk = 0;
  for (let step = 0; step < SEARCH_STEPS && found.length < 2 && !walker.finished; step++) {
    await walker.step(SEARCH_STEP, (offset, header, window, at) => {
      // MP3 files often start with padding, or with a tag that is longer than it says.
      if (found.length === 0 && header.coding !== 'mpeg' && walker.hasLostSound) leadingJunk = walker.junk;
      found.push({ offset, header, bytes: window.subarray(at, at + header.bytes) });
    });
  }
  // A lone tag frame may have another format than the sound that follows it.
  const trim = from === 0 ? found[0] && readInfoFrame(found[0].bytes, found[0].header) : undefined;
  const first = found[trim ? 1 : 0];
  if (!first && walker.isAtOtherStream) return openFrames(source, path, walker.offset);
  if (!first) throw BookError.damaged(path, 'it holds no MP3 or WAV audio');
  const { offset, header: format } = first;
  const meanBytes = found.reduce((total, { header }) => total + header.bytes, 0) / found.length;
  const index = new FrameIndex(source, offset, format.stream, path);
  const run: FrameRun = {
    source,
    format,
    index,
    roughLength: trim?.length ?? ((source.size - offset) / meanBytes) * format.samples,
    async next() {
      await index.count(Infinity);
      return index.nextStream === undefined ? undefined : openFrames(source, path, index.nextStream);
    },
  };
  const file: AudioFile =
    format.coding === 'mpeg' ? new MpegFile(run, trim) : await openByBlocks(run, first.bytes, path);
  return file.undecodable ? file : withHolesFilled(file, run, trim ?? NO_TRIM, leadingJunk);
}

async function openByBlocks(run: FrameRun, firstFrame: Uint8Array, path: string): Promise<AudioFile> {
  const { source, format, index, roughLength } = run;
  const { name: coding, leadIn, load } = CODINGS[format.coding];
  const isAdts = format.coding === 'aac';
  if (isAdts && format.samples > 1024) throw unsupportedCoding(path, 'ADTS with several blocks to a frame');
  const decoder = await load();
  if (typeof decoder === 'string') {
    const length = async (): Promise<number> => (await index.count(Infinity)) * format.samples;
    const known = { coding, sampleRate: format.sampleRate, roughLength, length };
    return undecodableFile(known, BookError.unsupported(path, decoder));
  }
  const setup = {
    sampleRate: format.sampleRate,
    channels: 1,
    headers: [],
    ...(isAdts && adtsSetup(firstFrame)),
  };

  async function packetsIn(first: number, end: number): Promise<Uint8Array[]> {
    const { frame = first, offset = source.size } = (await index.entryBefore(first)) ?? {};
    const frames: Uint8Array[] = [];
    await gatherFrames(new FrameWalker(source, offset, format.stream), frames, end - frame);
    return frames.slice(first - frame, end - frame).map((bytes) => (isAdts ? adtsPacket(bytes) : bytes));
  }
  const decode = async (first: number, end: number): Promise<DecodedSound> =>
    decodeAfresh(decoder, setup, await packetsIn(first, end));

  const decoded = await formatOf(decode(0, 4), path);
  const scale = decoded.sampleRate / format.sampleRate;
  const packetFrames = format.samples * scale;
  return blockFile(
    {
      ...decoded,
      coding,
      roughLength: roughLength * scale,
      secondsAtOnce: decoder.secondsAtOnce,
      lengthUpTo: async (limit) =>
        Math.min(limit, (await index.count(Math.ceil(limit / packetFrames))) * packetFrames),
      async fill(block) {
        const first = Math.max(0, Math.floor((block.start - leadIn) / packetFrames));
        const end = Math.ceil(block.end / packetFrames);
        block.placeByEnd(await decode(first, end), first * packetFrames, end * packetFrames);
      },
    },
    path,
  );
}

/** ISO/IEC 14496-3 §1.6.2.1: the AudioSpecificConfig that says the same as an ADTS header. */
function adtsSetup([, , third = 0, fourth = 0]: Uint8Array): { channels: number; headers: Uint8Array[] } {
  const [objectType, rate, channels] = [
    (third >> 6) + 1,
    (third >> 2) & 15,
    ((third & 1) << 2) | (fourth >> 6),
  ];
  const description = Uint8Array.of((objectType << 3) | (rate >> 1), ((rate & 1) << 7) | (channels << 3));
  return { channels: channels === 7 ? 8 : channels || 2, headers: [description] };
}

function adtsPacket(frame: Uint8Array): Uint8Array {
  const hasChecksum = ((frame[1] ?? 0) & 1) === 0;
  return frame.subarray(hasChecksum ? 9 : 7);
}
