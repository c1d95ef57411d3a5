import { frameHeaderAt } from '../frames/frame-header.ts';
import { FrameDecoder } from '../mpeg/frame-decoder.ts';
import type { DecoderMaker } from '../packet-decoder.ts';
import { splitChannels } from '../pcm.ts';

/** For MPEG frames that another container has already divided. A bare MPEG file is read by mpeg-file.ts. */
export const mpegDecoder: DecoderMaker = async ({ sampleRate }) => {
  let decoder: FrameDecoder | undefined;
  return {
    async decode(packets) {
      const headers = packets.map((packet) => frameHeaderAt(packet, 0));
      const format = headers.find((header) => header?.coding === 'mpeg');
      if (!format) return { sampleRate, channelData: [] };
      decoder ??= await FrameDecoder.create(format);
      const samples = decoder.decode(packets);
      const { channels } = format;
      const channelData = splitChannels(samples, channels);
      return { sampleRate: format.sampleRate, channelData, isDamaged: headers.includes(undefined) };
    },
    close: () => decoder?.close(),
  };
};
