import { list, phrase, producerPause } from '../support/book-parts.ts';
import { playsUpTo } from '../support/elapsed.ts';
import { RECORDING_RATE as RATE, test } from '../support/sound-card.ts';
import { toneBook } from '../support/tone-book.ts';
import { toneNames, toneRuns } from '../support/tones.ts';
import { expect, reading, status } from '../support/window.ts';

test('Esc leaves a list, and the rest of it is never heard', async ({ page, open, recording }) => {
  const book = await toneBook(['a', list(phrase('b', { seconds: 30 }), 'c'), 'd'], { seconds: 0.5 });
  await open(book);
  await page.keyboard.press('Space');
  await playsUpTo(page, 1);
  await page.keyboard.press('Escape');
  await expect(page.getByRole('status')).toContainText('End of the book');
  expect(toneNames(await recording.take(), RATE, book.tones)).toEqual(['a', 'b', 'd']);
});

test('an open pause is silent until play, and a timed one for its time', async ({
  page,
  open,
  recording,
}) => {
  const book = await toneBook([producerPause(undefined, 'a'), producerPause(2, 'b'), 'c'], { seconds: 0.5 });
  await open(book);
  await page.keyboard.press('Space');
  await expect(status(page)).toHaveText('The book pauses here. Press play to go on.');
  await recording.lasts(1.5);
  await expect(page.locator('.waiting')).toBeVisible();
  await expect(reading(page)).toHaveId('a');
  expect(toneNames(await recording.take(), RATE, book.tones)).toEqual(['a']);
  await page.keyboard.press('Control+2');
  await expect(page.getByRole('status')).toContainText('End of the book');
  const runs = toneRuns(await recording.take(), RATE, book.tones);
  const last = runs.findLast(({ name }) => name === 'b');
  expect(runs.find(({ name }) => name === 'c').start - last.start - last.seconds).toBeCloseTo(2, 0);
});

test('a cue sounds on the way into a list and on the way out', async ({ page, open, recording }) => {
  await open(await toneBook(['a', list('b'), 'c']));
  await page.keyboard.press('Control+,');
  await page.getByLabel('Sound a cue').press('Space');
  await page.keyboard.press('Escape');
  const notes = new Map(Object.entries({ low: 660, high: 880 }));
  const heard = [];
  for (const id of ['b', 'c']) {
    await page.keyboard.press('ArrowRight');
    await expect(reading(page)).toHaveId(id);
    await recording.holds((sound) => toneNames(sound, RATE, notes).length > 0, 'a cue');
    heard.push(toneNames(await recording.take(), RATE, notes));
  }
  expect(heard).toEqual([
    ['low', 'high'],
    ['high', 'low'],
  ]);
});
