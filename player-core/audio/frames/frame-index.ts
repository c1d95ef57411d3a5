import type { ByteSource, ScanState } from '../../book/book-files.ts';
import { SerialQueue } from '../../serial-queue.ts';
import { MOST_GAPS, scanFrames } from './frame-scan.ts';

const MAX_ENTRIES = 16_384;
/** Counting fewer frames than this, about three minutes, is as quick as asking the cache. */
const WORTH_CACHING = 8192;

interface Counted {
  readonly scanned: ScanState;
  /** The offset of every `stride`-th frame. */
  readonly offsets: readonly number[];
  readonly stride: number;
  readonly gaps: readonly number[];
  readonly isAtOtherStream: boolean;
}

/**
 * Where the frames of a file lie. It reads only as far as it is asked to, and thins itself out as it
 * grows, so its size has a limit whatever the length of the file.
 */
export class FrameIndex {
  private readonly queue = new SerialQueue();
  private readonly cacheName: string;
  private counted: Counted;
  /** Undefined until the cache has been asked. */
  private framesInCache: number | undefined;

  constructor(
    private readonly source: ByteSource,
    offset: number,
    stream: number,
    private readonly path: string,
  ) {
    const scanned = { offset, stream, inStep: true, frames: 0 };
    this.counted = { scanned, offsets: [], stride: 32, gaps: [], isAtOtherStream: false };
    this.cacheName = `frames ${offset} ${path}`;
  }

  /** How many frames the file has, or `limit` if it has more. */
  async count(limit: number): Promise<number> {
    while (this.lacks(limit))
      await this.queue.run(() => this.readOn(Math.min(limit, Number.MAX_SAFE_INTEGER)));
    return Math.min(this.counted.scanned.frames, limit);
  }

  /** The nearest known frame that is not after the given one, or undefined past the end of the file. */
  async entryBefore(frame: number): Promise<{ frame: number; offset: number } | undefined> {
    if ((await this.count(frame + 1)) <= frame) return undefined;
    const { offsets, stride } = this.counted;
    const entry = Math.floor(frame / stride);
    return { frame: entry * stride, offset: offsets[entry] ?? 0 };
  }

  /** Where frames of another format start, once the count has come that far. */
  get nextStream(): number | undefined {
    return this.counted.isAtOtherStream ? this.counted.scanned.offset : undefined;
  }

  /** The counted frames before which sound is lost, in order. The count itself stands for the end of the file. */
  get gaps(): readonly number[] {
    return this.counted.gaps;
  }

  private lacks(frames: number): boolean {
    const { scanned, isAtOtherStream } = this.counted;
    return scanned.frames < frames && scanned.offset < this.source.size && !isAtOtherStream;
  }

  private async readOn(until: number): Promise<void> {
    const { source } = this;
    if (until > WORTH_CACHING && this.framesInCache === undefined) await this.recall();
    if (!this.lacks(until)) return;
    const before = this.counted;
    let { stride } = before;
    const request = { ...before.scanned, until, stride };
    const {
      offsets: found,
      gaps = [],
      isAtOtherStream = false,
      ...scanned
    } = await (source.scanFrames?.(request) ?? scanFrames(source, request));
    let offsets = before.offsets.concat(found);
    for (; offsets.length > MAX_ENTRIES; stride *= 2) offsets = offsets.filter((_, entry) => entry % 2 === 0);
    this.counted = {
      scanned,
      offsets,
      stride,
      gaps: [...new Set([...before.gaps, ...gaps])].slice(0, MOST_GAPS),
      isAtOtherStream,
    };
    if (scanned.frames < (this.framesInCache ?? Infinity) + WORTH_CACHING) return;
    this.framesInCache = scanned.frames;
    source.cache?.keep(this.cacheName, this.counted, [this.path]);
  }

  private async recall(): Promise<void> {
    const kept = await this.source.cache?.recall<Counted>(this.cacheName);
    this.framesInCache = kept?.scanned.frames ?? 0;
    if (kept && this.framesInCache > this.counted.scanned.frames) this.counted = kept;
  }
}
