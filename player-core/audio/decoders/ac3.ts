import { decoder as makeDecoder } from '@audio/decode-eac3';
import { frameHeaderAt } from '../frames/frame-header.ts';
import { type DecoderMaker, decodeEach } from '../packet-decoder.ts';

const CRC_TABLE = Uint16Array.from({ length: 256 }, (_, byte) => {
  let crc = byte << 8;
  for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc & 0x8000 ? 0x8005 : 0);
  return crc;
});

/** The checksum of a whole frame, after its two bytes of sync, is zero. The library does not look, and would play damage as noise. */
function hasRightChecksum(packet: Uint8Array): boolean {
  const end = Math.min(packet.length, frameHeaderAt(packet, 0)?.bytes ?? 0);
  let crc = 0;
  for (let i = 2; i < end; i++)
    crc = ((crc << 8) & 0xffff) ^ (CRC_TABLE[(crc >> 8) ^ (packet[i] as number)] as number);
  return crc === 0;
}

/** AC-3 and Enhanced AC-3 (ATSC A/52), with no compression of the dynamic range. */
export const ac3Decoder: DecoderMaker = async (setup) => {
  const decoder = await makeDecoder();
  const decodeOne = (packet: Uint8Array): Float32Array[] => {
    if (!hasRightChecksum(packet)) return [];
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
