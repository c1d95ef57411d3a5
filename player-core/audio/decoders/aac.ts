import type { DecoderMaker } from '../packet-decoder.ts';

export interface AacConfig {
  /** The AudioSpecificConfig of ISO/IEC 14496-3. */
  readonly description: Uint8Array;
  readonly sampleRate: number;
  readonly channels: number;
}

export interface DecodedAac {
  readonly sampleRate: number;
  readonly channelData: readonly Float32Array[];
  /** Some packets could not be decoded. */
  readonly isDamaged?: boolean;
}

/** Decodes packets from a fresh state. It may leave out the sound of the first few, but not of the last. */
export interface AacDecoder {
  (config: AacConfig, packets: readonly Uint8Array[]): Promise<DecodedAac>;
  /** For a decoder that is slow to start, how much it should be given at a time. */
  readonly secondsAtOnce?: number;
}

/** It gives the decoder, or else the reason why there is none. */
type AacSupport = () => Promise<AacDecoder | string>;

let support: AacSupport = async () => 'it is AAC, and this program has no decoder for that';

/** The core has no AAC decoder of its own. Each thread that plays or checks sound lends it one. */
export function useAacDecoder(lent: AacSupport): void {
  support = lent;
}

/** A lent decoder starts afresh at each call, so it must be given all of a block at once. */
export async function findAacPacketDecoder(): Promise<DecoderMaker | string> {
  const lent = await support();
  if (typeof lent === 'string') return lent;
  const make: DecoderMaker = async ({ sampleRate, channels, headers: [description = new Uint8Array()] }) => ({
    decode: (packets) => lent({ description, sampleRate, channels }, packets),
    close() {},
  });
  return Object.assign(make, { secondsAtOnce: lent.secondsAtOnce });
}

/** ISO/IEC 14496-3 §1.5.1.1: Main, LC, LTP, and LC with band replication or parametric stereo. */
const USUAL_OBJECT_TYPES = [1, 2, 4, 5, 29];

/** The name of a kind of AAC that not every decoder has, if the description is of one. */
export function rareKindOfAac([first = 0, second = 0]: Uint8Array): string | undefined {
  const type = first >> 3 === 31 ? 32 + ((first & 7) << 3) + (second >> 5) : first >> 3;
  if (USUAL_OBJECT_TYPES.includes(type)) return undefined;
  return type === 42 ? 'xHE-AAC' : `MPEG-4 audio, object type ${type}`;
}
