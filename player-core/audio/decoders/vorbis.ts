import { OggVorbisDecoder } from '@wasm-audio-decoders/ogg-vorbis';
import type { DecodedSound, DecoderMaker } from '../packet-decoder.ts';

/** The part of the library that takes bare packets. Its public methods take only an Ogg stream from its start. */
interface Innards {
  readonly _decoder: {
    sendSetupHeader(header: Uint8Array): void;
    initDsp(): void;
    decodePackets(packets: readonly Uint8Array[]): DecodedSound & { readonly errors: readonly unknown[] };
  };
}

/** The headers are the three of Vorbis I §4.2. The first packet after them gives no sound. */
export const vorbisDecoder: DecoderMaker = async ({ headers: [identification, , setup] }) => {
  const library = new OggVorbisDecoder();
  await library.ready;
  const { _decoder: decoder } = library as unknown as Innards;
  // The library puts in an empty comment header of its own.
  for (const header of [identification, setup]) decoder.sendSetupHeader(header ?? new Uint8Array());
  decoder.initDsp();
  return {
    async decode(packets) {
      const { sampleRate, channelData, errors } = decoder.decodePackets(
        packets.filter(({ length }) => length > 0),
      );
      return { sampleRate, channelData, isDamaged: errors.length > 0 };
    },
    close: () => library.free(),
  };
};
