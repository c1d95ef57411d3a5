import { FLACDecoder } from '@wasm-audio-decoders/flac';
import type { DecoderMaker } from '../packet-decoder.ts';
import { quietly } from './quietly.ts';

/** Each frame of FLAC states its own format, so the decoder needs no header. */
export const flacDecoder: DecoderMaker = async () => {
  const decoder = new FLACDecoder();
  await decoder.ready;
  return {
    async decode(packets) {
      const { sampleRate, channelData, bitDepth, errors } = await quietly(() =>
        decoder.decodeFrames([...packets]),
      );
      // The library takes the largest positive value for full scale, where all others take the smallest negative one.
      const scale = 1 - 2 ** (1 - bitDepth);
      for (const data of channelData) for (let i = 0; i < data.length; i++) (data[i] as number) *= scale;
      return { sampleRate, channelData, isDamaged: errors.length > 0 };
    },
    close: () => decoder.free(),
  };
};
