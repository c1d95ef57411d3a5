import type { ByteSource } from '../book/book-files.ts';

const WINDOW = 256 * 1024;
/** A seek reads a little before the place, and a pause goes back over what was decoded ahead. */
const LOOK_BEHIND = 64 * 1024;

/** Often a file is opened only for its header. */
const HEADER_BYTES = 64 * 1024;

/** Of a file that is still arriving, no more is asked for than this beyond what is needed. */
const ARRIVING_AHEAD = 16 * 1024;

/** Turns many small, nearby reads into a few large ones. */
export function buffered(source: ByteSource): ByteSource {
  let window: { start: number; bytes: Uint8Array } = { start: 0, bytes: new Uint8Array() };
  return {
    size: source.size,
    scanFrames: source.scanFrames,
    stamp: source.stamp,
    cache: source.cache,
    isArriving: source.isArriving,
    async read(offset, length) {
      const end = Math.min(offset + length, source.size);
      if (end <= offset) return new Uint8Array();
      if (length > WINDOW - LOOK_BEHIND) return source.read(offset, end - offset);
      let current = window;
      if (offset < current.start || end > current.start + current.bytes.length) {
        const start = Math.max(0, offset - LOOK_BEHIND);
        const usual = source.isArriving ? end + ARRIVING_AHEAD - start : WINDOW;
        const size = end <= HEADER_BYTES ? HEADER_BYTES : usual;
        current = { start, bytes: await source.read(start, Math.min(size, source.size - start)) };
        window = current;
      }
      return current.bytes.subarray(offset - current.start, end - current.start);
    },
  };
}
