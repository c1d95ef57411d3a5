import { pipeline } from 'node:stream';
import { createInflateRaw } from 'node:zlib';
import type { ByteSource } from '../../player-core/book/book-files.ts';
import { SerialQueue } from '../../player-core/serial-queue.ts';

const STEP_BYTES = 256 * 1024;

/**
 * A deflated entry that fits in memory, read by ranges. Node's zlib unpacks it more than twice as fast as pako,
 * but cannot go back, so all that has been unpacked is kept.
 */
export class UnpackedSource implements ByteSource {
  readonly size: number;
  private bytes = new Uint8Array();
  private filled = 0;
  private chunks: AsyncIterator<Uint8Array> | undefined;
  private readonly queue = new SerialQueue();

  /** At a fault zlib's stream drops the good bytes that it holds, so the `careful` source takes over from there. */
  constructor(
    private readonly deflated: ByteSource,
    private readonly careful: ByteSource,
  ) {
    this.size = careful.size;
  }

  async read(offset: number, length: number): Promise<Uint8Array> {
    const end = Math.min(offset + length, this.size);
    // A header is not worth a stream and its room.
    if (!this.chunks && end <= STEP_BYTES) return this.careful.read(offset, length);
    const isUnpacked = end <= this.filled || (await this.queue.run(() => this.unpackTo(end)));
    return isUnpacked ? this.bytes.subarray(offset, end) : this.careful.read(offset, length);
  }

  private async unpackTo(end: number): Promise<boolean> {
    if (!this.chunks) {
      // Not before, since many files are opened only to see that they are there.
      this.bytes = new Uint8Array(this.size);
      const stream = pipeline(this.input(), createInflateRaw({ chunkSize: STEP_BYTES }), () => {});
      this.chunks = stream[Symbol.asyncIterator]();
    }
    while (this.filled < end) {
      const next = await this.chunks.next().catch(() => undefined);
      if (!next || next.done) return false;
      const chunk = next.value.subarray(0, this.size - this.filled);
      this.bytes.set(chunk, this.filled);
      this.filled += chunk.length;
    }
    return true;
  }

  private async *input(): AsyncGenerator<Uint8Array> {
    for (let at = 0; at < this.deflated.size; at += STEP_BYTES) yield this.deflated.read(at, STEP_BYTES);
  }
}
