import { BookError } from '../book/book-error.ts';
import { formatClock } from '../book/clock-value.ts';
import { coded } from '../book/coded-message.ts';
import type { Seconds } from '../book/position.ts';
import { SerialQueue } from '../serial-queue.ts';
import type { AudioFile } from './audio-file.ts';
import { type DecodedSound, framesOf } from './packet-decoder.ts';
import type { PcmFormat } from './pcm.ts';

const BLOCK_SECONDS = 2;
/** Silence stands in for damage. After this much of nothing else, reading had better go on elsewhere. */
const LONGEST_LOSS: Seconds = 6;
/** The same where sound is known to follow. The limit is for a file whose times are nonsense. */
const LONGEST_HOLE: Seconds = 600;

/** A stretch of a file that is being filled with decoded sound. */
export class Block {
  readonly samples: Float32Array;
  /** In frames. */
  filled = 0;
  isDamaged = false;

  constructor(
    readonly start: number,
    readonly end: number,
    private readonly channels: 1 | 2,
  ) {
    this.samples = new Float32Array((end - start) * channels);
  }

  /** Takes what falls inside the block. More than two channels are mixed to one, as in a WAV file. */
  place(sound: DecodedSound, at: number): void {
    const { samples, channels, start } = this;
    const { channelData } = sound;
    const [from, to] = [Math.max(start, at), Math.min(this.end, at + framesOf(sound))];
    if (from >= to) return;
    const count = Math.max(channels, channelData.length);
    const share = channels / count;
    for (let channel = 0; channel < count; channel++) {
      const data = channelData[channel % channelData.length] as Float32Array;
      for (let frame = from; frame < to; frame++)
        (samples[(frame - start) * channels + (channel % channels)] as number) +=
          (data[frame - at] as number) * share;
    }
    this.filled += to - from;
    this.isDamaged ||= sound.isDamaged ?? false;
  }

  /** For packets of one length. A decoder may leave out the sound of the first few, which counts as silence. */
  placeByEnd(sound: DecodedSound, start: number, end: number): void {
    const first = end - framesOf(sound);
    if (first < end) this.filled += Math.max(0, Math.min(first, this.end) - Math.max(start, this.start));
    this.place(sound, first);
  }
}

/** What a container must do to be read by blocks. */
export interface BlockSource
  extends PcmFormat,
    Pick<AudioFile, 'coding' | 'roughLength' | 'next' | 'damage'> {
  /** The container states the time of its last sound, so there is sound after every hole. */
  readonly hasSoundAtEnd?: boolean;
  readonly secondsAtOnce?: number | undefined;
  /** The length, or `limit` if it is longer. */
  lengthUpTo(limit: number): Promise<number>;
  /** It need not cope with damage: whatever it leaves unfilled, or throws other than a BookError, is a loss. */
  fill(block: Block): Promise<void>;
}

/** Each block is decoded by itself from a fresh decoder, so a sample is the same however it was reached. */
export function blockFile(source: BlockSource, path: string): AudioFile {
  const { coding, sampleRate, channels, roughLength, next, damage } = source;
  const longestLoss = source.hasSoundAtEnd ? LONGEST_HOLE : LONGEST_LOSS;
  const size = (source.secondsAtOnce ?? BLOCK_SECONDS) * sampleRate;
  const queue = new SerialQueue();
  let block: Block | undefined;
  let loss: Seconds | undefined;
  let lostFrames = 0;

  async function decodeBlock(start: number): Promise<Block> {
    const made = new Block(start, Math.max(start, await source.lengthUpTo(start + size)), channels);
    if (made.end === start) return made;
    await source.fill(made).catch((error: unknown) => {
      if (error instanceof BookError) throw error;
    });
    made.isDamaged ||= made.filled < made.end - start;
    if (made.isDamaged) loss ??= start / sampleRate;
    lostFrames = made.filled > 0 ? 0 : size + (block?.end === start ? lostFrames : 0);
    if (lostFrames > longestLoss * sampleRate)
      throw BookError.damaged(
        path,
        coded('its sound cannot be decoded at {time}', { time: formatClock(start / sampleRate) }),
      );
    return made;
  }

  return {
    coding,
    sampleRate,
    channels,
    roughLength,
    ...(next && { next }),
    ...(damage && { damage }),
    length: () => source.lengthUpTo(Infinity),
    read: (start, frames) =>
      queue.run(async () => {
        const end = Math.max(start, await source.lengthUpTo(start + frames));
        const samples = new Float32Array((end - start) * channels);
        for (let first = start - (start % size); first < end && end > start; first += size) {
          if (block?.start !== first) block = await decodeBlock(first);
          const from = Math.max(first, start);
          const piece = block.samples.subarray((from - first) * channels, (end - first) * channels);
          samples.set(piece, (from - start) * channels);
        }
        return samples;
      }),
    takeLoss() {
      const taken = loss;
      loss = undefined;
      return taken;
    },
  };
}

/** Where there is no decoder, the length can still be told. */
export function undecodableFile(
  known: Pick<AudioFile, 'coding' | 'sampleRate' | 'roughLength' | 'length'>,
  undecodable: BookError,
): AudioFile {
  return { ...known, channels: 1, undecodable, read: () => Promise.reject(undecodable) };
}

/** The format that a decoder really gives. The header need not say that AAC has band replication or parametric stereo. */
export async function formatOf(
  decoding: Promise<DecodedSound>,
  path: string,
  failure = BookError.damaged(path, coded('its sound cannot be decoded at {time}', { time: formatClock(0) })),
): Promise<PcmFormat> {
  const sound = await decoding.catch((error: unknown) => {
    if (error instanceof BookError) throw error;
  });
  if (!sound || framesOf(sound) === 0) throw failure;
  return { sampleRate: sound.sampleRate, channels: sound.channelData.length === 2 ? 2 : 1 };
}
