import { execFileSync } from 'node:child_process';
import type { Page } from '@playwright/test';
import { heading, phrase, unrecorded } from '../support/book-parts.ts';
import { untilActiveWindow } from '../support/desktop.ts';
import { playsUpTo } from '../support/elapsed.ts';
import { writeFiles } from '../support/folders.ts';
import { openRealWindow } from '../support/real-window.ts';
import { RECORDING_RATE as RATE, test, until } from '../support/sound-card.ts';
import { controlStalls, repeatAfterUnderrun } from '../support/stalls.ts';
import { toneBook } from '../support/tone-book.ts';
import { type Heard, soundingPart, toneNames, toneRuns, usualStrength } from '../support/tones.ts';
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
  const listen = async (seconds: number) => {
    await recording.take();
    await recording.lasts(seconds);
    return recording.take();
  };
  const isSounding = (sound: Float32Array) => soundingPart(sound).length > RATE;
  const spare = run('pactl', 'load-module', 'module-null-sink', 'sink_name=headset').trim();
  const [headset, other] = [await card.record('headset'), await card.record('other')];
  try {
    run('pactl', 'set-default-sink', 'headset');
    await untilActiveWindow(/Paused/, card.env);
    key('ctrl+2');
    await expect(reading(page)).toHaveId('a');
    await headset.holds(isSounding, 'the reading on the headset');
    await until(player, 'the media session');
    xdotool('getactivewindow', 'windowminimize');
    await recording.take();
    run('pactl', 'unload-module', spare);
    await recording.holds(isSounding, 'the reading on the loudspeaker');
    await expectNoBreak(async () => {
      const sound = await listen(8);
      expect(toneNames(sound, RATE, book.tones)).toEqual(['a']);
      return sound;
    });

    run('pactl', 'suspend-sink', 'speaker', '1');
    // The suspended loudspeaker records nothing, so the other one keeps the time.
    await other.lasts(2);
    run('pactl', 'suspend-sink', 'speaker', '0');
    mediaKey('Next');
    await expect(reading(page)).toHaveId('b');
    expect(toneRuns(await listen(1.5), RATE, book.tones).at(-1)?.name).toBe('b');
    mediaKey('PlayPause');
    await expect(page).toHaveTitle(/Paused/);
    mediaKey('PlayPause');
    await expect(page).toHaveTitle(/Playing/);
  } finally {
    headset.stop();
    other.stop();
    await close();
  }
});

/** The level of a tone so many seconds after it first sounds, with drop-outs not counted. */
function levelsOf(name: string, sound: Float32Array, tones: Map<string, number>) {
  const sounding = soundingPart(sound);
  const { start } = toneRuns(sounding, RATE, tones).find((run) => run.name === name);
  return (time: number) =>
    usualStrength(sounding.subarray(Math.round((start + time) * RATE)), tones.get(name), RATE);
}

for (const [buffer, seconds] of [
  ['quick', 10],
  ['deep', 14],
] as const) {
  test(`in the ${buffer} buffer the sleep timer fades the end of the section, and stops before the next`, async ({
    page,
    open,
    recording,
  }) => {
    const book = await toneBook([heading(1, 'one'), phrase('a', { seconds }), heading(1, 'two')]);
    const stall = await controlStalls(page);
    await open(book);
    await press(page, 'Control+Shift+S', 'Enter', 'Space');
    await expect(page).toHaveTitle(/Playing/);
    if (buffer === 'deep') {
      await stall();
      expect(await page.title()).toMatch(/Playing/);
    }
    await expect(page).toHaveTitle(/Paused/, { timeout: 30_000 });
    const sound = await recording.take();
    const level = levelsOf('a', sound, book.tones);
    expect(level(seconds - 0.5)).toBeLessThan(level(0.5) / 3);
    expect(level(seconds - 0.5)).toBeGreaterThan(0.01);
    expect(toneNames(sound, RATE, book.tones)).toEqual(['one', 'a']);
    await press(page, 'Space');
    await expect(page).toHaveTitle(/Finished/);
    expect(toneNames(await recording.take(), RATE, book.tones)).toEqual(['two']);
  });
}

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
  await controlStalls(page);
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
  await playsUpTo(page, 1);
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
  await repeatAfterUnderrun(page, recording, async () => {
    await open(book);
    // The page times the keys, since the test may hear late that one was pressed.
    await page.evaluate(() => {
      globalThis.keyTimes = [];
      addEventListener('keydown', () => globalThis.keyTimes.push(performance.now() / 1000), true);
    });
    await press(page, 'Space');
    for (const isHidden of [true, false, true]) await hide(isHidden);
    await press(page, 'Space');
    await expect(page).toHaveTitle(/Paused/);
    const played = await page.evaluate(() => globalThis.keyTimes[1] - globalThis.keyTimes[0]);
    await recording.lasts(1);
    const before = await heard();
    expect(before.at(-1).start + before.at(-1).seconds - before[0].start).toBeLessThan(played + 0.2);
    await press(page, 'Space');
    await expect(page).toHaveTitle(/Finished/, { timeout: 40_000 });
    const total = lengthOf([...before, ...(await heard())]);
    expect(total).toBeGreaterThan(23.95);
    expect(total).toBeLessThan(24.3);
  });
});

test('a change of volume in the deep buffer does not wait for what that holds, and loses nothing', async ({
  page,
  open,
  recording,
}) => {
  const hide = await hidingOf(page);
  const book = await toneBook([phrase('a', { seconds: 14 })]);
  await repeatAfterUnderrun(page, recording, async () => {
    await open(book);
    await press(page, 'Space');
    await hide(true);
    const deepContexts = () => page.evaluate(() => globalThis.contexts.slice(1).map(({ state }) => state));
    const { length } = await deepContexts();
    await press(page, 'Shift+F8');
    await expect.poll(async () => (await deepContexts())[length - 1]).toBe('closed');
    await expect(page).toHaveTitle(/Finished/, { timeout: 30_000 });
    await recording.lasts(1);
    const sound = await recording.take();
    const runs = toneRuns(sound, RATE, book.tones);
    const level = levelsOf('a', sound, book.tones);
    expect(level(13.5)).toBeLessThan(0.9 * level(0.2));
    const total = runs.reduce((sum, { seconds }) => sum + seconds, 0);
    expect(total).toBeGreaterThan(13.95);
    expect(total).toBeLessThan(14.3);
  });
});
