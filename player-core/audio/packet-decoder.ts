/** What a container knows of the sound in it. */
export interface StreamSetup {
  readonly sampleRate: number;
  readonly channels: number;
  /** What the decoder must be given first, in the form that the coding's own standard has. */
  readonly headers: readonly Uint8Array[];
}

export interface DecodedSound {
  readonly sampleRate: number;
  readonly channelData: readonly Float32Array[];
  /** Silence stands in for some of it. */
  readonly isDamaged?: boolean;
}

/** It starts from a fresh state, and is given packets that follow one another. */
export interface PacketDecoder {
  decode(packets: readonly Uint8Array[]): Promise<DecodedSound>;
  close(): void;
}

export interface DecoderMaker {
  (setup: StreamSetup): Promise<PacketDecoder>;
  /** For a decoder that is slow to start, how much it should be given at a time. */
  readonly secondsAtOnce?: number | undefined;
}

export async function decodeAfresh(
  make: DecoderMaker,
  setup: StreamSetup,
  packets: readonly Uint8Array[],
): Promise<DecodedSound> {
  const decoder = await make(setup);
  return decoder.decode(packets).finally(() => decoder.close());
}

export function framesOf({ channelData }: DecodedSound): number {
  return channelData[0]?.length ?? 0;
}

/**
 * Decodes a packet at a time, so that one which fails leaves silence of its own length and the rest keep their times.
 * `decodeOne` gives no channels for such a packet.
 */
export function decodeEach(
  packets: readonly Uint8Array[],
  { sampleRate, channels }: StreamSetup,
  decodeOne: (packet: Uint8Array) => readonly Float32Array[],
  statedFrames: (packet: Uint8Array) => number,
): DecodedSound {
  const pieces = packets.map(decodeOne);
  const lengths = packets.map((packet, index) => pieces[index]?.[0]?.length || statedFrames(packet));
  const total = lengths.reduce((sum, length) => sum + length, 0);
  const count = pieces.findLast(({ length }) => length > 0)?.length ?? channels;
  const channelData = Array.from({ length: count }, (_, channel) => {
    const samples = new Float32Array(total);
    let at = 0;
    for (const [index, piece] of pieces.entries()) {
      samples.set(piece[channel] ?? piece[0] ?? [], at);
      at += lengths[index] ?? 0;
    }
    return samples;
  });
  return { sampleRate, channelData, isDamaged: pieces.some((piece) => !piece[0]?.length) };
}
