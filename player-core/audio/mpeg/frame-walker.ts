import type { ByteSource } from '../../book/book-files.ts';
import { ascii } from '../bytes.ts';
import { type FrameHeader, frameHeaderAt, MAX_FRAME_BYTES } from './frame-header.ts';

export type FrameVisitor = (offset: number, header: FrameHeader, window: Uint8Array, at: number) => void;

/** Junk holds false headers, so after junk a frame counts only if this many more follow it. */
const CONFIRMING_FRAMES = 2;
/** A step reads this much more than it visits. */
export const LOOK_AHEAD = (CONFIRMING_FRAMES + 1) * MAX_FRAME_BYTES + 4;

/**
 * Walks through the frames of a file, past tags and junk. A walk that starts at a frame finds the same
 * frames as one that passes through it, whatever the size of the steps.
 */
export class FrameWalker {
  /** With a `stream`, the offset must be that of one of its frames. Without, the first frame found sets it. */
  constructor(
    private readonly source: ByteSource,
    public offset: number,
    private stream?: number,
    public inStep: boolean = stream !== undefined,
  ) {}

  get finished(): boolean {
    return this.offset >= this.source.size;
  }

  /** Visits the frames that start in the next `bytes` bytes. */
  async step(bytes: number, visit: FrameVisitor): Promise<void> {
    const start = this.offset;
    const window = await this.source.read(start, bytes + LOOK_AHEAD);
    let at = 0;
    while (at < bytes && at < window.length) {
      const header = this.frameAt(window, at);
      this.inStep = header !== undefined;
      if (header) {
        this.stream = header.stream;
        visit(start + at, header, window, at);
      }
      at += header?.bytes ?? id3Length(window, at) ?? 1;
    }
    this.offset = window.length === 0 ? this.source.size : start + at;
  }

  private frameAt(window: Uint8Array, at: number): FrameHeader | undefined {
    const header = frameHeaderAt(window, at);
    if (!header || at + header.bytes > window.length) return undefined;
    if (this.stream !== undefined && header.stream !== this.stream) return undefined;
    return this.inStep || isConfirmed(window, at, header) ? header : undefined;
  }
}

function isConfirmed(window: Uint8Array, at: number, header: FrameHeader): boolean {
  let next = at + header.bytes;
  for (let i = 0; i < CONFIRMING_FRAMES && next < window.length; i++) {
    const following = frameHeaderAt(window, next);
    if (following?.stream !== header.stream) return ascii(window, next, 3) === 'TAG';
    next += following.bytes;
  }
  return true;
}

/** An ID3v2 tag is jumped over whole, since a picture in it can look like audio. */
function id3Length(window: Uint8Array, at: number): number | undefined {
  if (window[at] !== 0x49 || ascii(window, at, 3) !== 'ID3') return undefined;
  const [major = 0, , flags = 0, ...size] = window.subarray(at + 3, at + 10);
  if (major < 2 || major > 4 || size.length < 4 || size.some((byte) => byte > 127)) return undefined;
  return size.reduce((total, byte) => total * 128 + byte, 0) + (flags & 0x10 ? 20 : 10);
}
