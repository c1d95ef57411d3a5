import { promisify } from 'node:util';
import { inflateRaw } from 'node:zlib';
import { LRUCache } from 'lru-cache';
import zlib from 'pako/lib/zlib/inflate.js';
import ZStream from 'pako/lib/zlib/zstream.js';
import { BookError } from '../../player-core/book/book-error.ts';
import type { ByteSource } from '../../player-core/book/book-files.ts';
import { SerialQueue } from '../../player-core/serial-queue.ts';

const RAW_DEFLATE = -15;
const INPUT_BYTES = 256 * 1024;
const FIRST_SPACING = 256 * 1024;
const MOST_CHECKPOINTS = 256;
/** An entry of up to this size, which is an hour of a usual talking book, is unpacked whole once it is read past its start. */
const MOST_WHOLE_BYTES = 24 * 2 ** 20;
const KEPT_WHOLE = 2;

/** The entries that are unpacked. They are held weakly, so that they go when their book is closed. */
const unpackedLately = new LRUCache<WeakRef<InflatingSource>, true>({
  max: KEPT_WHOLE,
  dispose: (_, entry) => entry.deref()?.dropUnpacked(),
});

/**
 * A deflated entry, read by ranges. Deflate can only be read forwards, so copies of the inflater are kept
 * along the way, and a seek goes on from the nearest. Node's own zlib cannot be copied. pako's state is plain data,
 * but it takes four times as long, and takes it from the host's only thread.
 */
export class InflatingSource implements ByteSource {
  private stream = new ZStream();
  /** The inflater as it was at each multiple of the spacing. */
  private checkpoints: ZStream[];
  /** It gives undefined for an entry that is damaged, of which pako may still give the start. */
  private unpacked: Promise<Uint8Array | undefined> | undefined;
  private readonly weakSelf = new WeakRef(this);
  private spacing = FIRST_SPACING;
  private readonly queue = new SerialQueue();
  private readonly passedOver = new Uint8Array(FIRST_SPACING);

  constructor(
    private readonly deflated: ByteSource,
    readonly size: number,
    private readonly name: string,
  ) {
    zlib.inflateInit2(this.stream, RAW_DEFLATE);
    this.checkpoints = [snapshot(this.stream)];
  }

  get stamp(): string | undefined {
    return this.deflated.stamp;
  }

  /** It never inflates past the declared size. */
  async read(offset: number, length: number): Promise<Uint8Array> {
    const isWorthIt =
      offset + length > FIRST_SPACING && Math.max(this.size, this.deflated.size) <= MOST_WHOLE_BYTES;
    const whole = isWorthIt ? await this.whole() : undefined;
    // A copy, which does not keep the whole entry in memory.
    return whole
      ? new Uint8Array(whole.subarray(offset, offset + length))
      : this.readByCheckpoints(offset, length);
  }

  dropUnpacked(): void {
    this.unpacked = undefined;
  }

  private async whole(): Promise<Uint8Array | undefined> {
    const { size, deflated } = this;
    const unpack = async (): Promise<Uint8Array | undefined> => {
      const packed = await deflated.read(0, deflated.size);
      const bytes = await promisify(inflateRaw)(packed, {
        chunkSize: size + 1024,
        maxOutputLength: size,
      }).catch(() => undefined);
      return bytes?.length === size ? bytes : undefined;
    };
    this.unpacked ??= unpack().catch((error: unknown) => {
      this.unpacked = undefined;
      throw error;
    });
    unpackedLately.set(this.weakSelf, true);
    return this.unpacked;
  }

  private readByCheckpoints(offset: number, length: number): Promise<Uint8Array> {
    return this.queue.run(async () => {
      const bytes = new Uint8Array(Math.max(0, Math.min(length, this.size - offset)));
      if (bytes.length === 0) return bytes;
      const nearest = this.checkpoints[
        Math.min(Math.floor(offset / this.spacing), this.checkpoints.length - 1)
      ] as ZStream;
      if (this.stream.total_out > offset || this.stream.total_out < nearest.total_out)
        this.stream = snapshot(nearest);
      while (this.stream.total_out < offset)
        await this.inflateInto(this.passedOver.subarray(0, offset - this.stream.total_out));
      while (this.stream.total_out < offset + bytes.length)
        await this.inflateInto(bytes.subarray(this.stream.total_out - offset));
      return bytes;
    });
  }

  private async inflateInto(room: Uint8Array): Promise<void> {
    const { stream } = this;
    if (stream.avail_in === 0) {
      const input = await this.deflated.read(stream.total_in, INPUT_BYTES);
      Object.assign(stream, { input, next_in: 0, avail_in: input.length });
    }
    const nextCheckpoint = this.checkpoints.length * this.spacing;
    const before = stream.total_in + stream.total_out;
    Object.assign(stream, {
      output: room,
      next_out: 0,
      avail_out: Math.min(room.length, nextCheckpoint - stream.total_out),
    });
    if (zlib.inflate(stream, 0) < 0 || stream.total_in + stream.total_out === before) {
      throw BookError.damaged(this.name, 'its data in the archive cannot be unpacked');
    }
    if (stream.total_out === nextCheckpoint) this.checkpoints.push(snapshot(stream));
    if (this.checkpoints.length > MOST_CHECKPOINTS) {
      this.checkpoints = this.checkpoints.filter((_, index) => index % 2 === 0);
      this.spacing *= 2;
    }
  }
}

/** It leaves the buffers out, and reads its input again from `total_in`. */
function snapshot(stream: ZStream): ZStream {
  Object.assign(stream, { input: null, output: null, avail_in: 0 });
  return structuredClone(stream);
}
