import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { G726Decoder } from '../../../player-core/audio/g726-decoder.ts';
import { HAS_SHARED, SHARED } from '../../support/folders.ts';

/** The vectors hold G.711 codes, so the decoder's signal goes through the last two blocks of G.726 here. */

const THRESHOLDS = {
  16: [261],
  24: [8, 218, 331],
  32: [-124, 80, 178, 246, 300, 349, 400],
  40: [-122, -16, 68, 139, 198, 250, 298, 339, 378, 413, 445, 475, 502, 528, 553],
};

const log2 = (value: number) => 31 - Math.clz32(value || 1);

/** A level is the place of a code among all 256, from -128 to 127, with -1 and 0 the two nearest to silence. */
const LAWS = {
  m: {
    code: (level: number) => (level < 0 ? 128 + level : 255 - level),
    compress(signal: number) {
      const biased = Math.min(Math.abs(signal) + 33, 8191);
      const magnitude = (log2(biased) - 5) * 16 + ((biased >> (log2(biased) - 4)) & 15);
      return signal < 0 ? -1 - magnitude : magnitude;
    },
    expand: (magnitude: number) => ((2 * (magnitude & 15) + 33) << (magnitude >> 4)) - 33,
  },
  a: {
    code: (level: number) => (level < 0 ? -1 - level : 128 + level) ^ 0x55,
    compress(signal: number) {
      const half = Math.min(signal < 0 ? ((1 - signal) >> 1) - 1 : signal >> 1, 4095);
      const magnitude = half < 32 ? half >> 1 : (log2(half) - 4) * 16 + ((half >> (log2(half) - 4)) & 15);
      return signal < 0 ? -1 - magnitude : magnitude;
    },
    expand: (magnitude: number) =>
      magnitude < 16 ? 4 * magnitude + 2 : (2 * (magnitude & 15) + 33) << (magnitude >> 4),
  },
};

function decodeToLaw(codes: number[], kbits: number, law: 'a' | 'm') {
  const { compress, expand, code: codeOf } = LAWS[law];
  const half = THRESHOLDS[kbits].length + 1;
  const decoder = new G726Decoder(kbits);
  return codes.map((code) => {
    const signal = decoder.decode(code);
    // The standard takes the magnitude in 15 bits, so the lowest value of all is a negative zero.
    const level = signal === -32768 ? -1 : compress(signal);
    const difference = (level < 0 ? -expand(-1 - level) : expand(level)) - decoder.estimate;
    const size = Math.abs(difference);
    const logarithm = log2(size) * 128 + (((size << 7) >> log2(size)) & 127) - (decoder.scale >> 2);
    const step = THRESHOLDS[kbits].filter((threshold) => logarithm >= threshold).length;
    const again = difference < 0 || (step === 0 && kbits > 16) ? half - 1 - step : half + step;
    let adjusted = level + Math.sign((code ^ half) - again);
    // Mu-law has two codes for zero, and a step across zero passes both.
    if (law === 'm' && adjusted < 0 !== level < 0) adjusted += adjusted - level;
    return codeOf(Math.max(-128, Math.min(127, adjusted)));
  });
}

function vector(name: string) {
  const bytes = readFileSync(join(SHARED, 'vectors', 'g726', name));
  return Array.from({ length: bytes.length / 2 }, (_, i) => bytes.readUInt16LE(2 * i));
}

describe.skipIf(!HAS_SHARED)('the ITU-T test sequences (skipped where ../shared is missing)', () => {
  const cases = [16, 24, 32, 40].flatMap((kbits) => [
    ...['n', 'v'].flatMap((kind) =>
      [
        ['a', 'a', 'a'],
        ['m', 'm', 'm'],
        ['a', 'x', 'm'],
        ['m', 'c', 'a'],
      ].map(([from, name, law]) => [`r${kind}${kbits}f${from}.i`, `r${kind}${kbits}f${name}.o`, kbits, law]),
    ),
    ...['a', 'm'].map((law) => [`i${kbits}`, `ri${kbits}f${law}.o`, kbits, law]),
  ]);

  test.each(cases)('%s decodes to %s, bit for bit', (input, output, kbits, law) => {
    const expected = vector(output);
    const decoded = decodeToLaw(vector(input), kbits, law);
    expect([decoded.length, decoded.findIndex((code, i) => code !== expected[i])]).toEqual([
      expected.length,
      -1,
    ]);
  });
});
