import { OpusDecoder } from 'opus-decoder';
import { type DecoderMaker, decodeEach } from '../packet-decoder.ts';
import { quietly } from './quietly.ts';

/** RFC 6716 §3.1: the length of a frame at 48 kHz, for each of SILK, hybrid and CELT. */
const FRAME_LENGTHS = [
  [480, 960, 1920, 2880],
  [480, 960],
  [120, 240, 480, 960],
] as const;
/** The library has room for this much of a packet, for each channel. */
const LARGEST_PACKET = 3840;

function statedFrames([contents = 0, count = 0]: Uint8Array): number {
  const configuration = contents >> 3;
  const lengths = FRAME_LENGTHS[configuration < 12 ? 0 : configuration < 16 ? 1 : 2];
  const frames = [1, 2, 2, count & 63][contents & 3] ?? 1;
  return Math.min(5760, frames * (lengths[configuration % lengths.length] ?? 0));
}

/** The header is that of RFC 7845 §5.1. The container takes off the samples that it says to skip. */
export const opusDecoder: DecoderMaker = async (setup) => {
  const {
    channels,
    headers: [head = new Uint8Array()],
  } = setup;
  const [low = 0, high = 0, family = 0, streamCount = 1, coupledStreamCount = 0, ...mapping] =
    head.subarray(16);
  const gain = 10 ** ((((high << 24) >> 16) + low) / (20 * 256));
  const decoder = new OpusDecoder({
    channels,
    ...(family > 0 && { streamCount, coupledStreamCount, channelMappingTable: mapping.slice(0, channels) }),
  });
  await decoder.ready;
  const decodeOne = (packet: Uint8Array): Float32Array[] => {
    if (packet.length === 0 || packet.length > LARGEST_PACKET * channels) return [];
    const { channelData } = quietly(() => decoder.decodeFrame(packet));
    return gain === 1 ? channelData : channelData.map((data) => data.map((sample) => sample * gain));
  };
  return {
    decode: async (packets) => decodeEach(packets, setup, decodeOne, statedFrames),
    close: () => decoder.free(),
  };
};
