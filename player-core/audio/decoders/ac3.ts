import { decoder as makeDecoder } from '@audio/decode-eac3';
import { frameHeaderAt } from '../frames/frame-header.ts';
import { type DecoderMaker, decodeEach } from '../packet-decoder.ts';

/** AC-3 and Enhanced AC-3 (ATSC A/52), with no compression of the dynamic range. */
export const ac3Decoder: DecoderMaker = async (setup) => {
  const decoder = await makeDecoder();
  const decodeOne = (packet: Uint8Array): Float32Array[] => {
    const { channelData } = decoder.decode(packet);
    decoder.flush();
    return channelData;
  };
  return {
    decode: async (packets) =>
      decodeEach(packets, setup, decodeOne, (packet) => frameHeaderAt(packet, 0)?.samples ?? 1536),
    close: () => decoder.free(),
  };
};
