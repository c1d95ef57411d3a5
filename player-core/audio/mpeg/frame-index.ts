import type { ByteSource } from '../../book/book-files.ts';
import { SerialQueue } from '../../serial-queue.ts';
import { FrameWalker } from './frame-walker.ts';

const MAX_ENTRIES = 16_384;
const FIRST_STEP = 64 * 1024;
const LARGEST_STEP = 2 * 1024 * 1024;

/**
 * Where the frames of a file lie. It reads only as far as it is asked to, and thins itself out as it
 * grows, so its size has a limit whatever the length of the file.
 */
export class FrameIndex {
  private readonly walker: FrameWalker;
  private readonly queue = new SerialQueue();
  /** The offset of every `stride`-th frame. */
  private offsets: number[] = [];
  private stride = 32;
  private frames = 0;
  private stepBytes = FIRST_STEP;

  constructor(source: ByteSource, firstOffset: number, stream: number) {
    this.walker = new FrameWalker(source, firstOffset, stream);
  }

  /** How many frames the file has, or `limit` if it has more. */
  async count(limit = Infinity): Promise<number> {
    while (this.frames < limit && !this.walker.finished) await this.queue.run(() => this.readOn());
    return Math.min(this.frames, limit);
  }

  /** The nearest known frame that is not after the given one, or undefined past the end of the file. */
  async entryBefore(frame: number): Promise<{ frame: number; offset: number } | undefined> {
    if ((await this.count(frame + 1)) <= frame) return undefined;
    const entry = Math.floor(frame / this.stride);
    return { frame: entry * this.stride, offset: this.offsets[entry] ?? 0 };
  }

  private async readOn(): Promise<void> {
    await this.walker.step(this.stepBytes, (offset) => {
      if (this.frames % this.stride === 0) this.offsets.push(offset);
      this.frames += 1;
    });
    this.stepBytes = Math.min(this.stepBytes * 2, LARGEST_STEP);
    while (this.offsets.length > MAX_ENTRIES) {
      this.offsets = this.offsets.filter((_, entry) => entry % 2 === 0);
      this.stride *= 2;
    }
  }
}
