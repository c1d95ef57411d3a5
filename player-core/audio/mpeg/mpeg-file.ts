import type { ByteSource } from '../../book/book-files.ts';
import { SerialQueue } from '../../serial-queue.ts';
import type { AudioFile } from '../audio-file.ts';
import { CODINGS } from '../codings.ts';
import type { FrameHeader } from '../frames/frame-header.ts';
import type { FrameIndex } from '../frames/frame-index.ts';
import { DecodingPass } from './decoding-pass.ts';
import { FrameDecoder } from './frame-decoder.ts';
import { NO_TRIM, type Trim } from './info-frame.ts';
import { leadInTo } from './lead-in.ts';

/** The frames of a file that have one format. */
export interface FrameRun {
  readonly source: ByteSource;
  readonly format: FrameHeader;
  readonly index: FrameIndex;
  readonly roughLength: number;
  next(): Promise<AudioFile | undefined>;
}

/** MPEG audio of any layer. One decoder runs on from each seek, since most books are in this coding. */
export class MpegFile implements AudioFile {
  readonly coding = CODINGS.mpeg.name;
  readonly sampleRate: number;
  readonly channels: 1 | 2;
  readonly roughLength: number;
  private readonly queue = new SerialQueue();
  private pass: DecodingPass | undefined;

  constructor(
    private readonly run: FrameRun,
    private readonly trim: Trim = NO_TRIM,
  ) {
    this.sampleRate = run.format.sampleRate;
    this.channels = run.format.channels;
    this.roughLength = run.roughLength;
  }

  length(): Promise<number> {
    return this.lengthUpTo(Infinity);
  }

  read(start: number, frames: number): Promise<Float32Array> {
    return this.queue.run(async () => {
      const { source, index, format } = this.run;
      const length = (await this.lengthUpTo(start + frames)) - start;
      if (length <= 0) return new Float32Array();
      const sample = start + this.trim.skip;
      if (!this.pass?.reaches(sample)) {
        this.endPass();
        const leadIn = await leadInTo(sample, source, index, format);
        this.pass = leadIn && new DecodingPass(leadIn, await FrameDecoder.create(format), format);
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
    const {
      index,
      format: { samples },
    } = this.run;
    // The padding is under four frames. With more than that, files were joined and the tag is out of date.
    const slack = 4 * samples;
    const decoded = (await index.count(Math.ceil((limit + skip + slack) / samples) + 1)) * samples - skip;
    const length =
      decoded > stated + slack || index.nextStream !== undefined ? decoded : Math.min(decoded, stated);
    return Math.max(0, Math.min(length, limit));
  }
}
