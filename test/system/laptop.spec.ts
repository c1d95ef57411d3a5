import { execFileSync } from 'node:child_process';
import type { Page } from '@playwright/test';
import { heading, phrase, unrecorded } from '../support/book-parts.ts';
import { writeFiles } from '../support/folders.ts';
import { openRealWindow } from '../support/real-window.ts';
import { RECORDING_RATE as RATE, test, until } from '../support/sound-card.ts';
import { toneBook } from '../support/tone-book.ts';
import { type Heard, strength, toneNames, toneRuns } from '../support/tones.ts';
import { expect, press, reading } from '../support/window.ts';

/** In milliseconds. A steady tone is this quiet only where it crosses zero, for a sample or two. */
function longestSilence(sound: Float32Array) {
  let [run, longest] = [0, 0];
  for (const sample of sound) {
    run = Math.abs(sample) < 0.002 ? run + 1 : 0;
    longest = Math.max(longest, run);
  }
  return (1000 * longest) / RATE;
}

/** A shared machine makes a gap of its own now and then, and a fault of Bellis makes one every time. So one recording in four must have none at all. */
async function expectNoBreak(record: () => Promise<Float32Array>) {
  const silences: number[] = [];
  while (silences.length < 4 && !(silences.at(-1) < 2)) silences.push(longestSilence(await record()));
  expect(silences.at(-1), `the longest silences were ${silences} ms`).toBeLessThan(2);
}

test('the system’s media keys work a hidden window, whose sound outlasts a suspended and a removed loudspeaker', async ({
  card,
  recording,
}) => {
  const book = await toneBook([
    heading(1, 'one'),
    phrase('a', { seconds: 90 }),
    heading(1, 'two'),
    phrase('b', { seconds: 90 }),
  ]);
  const { page, press: key, xdotool, close } = await openRealWindow(card, writeFiles(book.files));
  const run = (program: string, ...args: string[]) =>
    execFileSync(program, args, { env: card.env, encoding: 'utf8' });
  const bus = (to: string, path: string, method: string) =>
    run('dbus-send', '--print-reply', `--dest=${to}`, path, method);
  const player = () =>
    /org\.mpris\.[\w.]+/.exec(bus('org.freedesktop.DBus', '/', 'org.freedesktop.DBus.ListNames'))?.[0];
  const mediaKey = (name: string) =>
    bus(player(), '/org/mpris/MediaPlayer2', `org.mpris.MediaPlayer2.Player.${name}`);
  const heardOn = async (speaker: typeof recording, ms: number) => {
    await speaker.take();
    await page.waitForTimeout(ms);
    return toneRuns(await speaker.take(), RATE, book.tones);
  };
  const spare = run('pactl', 'load-module', 'module-null-sink', 'sink_name=headset').trim();
  try {
    run('pactl', 'set-default-sink', 'headset');
    await page.waitForTimeout(1000);
    key('ctrl+2');
    await expect(reading(page)).toHaveId('a');
    await until(player, 'the media session');
    xdotool('getactivewindow', 'windowminimize');
    run('pactl', 'unload-module', spare);
    await page.waitForTimeout(2000);
    await expectNoBreak(async () => {
      await recording.take();
      await page.waitForTimeout(8000);
      const sound = await recording.take();
      expect(toneNames(sound, RATE, book.tones)).toEqual(['a']);
      return sound;
    });

    run('pactl', 'suspend-sink', 'speaker', '1');
    await page.waitForTimeout(2000);
    run('pactl', 'suspend-sink', 'speaker', '0');
    mediaKey('Next');
    await expect(reading(page)).toHaveId('b');
    expect((await heardOn(recording, 1500)).at(-1)?.name).toBe('b');
    mediaKey('PlayPause');
    await expect(page).toHaveTitle(/Paused/);
    mediaKey('PlayPause');
    await expect(page).toHaveTitle(/Playing/);
  } finally {
    await close();
  }
});

test('the sleep timer fades the end of the section, and stops before the next', async ({
  page,
  open,
  recording,
}) => {
  const book = await toneBook([heading(1, 'one'), phrase('a', { seconds: 10 }), heading(1, 'two')]);
  await open(book);
  await press(page, 'Control+Shift+S', 'Enter', 'Space');
  await expect(page).toHaveTitle(/Playing/);
  await expect(page).toHaveTitle(/Paused/, { timeout: 30_000 });
  const sound = await recording.take();
  const { start } = toneRuns(sound, RATE, book.tones).find(({ name }) => name === 'a');
  const level = (time: number) =>
    strength(sound.subarray(Math.round((start + time) * RATE)).subarray(0, 4800), book.tones.get('a'), RATE);
  expect(level(9.5)).toBeLessThan(level(0.5) / 3);
  expect(level(9.5)).toBeGreaterThan(0.01);
  expect(toneNames(sound, RATE, book.tones)).toEqual(['one', 'a']);
  await press(page, 'Space');
  await expect(page).toHaveTitle(/Finished/);
  expect(toneNames(await recording.take(), RATE, book.tones)).toEqual(['two']);
});

test('the sleep timer pauses after its minutes', async ({ page, open }) => {
  await open(await toneBook([phrase('a', { seconds: 60 })]));
  await press(page, 'Space', 'Control+Shift+S', 'ArrowDown', 'Enter');
  await expect(page.locator('.whereabouts')).toContainText('Sleep in 5 minutes');
  await expect(page).toHaveTitle(/Playing/);
  await page.clock.setSystemTime(Date.now() + 5 * 60_000);
  await expect(page).toHaveTitle(/Paused/);
  await expect(page.locator('.whereabouts')).not.toContainText('Sleep');
});

test('a voice of the system can be chosen, and reads the book through Speech Dispatcher', async ({
  card,
  recording,
}) => {
  const book = await toneBook([unrecorded('a', 'Spoken by the system.'), 'b'], { seconds: 0.5 });
  const { page, close } = await openRealWindow(card, writeFiles(book.files), ['--enable-speech-dispatcher']);
  const speech = await card.record('other');
  try {
    await press(page, 'Control+,');
    const voices = page.getByRole('combobox', { name: 'Voice', exact: true });
    await expect(voices.getByRole('option', { name: /English/ }).first()).toBeAttached({ timeout: 60_000 });
    await voices.selectOption({ index: 2 });
    await press(page, 'Escape', 'Control+2');
    await expect(page).toHaveTitle(/Finished/);
    expect((await speech.take()).filter((sample) => Math.abs(sample) > 0.02).length / RATE).toBeGreaterThan(
      0.3,
    );
    expect(toneNames(await recording.take(), RATE, book.tones)).toEqual(['b']);
  } finally {
    speech.stop();
    await close();
  }
});

/** Gives a function that hides or shows the page, and waits until the sound has moved to the buffer that suits it. */
async function hidingOf(page: Page) {
  await page.addInitScript(() => {
    const contexts: AudioContext[] = [];
    Object.assign(globalThis, {
      contexts,
      AudioContext: class extends AudioContext {
        constructor(options) {
          super(options);
          contexts.push(this);
        }
      },
      // A busy test machine must not be a second reason for the deep buffer.
      AudioWorkletNode: class extends AudioWorkletNode {
        constructor(context, name, options) {
          super(context, name, options);
          this.port.addEventListener('message', (event) => {
            if (event.data === 'strained') event.stopImmediatePropagation();
          });
        }
      },
    });
  });
  const states = () =>
    page.evaluate(() =>
      [globalThis.contexts[0], globalThis.contexts.at(-1)].map(({ state }) => state).join(),
    );
  return async (value: boolean) => {
    // Under a debugger a page is never hidden.
    await page.evaluate((hidden) => {
      Object.defineProperty(document, 'hidden', { value: hidden, configurable: true });
      document.dispatchEvent(new Event('visibilitychange'));
    }, value);
    await expect
      .poll(states, { timeout: 12_000, intervals: [100] })
      .toBe(value ? 'suspended,running' : 'running,closed');
  };
}

test('in a hidden window the sound moves to a deep buffer and back with no break', async ({
  page,
  open,
  recording,
}) => {
  const hide = await hidingOf(page);
  await open(await toneBook([phrase('a', { seconds: 100 })]));
  await press(page, 'Space');
  await expect(page.locator('.elapsed')).toContainText('0:01');
  await expectNoBreak(async () => {
    await recording.take();
    await hide(true);
    await hide(false);
    return recording.take();
  });
});

test('moving between the buffers and a pause in the deep one lose nothing, and the pause is prompt', async ({
  page,
  open,
  recording,
}) => {
  const hide = await hidingOf(page);
  const book = await toneBook([phrase('a', { seconds: 24 })]);
  const heard = async () => toneRuns(await recording.take(), RATE, book.tones);
  const lengthOf = (runs: Heard[]) => runs.reduce((sum, { seconds }) => sum + seconds, 0);
  await open(book);
  await press(page, 'Space');
  const began = Date.now();
  for (const isHidden of [true, false, true]) await hide(isHidden);
  await press(page, 'Space');
  const played = (Date.now() - began) / 1000;
  await page.waitForTimeout(1000);
  const before = await heard();
  expect(before.at(-1).start + before.at(-1).seconds - before[0].start).toBeLessThan(played + 0.2);
  await press(page, 'Space');
  await expect(page).toHaveTitle(/Finished/, { timeout: 40_000 });
  const total = lengthOf([...before, ...(await heard())]);
  expect(total).toBeGreaterThan(23.95);
  expect(total).toBeLessThan(24.3);
});

test('a change of volume in the deep buffer does not wait for what that holds, and loses nothing', async ({
  page,
  open,
  recording,
}) => {
  const hide = await hidingOf(page);
  const book = await toneBook([phrase('a', { seconds: 14 })]);
  await open(book);
  await press(page, 'Space');
  await hide(true);
  const deepContexts = () => page.evaluate(() => globalThis.contexts.slice(1).map(({ state }) => state));
  const { length } = await deepContexts();
  await press(page, 'Shift+F8');
  await expect.poll(async () => (await deepContexts())[length - 1]).toBe('closed');
  await expect(page).toHaveTitle(/Finished/, { timeout: 30_000 });
  await page.waitForTimeout(1000);
  const sound = await recording.take();
  const runs = toneRuns(sound, RATE, book.tones);
  const level = (time: number) =>
    strength(sound.subarray(Math.round(time * RATE)).subarray(0, 4800), book.tones.get('a'), RATE);
  expect(level(runs.at(-1).start + runs.at(-1).seconds - 0.5)).toBeLessThan(0.9 * level(runs[0].start + 0.2));
  const total = runs.reduce((sum, { seconds }) => sum + seconds, 0);
  expect(total).toBeGreaterThan(13.95);
  expect(total).toBeLessThan(14.3);
});
