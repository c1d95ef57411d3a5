import type { ByteSource } from '../../book/book-files.ts';
import { FrameWalker } from './frame-walker.ts';
/** How far a count of frames has come. It is plain data, so that the count can go on in another process. */
export interface ScanState {
  readonly offset: number;
  readonly stream: number;
  readonly inStep: boolean;
  readonly frames: number;
}

export interface ScanRequest extends ScanState {
  /** The scan goes on until it has counted this many frames, or a little further. */
  readonly until: number;
  readonly stride: number;
}

export interface ScanResult extends ScanState {
  /** Of each new frame whose number is a multiple of the stride. */
  readonly offsets: readonly number[];
}

const FIRST_STEP = 128 * 1024;
const LARGEST_STEP = 1024 * 1024;
/** One answer stays small, and others get their turn. */
const MOST_BYTES = 64 * 1024 * 1024;

export async function scanFrames(
  source: ByteSource,
  { until, stride, ...from }: ScanRequest,
): Promise<ScanResult> {
  let room: Uint8Array | undefined;
  // Fresh memory for each step would take several times as long as the reading itself.
  const read = (offset: number, length: number): Promise<Uint8Array> => {
    if (length > LARGEST_STEP) room ??= new Uint8Array(length);
    return source.read(offset, length, room);
  };
  const walker = new FrameWalker({ size: source.size, read }, from.offset, from.stream, from.inStep);
  const offsets: number[] = [];
  let { frames } = from;
  const visit = (offset: number): void => {
    if (frames++ % stride === 0) offsets.push(offset);
  };
  while (frames < until && !walker.finished && walker.offset - from.offset < MOST_BYTES)
    await walker.step(walker.offset < FIRST_STEP ? FIRST_STEP : LARGEST_STEP, visit);
  return { offset: walker.offset, inStep: walker.inStep, stream: from.stream, frames, offsets };
}
