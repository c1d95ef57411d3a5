import type { AacConfig, AacDecoder, DecodedAac } from '../../player-core/audio/index.ts';

/** The browser's own decoder, which some builds of Chromium leave out. */
export async function findWebAacDecoder(): Promise<AacDecoder | string> {
  const usual = { codec: CODEC, sampleRate: 44100, numberOfChannels: 2 };
  const isThere = 'AudioDecoder' in globalThis && (await AudioDecoder.isConfigSupported(usual)).supported;
  return isThere ? decode : 'it is AAC, which this browser cannot decode';
}

/** The description says which kind of AAC it really is. */
const CODEC = 'mp4a.40.2';

async function decode(
  { description, sampleRate, channels }: AacConfig,
  packets: readonly Uint8Array[],
): Promise<DecodedAac> {
  const blocks: AudioData[] = [];
  // An error also rejects the flush.
  const decoder = new AudioDecoder({ output: (block) => blocks.push(block), error: () => {} });
  try {
    decoder.configure({
      codec: CODEC,
      description: description.slice(),
      sampleRate,
      numberOfChannels: channels,
    });
    for (const [timestamp, data] of packets.entries())
      decoder.decode(new EncodedAudioChunk({ type: 'key', timestamp, data }));
    await decoder.flush();
    return joined(blocks);
  } finally {
    if (decoder.state !== 'closed') decoder.close();
    for (const block of blocks) block.close();
  }
}

/** The format may change once the decoder has seen a few packets, so the last block sets it. */
function joined(blocks: readonly AudioData[]): DecodedAac {
  const { sampleRate = 0, numberOfChannels = 0 } = blocks.at(-1) ?? {};
  const alike = blocks.filter(
    (block) => block.sampleRate === sampleRate && block.numberOfChannels === numberOfChannels,
  );
  const length = alike.reduce((total, block) => total + block.numberOfFrames, 0);
  const channelData = Array.from({ length: numberOfChannels }, (_, planeIndex) => {
    const samples = new Float32Array(length);
    let at = 0;
    for (const block of alike) {
      block.copyTo(samples.subarray(at), { planeIndex, format: 'f32-planar' });
      at += block.numberOfFrames;
    }
    return samples;
  });
  return { sampleRate, channelData };
}
