// What the window may use of this folder.
export { AudioLibrary, preloadDecoders } from './audio-library.ts';
export type { AudioOutput, OutputStream } from './audio-output.ts';
export { joinBytes } from './bytes.ts';
export { type AacConfig, type AacDecoder, type DecodedAac, useAacDecoder } from './decoders/aac.ts';
export type { G726Coding } from './g726-decoder.ts';
export { ASSUMED_G726 } from './g726-file.ts';
export { prepareDecoder } from './mpeg/frame-decoder.ts';
export type { Pcm, PcmFormat } from './pcm.ts';
export { encodePcm16, wavHeader } from './wav-encoding.ts';
