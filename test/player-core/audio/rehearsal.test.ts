import { expect, test } from 'vitest';
import { openAudio } from '../../../player-core/audio/open-audio.ts';
import { rehearse, replay } from '../../../player-core/audio/rehearsal.ts';
import { sourceOf } from '../../../player-core/book/book-files.ts';
import { mp3, noise, sine, wav } from '../../support/audio-files.ts';
import { largestDifference } from '../../support/tones.ts';

const RATE = 22_050;

/** Counts the questions that the rehearsal did not answer. */
async function distant(bytes: Uint8Array, near: number) {
  const source = sourceOf(bytes);
  const trips = { count: 0 };
  const replayed = replay(await rehearse(source, 'a', near), (size) => ({
    size,
    read: (offset, length) => {
      trips.count += 1;
      return source.read(offset, length);
    },
  }));
  return { trips, open: () => openAudio(replayed, 'a', near) };
}

const recording = mp3([noise(90, RATE)], RATE, 96);

test.each([0, 0.4, 47.123, 89.9])(
  'a seek to %f s in a distant MP3 file takes one round trip, and gives the same samples',
  async (near) => {
    const bytes = await recording;
    const { trips, open } = await distant(bytes, near);
    const [file, whole] = [await open(), await openAudio(sourceOf(bytes), 'a')];
    const start = Math.round(near * RATE);
    const samples = await file.read(start, RATE / 2);
    expect(trips.count).toBe(0);
    const all = await whole.read(0, 100 * RATE);
    expect(largestDifference(samples, all.subarray(start, start + RATE / 2))).toBeLessThan(1e-6);
    expect(await file.length()).toBe(all.length);
  },
);

test('other files, a time past the end and a damaged file fare as they do with no rehearsal', async () => {
  const samples = sine(440, 20, RATE);
  const file = await (await distant(wav([samples], RATE), 15)).open();
  expect(
    largestDifference(await file.read(15 * RATE, 100), samples.subarray(15 * RATE, 15 * RATE + 100)),
  ).toBeLessThan(1e-4);
  expect(await (await (await distant(await recording, 500)).open()).read(500 * RATE, 100)).toHaveLength(0);
  await expect((await distant(new Uint8Array(5000), 1)).open()).rejects.toThrow(
    'it holds no MP3 or WAV audio',
  );
});
