import type { ByteSource, ScanState } from '../../book/book-files.ts';
import { SerialQueue } from '../../serial-queue.ts';
import { MOST_GAPS, scanFrames } from './frame-scan.ts';

const MAX_ENTRIES = 16_384;

/**
 * Where the frames of a file lie. It reads only as far as it is asked to, and thins itself out as it
 * grows, so its size has a limit whatever the length of the file.
 */
export class FrameIndex {
  private readonly queue = new SerialQueue();
  private scanned: ScanState;
  /** The offset of every `stride`-th frame. */
  private offsets: number[] = [];
  private stride = 32;
  private gaps: readonly number[] = [];
  private isAtOtherStream = false;

  constructor(
    private readonly source: ByteSource,
    offset: number,
    stream: number,
  ) {
    this.scanned = { offset, stream, inStep: true, frames: 0 };
  }

  /** How many frames the file has, or `limit` if it has more. */
  async count(limit: number): Promise<number> {
    while (this.lacks(limit))
      await this.queue.run(() => this.readOn(Math.min(limit, Number.MAX_SAFE_INTEGER)));
    return Math.min(this.scanned.frames, limit);
  }

  /** The nearest known frame that is not after the given one, or undefined past the end of the file. */
  async entryBefore(frame: number): Promise<{ frame: number; offset: number } | undefined> {
    if ((await this.count(frame + 1)) <= frame) return undefined;
    const entry = Math.floor(frame / this.stride);
    return { frame: entry * this.stride, offset: this.offsets[entry] ?? 0 };
  }

  /** Where frames of another format start, once the count has come that far. */
  get nextStream(): number | undefined {
    return this.isAtOtherStream ? this.scanned.offset : undefined;
  }

  /** The first counted frame of a range before which sound is lost. */
  gapIn(first: number, last: number): number | undefined {
    return this.gaps.find((frame) => frame >= first && frame <= last);
  }

  private lacks(frames: number): boolean {
    return this.scanned.frames < frames && this.scanned.offset < this.source.size && !this.isAtOtherStream;
  }

  private async readOn(until: number): Promise<void> {
    const { source, stride } = this;
    if (!this.lacks(until)) return;
    const request = { ...this.scanned, until, stride };
    const {
      offsets,
      gaps = [],
      isAtOtherStream = false,
      ...scanned
    } = await (source.scanFrames?.(request) ?? scanFrames(source, request));
    this.scanned = scanned;
    this.isAtOtherStream = isAtOtherStream;
    this.gaps = [...this.gaps, ...gaps].slice(0, MOST_GAPS);
    this.offsets = this.offsets.concat(offsets);
    while (this.offsets.length > MAX_ENTRIES) {
      this.offsets = this.offsets.filter((_, entry) => entry % 2 === 0);
      this.stride *= 2;
    }
  }
}
