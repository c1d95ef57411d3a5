import { BookError } from '../book/book-error.ts';
import { coded } from '../book/coded-message.ts';
import { findAacPacketDecoder } from './decoders/aac.ts';
import type { DecoderMaker } from './packet-decoder.ts';

export interface Coding {
  readonly name: string;
  /** How many frames of sound a fresh decoder must be given before it is right. */
  readonly leadIn: number;
  /** Gives the reason if there is no decoder here. */
  load(): Promise<DecoderMaker | string>;
}

/** The one table of compressed codings. Every container names its sound by a row of it, and each decoder loads on first use. */
export const CODINGS = {
  // The transform needs one packet. Band replication needs its header, which comes every so often.
  aac: { name: 'AAC', leadIn: 12 * 2048, load: findAacPacketDecoder },
  // At a low bit rate the bit reservoir reaches back this far.
  mpeg: {
    name: 'MPEG audio',
    leadIn: 40 * 1152,
    load: async () => (await import('./decoders/mpeg.ts')).mpegDecoder,
  },
  // RFC 7845 §4.6 asks for 80 ms, after which the error can still be measured.
  opus: { name: 'Opus', leadIn: 24_000, load: async () => (await import('./decoders/opus.ts')).opusDecoder },
  vorbis: {
    name: 'Vorbis',
    leadIn: 8192,
    load: async () => (await import('./decoders/vorbis.ts')).vorbisDecoder,
  },
  flac: { name: 'FLAC', leadIn: 0, load: async () => (await import('./decoders/flac.ts')).flacDecoder },
  ac3: { name: 'AC-3', leadIn: 1536, load: async () => (await import('./decoders/ac3.ts')).ac3Decoder },
} as const satisfies Record<string, Coding>;

export type CodingId = keyof typeof CODINGS;

/** A sound file of a kind that Bellis has no decoder for is named, and is never called damaged. */
export function unsupportedCoding(path: string, name: string): BookError {
  return BookError.unsupported(
    path,
    coded('its sound is {name}, which Bellis does not play. Convert it to MP3 or Opus', { name }),
  );
}
