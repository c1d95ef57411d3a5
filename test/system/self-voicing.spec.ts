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
  await recording.holds((sound) => loudSeconds(sound) > 0.3, 'the voice');
});

test('self-voiced, a reader opens a book, listens, moves, marks and searches', async ({
  page,
  open,
  recording,
}) => {
  const { book, first } = await tourShelf();
  await page.addInitScript(overhearTheVoice);
  await open(first);
  /** Speech wavers too much to hold a tone for long. */
  const longRuns = (sound: Float32Array) =>
    toneRuns(sound, RATE, book.tones).filter(({ seconds }) => seconds > 0.4);
  const tonesIn = (sound: Float32Array) =>
    longRuns(sound)
      .map(({ name }) => name)
      .filter((name, index, names) => name !== names[index - 1]);
  const hears = async (...tones: string[]) => {
    await recording.holds((sound) => tonesIn(sound).includes(tones.at(-1)), tones.join());
    expect(tonesIn(await recording.take())).toEqual(tones);
  };
  const says = async (key: string, expected: RegExp) => {
    await page.evaluate(() => globalThis.said.splice(0));
    await recording.take();
    await press(page, key);
    await expect.poll(() => page.evaluate(() => globalThis.said.join(' | '))).toMatch(expected);
    await recording.holds((sound) => loudSeconds(sound) > 0.05, `the answer to ${key}`);
  };

  await says('F7', /Speak menus and messages: on/);
  await says('Control+o', /Open a book.*Recent folder/);
  await says('Enter', /first Talking book/);
  await says('ArrowDown', /walks Talking book, 3 of 3/);
  await says('Enter', /Walks/);
  await press(page, 'Space');
  await expect(reading(page)).toHaveId('a');
  await hears('Harbour', 'a');
  await says('Control+d', /Bookmark added/);
  await recording.holds((sound) => {
    const { name, seconds } = longRuns(sound).at(-1) ?? {};
    const isSounding = tonesIn(sound.subarray(-RATE / 2)).includes('a');
    return name === 'a' && isSounding && sound.length / RATE - seconds > 0.7;
  }, 'the narrator to go on after the prompt');
  await press(page, 'Space');
  await expect(page).toHaveTitle(/Paused/);
  await recording.take();

  await press(page, 'ArrowDown');
  await hears('Meadow');
  await says('Control+g', /Go to a page.*Page, text field/);
  await says('9', /^9$/);
  await says('Enter', /no page 9/);
  await says('Backspace', /9 deleted/);
  await page.keyboard.type('12\n');
  await hears('page-12');
  await says('Control+i', /read, .* left/);
  await hears('Meadow', 'page-12');

  await says('Control+f', /Find.*Words to find/);
  await page.keyboard.type('quince');
  await says('Enter', /1 result.*A quince ripens/);
  await press(page, 'Enter');
  await hears('c');
  await press(page, 'Space');

  await says('Control+,', /Settings.*Listening.*pitch follow the speed, check box, off/);
  await says('Space', /^on$/);
  await press(page, 'Escape');
  await says('F10', /Book, menu/);
  await says('ArrowDown', /Open a book…, Control\+O/);
  await press(page, 'Escape', 'Escape');
  await says('Shift+F6', /Level 1, 2 of 3/);
  await hears('Meadow');
  await says('F7', /off/);
});
