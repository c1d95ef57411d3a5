import type { ByteSource } from '../../book/book-files.ts';
import { ascii, viewOf } from '../bytes.ts';
import { type FrameHeader, frameHeaderAt, isMpegStream, MAX_FRAME_BYTES } from './frame-header.ts';

export type FrameVisitor = (offset: number, header: FrameHeader, window: Uint8Array, at: number) => void;

/** Junk holds false headers, so after junk a frame counts only if this many more follow it. */
const CONFIRMING_FRAMES = 2;
/** A step reads this much more than it visits. */
export const LOOK_AHEAD = (CONFIRMING_FRAMES + 1) * MAX_FRAME_BYTES + 4;

/** In MPEG audio, less junk than this is a tag or padding: between frames, and after the last. */
const LOSS_BYTES = 1024;
const LOSS_AT_END_BYTES = 64 * 1024;

/**
 * Walks through the frames of a file, past tags and junk. A walk that starts at a frame finds the same
 * frames as one that passes through it, whatever the size of the steps.
 */
export class FrameWalker {
  /** The walk has ended where frames of another format start, as in a file made by joining two. */
  isAtOtherStream = false;
  /** The bytes since the last frame that are neither audio nor a tag. A visitor sees those before its frame. */
  junk = 0;
  /** The junk starts with a capital letter, as the name of a tag or of a WAV chunk does. */
  private isJunkNamed = false;

  /** With a `stream`, the offset must be that of one of its frames. Without, the first frame found sets it. */
  constructor(
    private readonly source: ByteSource,
    public offset: number,
    private stream?: number,
    public inStep: boolean = stream !== undefined,
  ) {}

  get finished(): boolean {
    return this.offset >= this.source.size || this.isAtOtherStream;
  }

  /**
   * Whether the junk stands where sound was. MP3 files that play well often hold padding, or end in half a frame.
   * The tools that write ADTS and AC-3 leave neither.
   */
  get hasLostSound(): boolean {
    const isAtEnd = this.finished && !this.isAtOtherStream;
    if (this.junk >= (isAtEnd ? LOSS_AT_END_BYTES : LOSS_BYTES)) return true;
    return this.junk > 1 && !this.isJunkNamed && !isMpegStream(this.stream ?? 0);
  }

  /** Visits the frames that start in the next `bytes` bytes. */
  async step(bytes: number, visit: FrameVisitor): Promise<void> {
    const start = this.offset;
    const window = await this.source.read(start, bytes + LOOK_AHEAD);
    let at = 0;
    while (at < bytes && at < window.length) {
      const header = this.frameAt(window, at);
      this.inStep = header !== undefined;
      this.isAtOtherStream = header !== undefined && header.stream !== (this.stream ?? header.stream);
      if (this.isAtOtherStream) break;
      if (header) {
        this.stream = header.stream;
        visit(start + at, header, window, at);
        this.junk = 0;
      }
      const length = header?.bytes ?? id3Length(window, at) ?? apeLength(window, at);
      if (length === undefined && this.junk === 0) this.isJunkNamed = /[A-Z]/.test(ascii(window, at, 1));
      if (length === undefined) this.junk += 1;
      at += length ?? 1;
    }
    this.offset = window.length === 0 ? this.source.size : start + at;
  }

  private frameAt(window: Uint8Array, at: number): FrameHeader | undefined {
    const header = frameHeaderAt(window, at);
    if (!header || at + header.bytes > window.length) return undefined;
    const isOther = header.stream !== (this.stream ?? header.stream);
    return (this.inStep && !isOther) || isConfirmed(window, at, header, !isOther) ? header : undefined;
  }
}

function isConfirmed(window: Uint8Array, at: number, header: FrameHeader, mayEnd: boolean): boolean {
  let next = at + header.bytes;
  for (let i = 0; i < CONFIRMING_FRAMES; i++) {
    const following = frameHeaderAt(window, next);
    if (following?.stream !== header.stream)
      return mayEnd && (next >= window.length || ascii(window, next, 3) === 'TAG');
    next += following.bytes;
  }
  return true;
}

/** An APEv2 tag that starts with a header, whose size leaves that header out. */
function apeLength(window: Uint8Array, at: number): number | undefined {
  if (window[at] !== 0x41 || ascii(window, at, 8) !== 'APETAGEX' || at + 32 > window.length) return undefined;
  const isHeader = ((window[at + 23] ?? 0) & 0x20) !== 0;
  return 32 + (isHeader ? viewOf(window).getUint32(at + 12, true) : 0);
}

/** An ID3v2 tag is jumped over whole, since a picture in it can look like audio. */
export function id3Length(window: Uint8Array, at: number): number | undefined {
  if (window[at] !== 0x49 || ascii(window, at, 3) !== 'ID3') return undefined;
  const [major = 0, , flags = 0, ...size] = window.subarray(at + 3, at + 10);
  if (major < 2 || major > 4 || size.length < 4 || size.some((byte) => byte > 127)) return undefined;
  return size.reduce((total, byte) => total * 128 + byte, 0) + (flags & 0x10 ? 20 : 10);
}

const GATHERING_BYTES = 32 * 1024;

/** Adds to the frames until there are `count` of them, or the file ends. */
export async function gatherFrames(walker: FrameWalker, frames: Uint8Array[], count: number): Promise<void> {
  while (frames.length < count && !walker.finished) {
    await walker.step(GATHERING_BYTES, (_offset, header, window, at) => {
      frames.push(window.subarray(at, at + header.bytes));
    });
  }
}
