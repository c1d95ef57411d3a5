import { asBookError } from '../book/book-error.ts';
import type { ByteSource, ScanResult } from '../book/book-files.ts';
import type { Seconds } from '../book/position.ts';
import { joinBytes, viewOf } from './bytes.ts';
import { isMp4 } from './mp4/boxes.ts';
import { scanFrames } from './mpeg/frame-scan.ts';
import { openAudio } from './open-audio.ts';

/** What a rehearsal read. The bytes of each range follow it, in this order. */
interface Contents {
  readonly size: number;
  readonly ranges: [offset: number, length: number][];
  readonly scans: [request: string, result: ScanResult][];
}

const LENGTH_BYTES = 4;
/** No more is read of an MP4 file, whose tables of samples would be parsed twice. */
const HEADER_BYTES = 64 * 1024;

/**
 * Opens an audio file at a time, where the file lies, and packs up every answer that this took. A seek in a
 * distant file then costs one round trip, in place of one for the header, one for the count of frames and one for the sound.
 */
export async function rehearse(source: ByteSource, path: string, near: Seconds): Promise<Uint8Array> {
  const contents: Contents = { size: source.size, ranges: [], scans: [] };
  const pieces: Uint8Array[] = [];
  const watched: ByteSource = {
    size: source.size,
    async read(offset, length) {
      const bytes = await source.read(offset, length);
      contents.ranges.push([offset, bytes.length]);
      pieces.push(bytes);
      return bytes;
    },
    async scanFrames(request) {
      const result = await scanFrames(source, request);
      contents.scans.push([JSON.stringify(request), result]);
      return result;
    },
  };
  if (isMp4(await source.read(0, 12))) await watched.read(0, HEADER_BYTES);
  // The reader meets the same fault in its own turn, and reports it.
  else await openAudio(watched, path, near).catch(asBookError);
  const listing = new TextEncoder().encode(JSON.stringify(contents));
  const length = new Uint8Array(LENGTH_BYTES);
  viewOf(length).setUint32(0, listing.length);
  return joinBytes([length, listing, ...pieces]);
}

/** Answers from a rehearsal where it can, and otherwise from the distant file, which is made once its size is known. */
export function replay(packed: Uint8Array, distant: (size: number) => ByteSource): ByteSource {
  let at = LENGTH_BYTES + viewOf(packed).getUint32(0);
  const { size, ranges, scans }: Contents = JSON.parse(
    new TextDecoder().decode(packed.subarray(LENGTH_BYTES, at)),
  );
  const pieces = ranges.map(([start, length]) => {
    at += length;
    return { start, bytes: packed.subarray(at - length, at) };
  });
  const results = new Map(scans);
  const source = distant(size);
  return {
    size,
    scanFrames: async (request) =>
      results.get(JSON.stringify(request)) ?? source.scanFrames?.(request) ?? scanFrames(source, request),
    async read(offset, length) {
      const end = Math.min(offset + length, size);
      const piece = pieces.find(({ start, bytes }) => start <= offset && end <= start + bytes.length);
      return piece
        ? piece.bytes.subarray(offset - piece.start, end - piece.start)
        : source.read(offset, length);
    },
  };
}
