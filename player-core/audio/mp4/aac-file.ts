import { BookError } from '../../book/book-error.ts';
import type { ByteSource } from '../../book/book-files.ts';
import type { CopyGuard } from '../../book/copy-guard.ts';
import { SerialQueue } from '../../serial-queue.ts';
import type { AudioFile } from '../audio-file.ts';
import type { DecodedAac } from './aac-decoder.ts';
import { findAacDecoder } from './aac-decoder.ts';
import type { AudioTrack } from './audio-track.ts';
import { audioTrackOf } from './audio-track.ts';
import { readMovie } from './movie.ts';
import type { SampleTable } from './sample-table.ts';

/** Each block is decoded by itself, so a sample is the same however it was reached. */
const BLOCK_PACKETS = 96;
/** The transform needs one packet before. Band replication needs its header, which comes every so often. */
const LEAD_IN_PACKETS = 12;
const LARGEST_PACKET = 65_536;

/** MPEG-4 AAC (Z39.86 §5.1). Time is that of the presentation, after the edit list or the encoder's delay. */
export async function openAac(source: ByteSource, path: string): Promise<AudioFile> {
  const movie = await readMovie(source, path);
  const track = audioTrackOf(movie, path);
  const decoder = await findAacDecoder();
  if (typeof decoder === 'string') {
    const { sampleRate } = track.config;
    const length = Math.round(track.duration * sampleRate);
    const undecodable = BookError.unsupported(path, decoder);
    return {
      sampleRate,
      channels: 1,
      guard: movie.guard,
      undecodable,
      roughLength: length,
      length: async () => length,
      read: () => Promise.reject(undecodable),
    };
  }
  const { offsets, sizes } = track.samples();
  const firstLost = sizes.findIndex((size, index) => (offsets[index] ?? 0) + size > source.size);
  const cut = firstLost < 0 ? undefined : BookError.damaged(path, 'it is cut off');
  if (firstLost === 0) throw cut;
  const present = cut ? firstLost : sizes.length;
  const decode = async (first: number, end: number): Promise<DecodedAac> => {
    const packets = await readPackets(source, track.samples(), first, end);
    const decoded = await decoder(track.config, packets).catch(() => undefined);
    if (!decoded?.channelData[0]?.length) throw BookError.damaged(path, 'its AAC sound cannot be decoded');
    return decoded;
  };
  // Band replication and parametric stereo need not be declared, so only decoding shows the format.
  const { sampleRate, channelData } = await decode(0, Math.min(4, present));
  return new AacFile(
    track,
    { decode, present, cut },
    sampleRate,
    channelData.length === 2 ? 2 : 1,
    movie.guard,
  );
}

async function readPackets(
  source: ByteSource,
  { offsets, sizes }: SampleTable,
  first: number,
  end: number,
): Promise<Uint8Array[]> {
  const packets: Uint8Array[] = [];
  for (let index = first; index < end; index++) {
    packets.push(await source.read(offsets[index] ?? 0, Math.min(sizes[index] ?? 0, LARGEST_PACKET)));
  }
  return packets;
}

interface Packets {
  /** How many are really in the file. */
  readonly present: number;
  /** Set if that is not all of them. */
  readonly cut: BookError | undefined;
  decode(first: number, end: number): Promise<DecodedAac>;
}

class AacFile implements AudioFile {
  readonly roughLength: number;
  private readonly packetFrames: number;
  private readonly queue = new SerialQueue();
  private block: { readonly number: number; readonly samples: Float32Array } | undefined;

  constructor(
    private readonly track: AudioTrack,
    private readonly packets: Packets,
    readonly sampleRate: number,
    readonly channels: 1 | 2,
    readonly guard: CopyGuard | undefined,
  ) {
    const { times } = track.samples();
    const stated =
      (((times.at(-1) ?? 0) - (times[0] ?? 0)) / (times.length - 1) / track.timescale) * sampleRate;
    // The table may round its times, and its last packet is short. The frames of a packet are a power of two.
    this.packetFrames = stated > 1500 ? 2048 : 1024;
    this.roughLength = Math.round(track.duration * sampleRate);
  }

  async length(): Promise<number> {
    return this.roughLength;
  }

  read(start: number, frames: number): Promise<Float32Array> {
    return this.queue.run(async () => {
      const end = Math.max(start, Math.min(start + frames, this.roughLength));
      const samples = new Float32Array((end - start) * this.channels);
      let time = 0;
      for (const { from, length } of this.track.edits) {
        const editStart = Math.round(time * this.sampleRate);
        time += length;
        const [first, last] = [Math.max(start, editStart), Math.min(end, Math.round(time * this.sampleRate))];
        if (from === undefined || first >= last) continue;
        const part = samples.subarray((first - start) * this.channels, (last - start) * this.channels);
        const filled = await this.fill(part, Math.round(from * this.sampleRate) + first - editStart);
        if (filled === part.length || !this.packets.cut) continue;
        // All before the cut is heard, and the next read fails.
        if (filled === 0 && first === start) throw this.packets.cut;
        return samples.subarray(0, (first - start) * this.channels + filled);
      }
      return samples;
    });
  }

  /** Gives how many samples it had. */
  private async fill(samples: Float32Array, frame: number): Promise<number> {
    const blockSize = BLOCK_PACKETS * this.packetFrames * this.channels;
    for (let filled = 0; filled < samples.length; ) {
      const at = frame * this.channels + filled;
      const number = Math.floor(at / blockSize);
      if (this.block?.number !== number) this.block = { number, samples: await this.decodeBlock(number) };
      const piece = this.block.samples.subarray(at % blockSize, (at % blockSize) + samples.length - filled);
      if (piece.length === 0) return filled;
      samples.set(piece, filled);
      filled += piece.length;
    }
    return samples.length;
  }

  private async decodeBlock(number: number): Promise<Float32Array> {
    const first = number * BLOCK_PACKETS;
    const end = Math.min(first + BLOCK_PACKETS, this.packets.present);
    if (end <= first) return new Float32Array();
    const { channelData } = await this.packets.decode(Math.max(0, first - LEAD_IN_PACKETS), end);
    const { channels } = this;
    const frames = (end - first) * this.packetFrames;
    const samples = new Float32Array(frames * channels);
    // More than two channels are mixed to one, as in a WAV file.
    const share = channels / channelData.length;
    for (const [channel, data] of channelData.entries()) {
      const shift = data.length - frames;
      for (let i = Math.max(0, -shift); i < frames; i++)
        (samples[i * channels + (channel % channels)] as number) += (data[i + shift] as number) * share;
    }
    return samples;
  }
}
