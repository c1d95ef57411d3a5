import { heading, newFile, phrase } from '../support/book-parts.ts';
import { playsUpTo } from '../support/elapsed.ts';
import { RECORDING_RATE as RATE, test } from '../support/sound-card.ts';
import { controlStalls, repeatAfterUnderrun } from '../support/stalls.ts';
import { toneBook } from '../support/tone-book.ts';
import { forbiddenLevel, soundingPart, toneNames, toneRuns, usualStrength } from '../support/tones.ts';
import { expect, reading } from '../support/window.ts';

const soundingSeconds = (samples: Float32Array) => soundingPart(samples).length / RATE;

function trimmed(samples: Float32Array) {
  return samples.subarray(samples.findIndex(Boolean), samples.findLastIndex(Boolean) + 1);
}

test('the loudspeaker gives the right tones with no gap, through every kind of file', async ({
  page,
  open,
  recording,
}) => {
  const book = await toneBook(
    ['a', phrase('b', { clips: 2 }), newFile, 'c', 'd', newFile, 'e', newFile, 'f'],
    {
      seconds: 1,
      formats: [
        { type: 'cbr', rate: 44100, channels: 2 },
        { type: 'vbr', rate: 22050 },
        { type: 'wav', rate: 11025 },
        { type: 'wav', rate: 48000, channels: 2 },
      ],
    },
  );
  await controlStalls(page);
  await repeatAfterUnderrun(page, recording, async () => {
    await open(book);
    await page.keyboard.press('Space');
    await expect(page.getByRole('status')).toContainText('End of the book');
    const sound = trimmed(await recording.take());
    expect(toneNames(sound, RATE, book.tones)).toEqual(['a', 'b', 'c', 'd', 'e', 'f']);
    expect(forbiddenLevel(sound, RATE)).toBeLessThan(0.05);
    expect(soundingSeconds(sound)).toBeCloseTo(6, 1);
    // The sound server itself may drop out for a moment on a busy machine, but not at a change of file.
    const runs = toneRuns(sound, RATE, book.tones);
    const gaps = runs
      .slice(1)
      .flatMap((run, i) => (run.name === runs[i].name ? [] : run.start - runs[i].start - runs[i].seconds));
    expect(Math.max(...gaps)).toBeLessThan(0.025);
  });
});

test('a jump half an hour into a VBR file lands on its phrase', async ({ page, open, recording }) => {
  const book = await toneBook([phrase('a', { seconds: 60 }), heading(1, 'far'), 'b'], {
    seconds: 0.5,
    formats: [{ type: 'vbr', rate: 22050, padMinutes: 30 }],
  });
  await open(book);
  await page.keyboard.press('Space');
  await playsUpTo(page, 1);
  await page.keyboard.press('ArrowDown');
  await expect(page.getByRole('status')).toContainText('End of the book');
  const sound = await recording.take();
  expect(toneNames(sound, RATE, book.tones)).toEqual(['a', 'far', 'b']);
  expect(forbiddenLevel(sound, RATE)).toBeLessThan(0.05);
});

test('pauses lose nothing and repeat nothing, also after the device has been let go', async ({
  page,
  open,
  recording,
}) => {
  const book = await toneBook([phrase('a', { seconds: 5 })], { formats: [{ type: 'cbr', rate: 22050 }] });
  await controlStalls(page);
  await page.clock.install();
  await repeatAfterUnderrun(page, recording, async () => {
    await open(book);
    let heard = 0;
    for (let pauses = 0; pauses < 3; pauses++) {
      await page.keyboard.press('Space');
      await recording.holds((sound) => soundingSeconds(sound) > 0.3, 'the reading');
      await page.keyboard.press('Space');
      await expect(page).toHaveTitle(/Paused/);
      heard += soundingSeconds(await recording.take());
    }
    await page.clock.fastForward('01:00');
    await expect.poll(() => page.evaluate(() => globalThis.Howler.ctx.state)).toBe('suspended');
    await page.keyboard.press('Space');
    await expect(page.getByRole('status')).toContainText('End of the book');
    // Each pause adds a fade of one millisecond.
    heard += soundingSeconds(await recording.take());
    expect(Math.abs(heard - 5.003)).toBeLessThan(0.003);
  });
});

test('the volume keys change what is heard', async ({ page, open, recording }) => {
  const book = await toneBook(['a', 'b'], { seconds: 1 });
  await open(book);
  for (let presses = 0; presses < 5; presses++) await page.keyboard.press('Control+ArrowDown');
  await page.keyboard.press('Space');
  await expect(reading(page)).toHaveId('b');
  const sound = soundingPart(await recording.take());
  expect(usualStrength(sound.subarray(4800), 400, RATE)).toBeCloseTo(0.4 * 0.5 ** 2, 2);
});
