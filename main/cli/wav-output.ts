import { closeSync, openSync, renameSync, rmSync, statSync, writeSync } from 'node:fs';
import type { AudioOutput, OutputStream } from '../../player-core/audio/audio-output.ts';
import type { PcmFormat } from '../../player-core/audio/pcm.ts';
import { encodePcm16, RIFF_LIMIT, wavHeader } from '../../player-core/audio/wav-encoding.ts';
import { wordMessage } from '../../player-core/book/coded-message.ts';
import { noteUnfinished } from '../files/leftovers.ts';
import { causeOf } from '../files/system-error.ts';

/** An output that "plays" into a WAV file as fast as it is fed. The file appears only once it is whole. */
export class WavOutput implements AudioOutput {
  private readonly draft: string;
  private readonly forgetDraft: () => void;
  private readonly handle: number;
  private readonly large: boolean;
  private readonly headerBytes: number;
  private dataBytes = 0;
  private isOpen = true;

  constructor(
    private readonly path: string,
    readonly format: PcmFormat,
    expectedSeconds: number,
  ) {
    this.draft = `${path}.${process.pid}.part`;
    this.forgetDraft = noteUnfinished(this.draft);
    this.large = expectedSeconds * this.bytesPerSecond > RIFF_LIMIT * 0.9;
    this.headerBytes = wavHeader(format, 0, this.large).length;
    this.handle = this.writing(() => {
      if (statSync(path, { throwIfNoEntry: false })?.isFile() === false) throw new Error('it is not a file');
      return openSync(this.draft, 'w');
    });
  }

  get seconds(): number {
    return this.dataBytes / this.bytesPerSecond;
  }

  open(onReach: (frame: number) => void): OutputStream {
    const marks: number[] = [];
    let frames = 0;
    let isReportDue = false;
    // The Player waits for these reports, and only a turn of the event loop lets a signal be handled.
    const reportSoon = (): void => {
      if (isReportDue) return;
      isReportDue = true;
      setImmediate(() => {
        isReportDue = false;
        while ((marks[0] ?? Infinity) <= frames) onReach(marks.shift() ?? 0);
      });
    };
    return {
      write: (samples) => {
        this.writeAt(this.headerBytes + this.dataBytes, encodePcm16(samples));
        this.dataBytes += samples.length * 2;
        frames += samples.length / this.format.channels;
        reportSoon();
      },
      mark: (frame) => {
        marks.push(frame);
        reportSoon();
      },
      played: async () => frames,
      stop: async () => frames,
    };
  }

  finish(): void {
    this.writeAt(0, wavHeader(this.format, this.dataBytes, this.large));
    this.close();
    this.writing(() => renameSync(this.draft, this.path));
  }

  /** Removes the unfinished file. It does nothing after `finish`. */
  discard(): void {
    this.close();
    rmSync(this.draft, { force: true });
    this.forgetDraft();
  }

  private get bytesPerSecond(): number {
    return this.format.sampleRate * this.format.channels * 2;
  }

  private close(): void {
    if (this.isOpen) closeSync(this.handle);
    this.isOpen = false;
  }

  private writeAt(position: number, bytes: Uint8Array): void {
    for (let done = 0; done < bytes.length; ) {
      done += this.writing(() => writeSync(this.handle, bytes, done, bytes.length - done, position + done));
    }
  }

  private writing<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      throw new Error(`${this.path} cannot be written: ${wordMessage(causeOf(error))}.`);
    }
  }
}
