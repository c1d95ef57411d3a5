import { RECORDING_RATE as RATE, test } from '../support/sound-card.ts';
import { toneRuns } from '../support/tones.ts';
import { tourShelf } from '../support/tour-book.ts';
import { expect, press, reading } from '../support/window.ts';

/** Keeps the words that are sent to the voice's worker. */
function overhearTheVoice() {
  const post = Worker.prototype.postMessage;
  globalThis.said = [];
  Worker.prototype.postMessage = function (message, ...rest) {
    if (message.path?.[0] === 'render') globalThis.said.push(message.argumentList[0].value.trim());
    return post.call(this, message, ...rest);
  };
}

const loudSeconds = (samples: Float32Array) =>
  samples.filter((sample) => Math.abs(sample) > 0.02).length / RATE;

test('the first start says how to make Bellis speak, and the bookshelf speaks with no book open', async ({
  page,
  open,
  recording,
}) => {
  await page.addInitScript(overhearTheVoice);
  await open();
  await expect.poll(() => page.evaluate(() => globalThis.said.join())).toContain('press F7');
  await press(page, 'F7', 'Control+Shift+O');
  await expect.poll(() => page.evaluate(() => globalThis.said.join())).toContain('The shelf is empty');
  await recording.take();
  // The voice may still be loading.
  await expect
    .poll(async () => loudSeconds(await recording.take()), { intervals: [1000], timeout: 15_000 })
    .toBeGreaterThan(0.3);
});

test('self-voiced, a reader opens a book, listens, moves, marks and searches', async ({
  page,
  open,
  recording,
}) => {
  const { book, first } = await tourShelf();
  await page.addInitScript(overhearTheVoice);
  await open(first);
  /** Gives the recorded tones. Speech wavers too much to hold one for long. */
  const listen = async (ms: number) => {
    await page.waitForTimeout(ms);
    const sound = await recording.take();
    const names = toneRuns(sound, RATE, book.tones)
      .filter(({ seconds }) => seconds > 0.4)
      .map(({ name }) => name);
    return { sound, tones: names.filter((name, index) => name !== names[index - 1]) };
  };
  const says = async (key: string, expected: RegExp, ms = 700) => {
    await page.evaluate(() => globalThis.said.splice(0));
    await recording.take();
    await press(page, key);
    await expect.poll(() => page.evaluate(() => globalThis.said.join(' | '))).toMatch(expected);
    const { sound, tones } = await listen(ms);
    expect(loudSeconds(sound), key).toBeGreaterThan(0.05);
    return tones;
  };

  await says('F7', /Speak menus and messages: on/);
  await says('Control+o', /Open a book.*Recent folder/);
  await says('Enter', /first Talking book/);
  await says('ArrowDown', /walks Talking book, 3 of 3/);
  await says('Enter', /Walks/, 2000);
  await press(page, 'Space');
  await expect(reading(page)).toHaveId('a');
  expect((await listen(1000)).tones).toEqual(['Harbour', 'a']);
  expect((await says('Control+d', /Bookmark added/, 2500)).at(-1)).toBe('a');
  await press(page, 'Space');
  await listen(300);

  await press(page, 'ArrowDown');
  expect((await listen(1200)).tones).toEqual(['Meadow']);
  await says('Control+g', /Go to a page.*Page, text field/);
  await says('9', /^9$/);
  await says('Enter', /no page 9/);
  await says('Backspace', /9 deleted/);
  await page.keyboard.type('12\n', { delay: 300 });
  expect((await listen(2500)).tones).toEqual(['page-12']);
  expect(await says('Control+i', /read, .* left/, 1600)).toEqual(['Meadow', 'page-12']);

  await says('Control+f', /Find.*Words to find/);
  await page.keyboard.type('quince');
  await says('Enter', /1 result.*A quince ripens/);
  await press(page, 'Enter');
  expect((await listen(2500)).tones).toEqual(['c']);
  await press(page, 'Space');

  await says('Control+,', /Settings.*Listening.*pitch follow the speed, check box, off/);
  await says('Space', /^on$/);
  await press(page, 'Escape');
  await says('F10', /Book, menu/);
  await says('ArrowDown', /Open a book…, Control\+O/);
  await press(page, 'Escape', 'Escape');
  expect(await says('Shift+F6', /Level 1, 2 of 3/, 3000)).toEqual(['Meadow']);
  await says('F7', /off/);
});
