import { BookError } from '../../book/book-error.ts';
import type { ByteSource } from '../../book/book-files.ts';
import { SerialQueue } from '../../serial-queue.ts';
import type { AudioFile } from '../audio-file.ts';
import { DecodingPass } from './decoding-pass.ts';
import { FrameDecoder } from './frame-decoder.ts';
import type { FrameHeader } from './frame-header.ts';
import { FrameIndex } from './frame-index.ts';
import { FrameWalker } from './frame-walker.ts';
import { NO_TRIM, readInfoFrame, type Trim } from './info-frame.ts';
import { leadInTo } from './lead-in.ts';

const SEARCH_STEP = 16 * 1024;
/** A file with no frame in its first megabyte, tags aside, is something else. */
const SEARCH_STEPS = 64;

interface FoundFrame {
  readonly offset: number;
  readonly header: FrameHeader;
  readonly bytes: Uint8Array;
}

/**
 * MPEG audio of any layer. Time zero is the first sample after the encoder's delay where a LAME tag
 * states it, and otherwise the first decoded sample. Both are as in ffmpeg.
 */
export async function openMpeg(source: ByteSource, path: string): Promise<AudioFile> {
  const walker = new FrameWalker(source, 0);
  const found: FoundFrame[] = [];
  for (let step = 0; step < SEARCH_STEPS && found.length < 2 && !walker.finished; step++) {
    await walker.step(SEARCH_STEP, (offset, header, window, at) => {
      found.push({ offset, header, bytes: window.subarray(at, at + header.bytes) });
    });
  }
  const trim = found[0] && readInfoFrame(found[0].bytes, found[0].header);
  const first = found[trim ? 1 : 0];
  if (!first) throw BookError.damaged(path, 'it holds no MP3 or WAV audio');
  const meanBytes = found.reduce((total, { header }) => total + header.bytes, 0) / found.length;
  const roughLength = trim?.length ?? ((source.size - first.offset) / meanBytes) * first.header.samples;
  return new MpegFile(source, first, trim ?? NO_TRIM, roughLength);
}

class MpegFile implements AudioFile {
  readonly sampleRate: number;
  readonly channels: 1 | 2;
  private readonly format: FrameHeader;
  private readonly index: FrameIndex;
  private readonly queue = new SerialQueue();
  private pass: DecodingPass | undefined;

  constructor(
    private readonly source: ByteSource,
    first: FoundFrame,
    private readonly trim: Trim,
    readonly roughLength: number,
  ) {
    this.format = first.header;
    this.sampleRate = first.header.sampleRate;
    this.channels = first.header.channels;
    this.index = new FrameIndex(source, first.offset, first.header.stream);
  }

  length(): Promise<number> {
    return this.lengthUpTo(Infinity);
  }

  read(start: number, frames: number): Promise<Float32Array> {
    return this.queue.run(async () => {
      const length = (await this.lengthUpTo(start + frames)) - start;
      if (length <= 0) return new Float32Array();
      const sample = start + this.trim.skip;
      if (!this.pass?.reaches(sample)) {
        this.endPass();
        const leadIn = await leadInTo(sample, this.source, this.index, this.format);
        this.pass = leadIn && new DecodingPass(leadIn, await FrameDecoder.create(this.format), this.format);
      }
      return (await this.pass?.read(sample, length)) ?? new Float32Array();
    });
  }

  rest(): void {
    void this.queue.run(async () => this.endPass());
  }

  private endPass(): void {
    this.pass?.close();
    this.pass = undefined;
  }

  /** The length, or `limit` if it is longer, which saves reading to the end of the file. */
  private async lengthUpTo(limit: number): Promise<number> {
    const { skip, length: stated = Infinity } = this.trim;
    const { samples } = this.format;
    // The padding is under four frames. With more than that, files were joined and the tag is out of date.
    const slack = 4 * samples;
    const decoded =
      (await this.index.count(Math.ceil((limit + skip + slack) / samples) + 1)) * samples - skip;
    const length = decoded > stated + slack ? decoded : Math.min(decoded, stated);
    return Math.max(0, Math.min(length, limit));
  }
}
