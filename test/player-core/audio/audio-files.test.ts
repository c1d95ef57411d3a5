import fc from 'fast-check';
import { MPEGDecoder } from 'mpg123-decoder';
import { describe, expect, test } from 'vitest';
import { AudioLibrary } from '../../../player-core/audio/audio-library.ts';
import { wavHeader } from '../../../player-core/audio/wav-encoding.ts';
import { id3Tag, mp3, noise, sine, wav } from '../../support/audio-files.ts';
import { MemoryFiles } from '../../support/memory-files.ts';
import { largestDifference } from '../../support/tones.ts';

const open = (bytes: Uint8Array) => new AudioLibrary(new MemoryFiles({ audio: bytes })).open('audio');

async function decodeWhole(bytes: Uint8Array, channels: number) {
  const decoder = new MPEGDecoder({ enableGapless: false });
  await decoder.ready;
  const { channelData, samplesDecoded } = decoder.decode(bytes);
  return Float32Array.from(
    { length: samplesDecoded * channels },
    (_, i) => channelData[i % channels][Math.floor(i / channels)],
  );
}

describe('MP3', () => {
  test.each([
    [44100, 2, 128],
    [44100, 2, undefined],
    [48000, 1, 32],
    [22050, 1, undefined],
    [24000, 2, 8],
    [11025, 1, 16],
    [8000, 1, 8],
  ])(
    'any range equals a whole decoding, at %d Hz with %d channels and %s kbit/s',
    async (rate, channels, kbits) => {
      const bytes = await mp3([noise(15, rate), noise(15, rate, 2)].slice(0, channels), rate, kbits);
      const whole = await decodeWhole(bytes, channels);
      const file = await open(bytes);
      expect(file).toMatchObject({ sampleRate: rate, channels });
      const ranges = fc.tuple(fc.nat(16 * rate), fc.integer({ min: 1, max: 5000 }));
      await fc.assert(
        fc.asyncProperty(ranges, async ([start, frames]) => {
          const expected = whole.subarray(start * channels, (start + frames) * channels);
          expect(largestDifference(await file.read(start, frames), expected)).toBeLessThan(1e-5);
        }),
        { seed: 1, numRuns: 40 },
      );
      expect(await file.length()).toBe(whole.length / channels);
    },
  );

  test('tags move no sample, even a tag that holds what looks like audio', async () => {
    const bytes = await mp3([noise(2, 22050)], 22050);
    const tagged = Buffer.concat([
      id3Tag(await mp3([noise(9, 22050, 5)], 22050, 160)),
      bytes,
      Buffer.alloc(128, 'TAG'),
    ]);
    const samples = await (await open(tagged)).read(0, 1e6);
    expect(largestDifference(samples, await decodeWhole(bytes, 1))).toBeLessThan(1e-5);
  });

  test('a long file is read in pieces of a bounded size, and stays exact once its index is thinned', async () => {
    const minute = await mp3([noise(60, 8000)], 8000, 8);
    const files = new MemoryFiles({ audio: Buffer.concat(Array(700).fill(minute)) });
    const file = await new AudioLibrary(files).open('audio');
    const once = await decodeWhole(minute, 1);
    const far = await file.read(698 * once.length + 80_000, 4000);
    expect(largestDifference(far, once.subarray(80_000, 84_000))).toBeLessThan(1e-5);
    expect(files.largestRange).toBeLessThan(2.2e6);
  });
});

describe('WAV', () => {
  test.each([8, 16, 24, 32])('%d-bit stereo with extra chunks is read', async (bits) => {
    const [left, right] = [sine(440, 0.1, 32000), sine(700, 0.1, 32000)];
    const file = await open(wav([left, right], 32000, { bits, extraChunk: true }));
    const expected = [left[100], right[100], left[101], right[101]];
    expect(largestDifference(await file.read(100, 2), expected)).toBeLessThan(Math.max(2 ** -bits, 1e-7));
    expect(await file.length()).toBe(3200);
    expect(await file.read(3199, 50)).toHaveLength(2);
  });

  test('a header for more than 4 GB is RF64', () => {
    const header = Buffer.from(wavHeader({ sampleRate: 44100, channels: 2 }, 2 ** 33, true));
    expect([header.toString('latin1', 0, 4), header.toString('latin1', 12, 16)]).toEqual(['RF64', 'ds64']);
    expect([header.readBigUInt64LE(28), header.readBigUInt64LE(36)]).toEqual([2n ** 33n, 2n ** 31n]);
  });
});

test.each([
  [Buffer.alloc(0), 'audio is damaged: it is empty.'],
  [Buffer.alloc(3e6, 0xff), 'audio is damaged: it holds no MP3 or WAV audio.'],
  [Buffer.from(noise(5, 8000).buffer), 'audio is damaged: it holds no MP3 or WAV audio.'],
  [wav([sine(440, 1, 8000)], 8000).subarray(0, 36), 'audio is damaged: it has no audio data.'],
])('a file that is no audio is named, with the cause (%#)', async (bytes, message) => {
  await expect(open(bytes)).rejects.toThrow(message);
});
