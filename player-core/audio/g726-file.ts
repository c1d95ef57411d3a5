import type { AudioFile } from './audio-file.ts';
import type { G726Coding } from './g726-decoder.ts';
import { G726Decoder } from './g726-decoder.ts';

/** Z39.86 §5.2 names no rate or packing. This is the commonest rate, packed as RFC 3551 has it. */
export const ASSUMED_G726: G726Coding = { kbits: 32, packing: 'low-first' };

const FULL_SCALE = 8192;

/** A `.726` file: codes with no header, at 8 kHz. Each depends on all before it, so it is decoded whole. */
export function openG726(bytes: Uint8Array, { kbits, packing, ffmpeg }: G726Coding): AudioFile {
  const width = kbits / 8;
  const decoder = new G726Decoder(kbits, ffmpeg);
  const samples = Float32Array.from({ length: Math.floor((bytes.length * 8) / width) }, (_, index) => {
    const bit = index * width;
    const first = bytes[bit >> 3] ?? 0;
    const second = bytes[(bit >> 3) + 1] ?? 0;
    const bits =
      packing === 'low-first'
        ? ((second << 8) | first) >> (bit & 7)
        : ((first << 8) | second) >> (16 - width - (bit & 7));
    return Math.max(-1, Math.min(1, decoder.decode(bits & ((1 << width) - 1)) / FULL_SCALE));
  });
  return {
    coding: 'G.726',
    sampleRate: 8000,
    channels: 1,
    roughLength: samples.length,
    length: async () => samples.length,
    read: async (start, frames) => samples.slice(start, start + frames),
  };
}
