import type { ByteSource } from '../../book/book-files.ts';
import type { FrameHeader } from '../frames/frame-header.ts';
import type { FrameIndex } from '../frames/frame-index.ts';
import { FrameWalker, gatherFrames } from '../frames/frame-walker.ts';

/** The frames that a decoder must be given before it is right about a sample. */
export interface LeadIn {
  /** It has passed all of `frames`. */
  readonly walker: FrameWalker;
  /** They reach the sample, and may go beyond it. */
  readonly frames: Uint8Array[];
  /** The number, in the file, of the first of them. */
  readonly first: number;
}

/** A frame's sound depends on the two before it, through the overlapped transform and the filter bank. */
const OVERLAP_FRAMES = 2;
/** A layer III frame may keep its data this far back, in the bit reservoir. */
const RESERVOIR_BYTES = 511;
/** In frames: what nearly always holds the reservoir, and what does at the lowest bit rate, with a few bytes to a frame. */
const LEADS = [24, 300];

/** Gives undefined if the sample lies past the end of the file. */
export async function leadInTo(
  sample: number,
  source: ByteSource,
  index: FrameIndex,
  format: FrameHeader,
): Promise<LeadIn | undefined> {
  const target = Math.floor(sample / format.samples);
  let found: LeadIn | undefined;
  for (const lead of LEADS) {
    const entry = await index.entryBefore(Math.max(0, target - lead));
    if (!entry) continue;
    const walker = new FrameWalker(source, entry.offset, format.stream);
    const frames: Uint8Array[] = [];
    await gatherFrames(walker, frames, target - entry.frame + 1);
    let first = Math.max(0, Math.min(target - entry.frame, frames.length) - OVERLAP_FRAMES);
    let reservoir = 0;
    while (first > 0 && reservoir < RESERVOIR_BYTES) {
      first -= 1;
      reservoir += (frames[first]?.length ?? 0) - format.sideInfoBytes - 6;
    }
    found = { walker, frames: frames.slice(first), first: entry.frame + first };
    if (reservoir >= RESERVOIR_BYTES || entry.frame === 0) break;
  }
  return found;
}
