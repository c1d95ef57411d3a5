import type { ByteSource, ScanRequest, ScanResult } from '../../book/book-files.ts';
import { FrameWalker, LOOK_AHEAD } from './frame-walker.ts';

const FIRST_STEP = 128 * 1024;
/** A file that is still arriving is counted only a little beyond what is asked for. */
const ARRIVING_STEP = 16 * 1024;
const LARGEST_STEP = 2 * 1024 * 1024;
/** One answer stays small, and others get their turn. */
const MOST_BYTES = 64 * 1024 * 1024;

export const MOST_GAPS = 100;

/** Fresh memory takes several times as long to read into, so one scan leaves its own to the next. */
let spareRoom: Uint8Array | undefined;

export async function scanFrames(
  source: ByteSource,
  { until, stride, ...from }: ScanRequest,
): Promise<ScanResult> {
  const room = spareRoom ?? new Uint8Array(LARGEST_STEP + LOOK_AHEAD);
  spareRoom = undefined;
  const read = (offset: number, length: number): Promise<Uint8Array> => source.read(offset, length, room);
  const walker = new FrameWalker({ size: source.size, read }, from.offset, from.stream, from.inStep);
  const offsets: number[] = [];
  const gaps: number[] = [];
  let { frames } = from;
  const visit = (offset: number): void => {
    if (walker.hasLostSound && gaps.length < MOST_GAPS) gaps.push(frames);
    if (frames++ % stride === 0) offsets.push(offset);
  };
  // A scan does not stop inside junk, which the next one would then measure too short.
  while (
    (frames < until || walker.junk > 0) &&
    !walker.finished &&
    walker.offset - from.offset < MOST_BYTES
  ) {
    const bytesToGo = frames > 0 ? Math.ceil((Math.max(0, until - frames) * walker.offset) / frames) : 0;
    await walker.step(
      Math.min(LARGEST_STEP, bytesToGo + (source.isArriving ? ARRIVING_STEP : FIRST_STEP)),
      visit,
    );
  }
  spareRoom = room;
  const { offset, inStep, isAtOtherStream } = walker;
  if (walker.hasLostSound) gaps.push(frames);
  return { offset, inStep, stream: from.stream, frames, offsets, gaps, isAtOtherStream };
}
