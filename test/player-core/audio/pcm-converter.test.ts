import { expect, test } from 'vitest';
import { PcmConverter } from '../../../player-core/audio/pcm-converter.ts';
import { NORMAL_TEMPO } from '../../../player-core/audio/tempo.ts';
import { concat, sine } from '../../support/audio-files.ts';
import { largestDifference, strength } from '../../support/tones.ts';

async function convert(samples: Float32Array, sampleRate: number, tempo = NORMAL_TEMPO) {
  const converter = new PcmConverter({ sampleRate: 48000, channels: 1 }, tempo);
  const parts = [];
  for (let at = 0; at < samples.length; at += 997) {
    parts.push(await converter.push({ sampleRate, channels: 1, samples: samples.slice(at, at + 997) }));
  }
  return concat([...parts, converter.flush()]);
}

test.each([8000, 11025, 22050, 44100, 96000])(
  '%d Hz comes out on time, with no click between pieces',
  async (rate) => {
    const output = await convert(sine(1000, 1, rate), rate);
    expect(output).toHaveLength(48000);
    expect(
      largestDifference(output.subarray(500, -500), sine(1000, 1, 48000).subarray(500, -500)),
    ).toBeLessThan(1e-3);
  },
);

test.each([1 / 3, 0.75, 1.05, 2, 4])(
  'at speed %d the length changes and the pitch does not',
  async (speed) => {
    const output = await convert(sine(200, 4, 22050), 22050, { speed, pitchFollows: false });
    expect((output.length / 48000) * speed).toBeCloseTo(4, 1);
    expect(strength(output.subarray(9600, 19200), 200, 48000)).toBeGreaterThan(0.35);
  },
);

test('the pitch can follow the speed', async () => {
  const output = await convert(sine(200, 3, 22050), 22050, { speed: 1.5, pitchFollows: true });
  expect(output).toHaveLength(96000);
  expect(strength(output.subarray(9600, 19200), 300, 48000)).toBeGreaterThan(0.35);
});
