export interface AacConfig {
  /** The AudioSpecificConfig of ISO/IEC 14496-3. */
  readonly description: Uint8Array;
  readonly sampleRate: number;
  readonly channels: number;
}

export interface DecodedAac {
  readonly sampleRate: number;
  readonly channelData: readonly Float32Array[];
}

/** Decodes packets from a fresh state. It may leave out the sound of the first few, but not of the last. */
export type AacDecoder = (config: AacConfig, packets: readonly Uint8Array[]) => Promise<DecodedAac>;

/** It gives the decoder, or else the reason why there is none. */
type AacSupport = () => Promise<AacDecoder | string>;

let support: AacSupport = async () => 'it is AAC, and this program has no decoder for that';

/** The core has no AAC decoder of its own. Each thread that plays or checks sound lends it one. */
export function useAacDecoder(lent: AacSupport): void {
  support = lent;
}

export function findAacDecoder(): Promise<AacDecoder | string> {
  return support();
}
