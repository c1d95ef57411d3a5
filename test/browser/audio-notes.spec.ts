import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { readWav, sine, wav } from '../support/audio-files.ts';
import { scratchFolder, writeFiles } from '../support/folders.ts';
import { at, bmk, bookmark, markedBook, marksOf } from '../support/marks.ts';
import { strength } from '../support/tones.ts';
import { test as base, expect, launchBrowser, press, status } from '../support/window.ts';

const book = await markedBook();

const test = base.extend({
  browser: [
    async ({ playwright: _ }, use) => {
      const voice = join(writeFiles({ 'voice.wav': wav([sine(900, 5, 48000)], 48000) }), 'voice.wav');
      const args = [
        '--use-fake-device-for-media-stream',
        '--use-fake-ui-for-media-stream',
        `--use-file-for-fake-audio-capture=${voice}`,
      ];
      const browser = await launchBrowser({ args });
      await use(browser);
      await browser.close();
    },
    { scope: 'worker' },
  ],
});

/** Gives a function that waits until the microphone has given the page's recorder so many seconds of sound. */
async function microphoneOf(page: Page) {
  await page.addInitScript(() => {
    globalThis.MediaRecorder = class extends MediaRecorder {
      constructor(stream, options) {
        super(stream, options);
        const [track] = stream.getAudioTracks();
        this.addEventListener('start', () => {
          const before = track.stats.deliveredFramesDuration;
          globalThis.recordedSeconds = () => (track.stats.deliveredFramesDuration - before) / 1000;
        });
      }
    };
  });
  const recorded = () => page.evaluate(() => globalThis.recordedSeconds?.() ?? 0);
  return (seconds: number) => expect.poll(recorded, { intervals: [100] }).toBeGreaterThan(seconds);
}

test('a note is recorded from the microphone, played back, and exported as WAV', async ({ page, open }) => {
  const folder = writeFiles(book.files);
  const marks = marksOf(folder);
  const record = await microphoneOf(page);
  await open(folder, marks.env);
  await press(page, 'Control+Shift+D');
  await expect(page.getByLabel('Label')).toBeFocused();
  await press(page, 'Tab', 'Tab', 'Enter');
  await expect(status(page)).toHaveText('Recording.');
  await record(1.2);
  await press(page, 'Enter');
  await expect(status(page)).toHaveText('Recorded.');
  const [played] = await Promise.all([page.waitForResponse(/marks\/audio/), press(page, 'Tab', 'Enter')]);
  await page.getByRole('button', { name: 'Save' }).press('Enter');
  await expect(status(page)).toHaveText('Bookmark saved.');

  const out = scratchFolder();
  marks.run('--export', out);
  const exported = readFileSync(
    join(
      out,
      readdirSync(out).find((name) => name.endsWith('.wav')),
    ),
  );
  const { left, rate } = readWav(exported);
  const middle = left.subarray(rate / 2, rate / 2 + 1000);
  expect(exported.equals(await played.body())).toBe(true);
  expect(left.length / rate).toBeGreaterThan(1);
  expect(strength(middle, 900, rate)).toBeGreaterThan(10 * strength(middle, 1500, rate) + 0.02);
});

test('a recording is never dropped unasked, and the microphone stops behind another dialog', async ({
  page,
  open,
}) => {
  const marks = marksOf(writeFiles(book.files));
  const record = await microphoneOf(page);
  await open(book, marks.env);
  await press(page, 'Control+Shift+D');
  await page.getByRole('button', { name: 'Record' }).press('Enter');
  await expect(status(page)).toHaveText('Recording.');
  await record(0.3);
  await press(page, 'Control+s', 'Escape');
  await expect(page.getByRole('button', { name: 'Record again' })).toBeFocused();
  await press(page, 'Escape');
  await page
    .getByRole('dialog', { name: 'Save your note?' })
    .getByRole('button', { name: 'Save' })
    .press('Enter');
  await expect(status(page)).toHaveText('Bookmark saved.');
  expect(marks.list().marks).toMatchObject([{ hasAudio: true }]);
});

test('the reader can change how a G.726 note is decoded', async ({ page, open }) => {
  const folder = writeFiles(book.files);
  const marks = marksOf(folder);
  marks.import(bmk(bookmark(at('s1.smil#a', 0), '<audio src="n.726"/>')), {
    'n.726': Buffer.alloc(4000, 0x5a),
  });
  await open(folder, marks.env);
  await press(page, 'Control+b');
  await expect(page.getByRole('dialog')).toContainText('Has an audio note');
  await press(page, 'F2');
  await page.getByLabel('Rate').selectOption('16 kbit/s');
  await page.getByRole('button', { name: 'Save' }).press('Enter');
  await expect(status(page)).toHaveText('Bookmark saved.');
  const [played] = await Promise.all([
    page.waitForResponse(/marks\/audio/),
    page.getByRole('button', { name: 'Hear the note' }).press('Enter'),
  ]);
  expect(readWav(await played.body()).left).toHaveLength(16_000);
});

test('the sound device stays open for all of a long note', async ({ page, open }) => {
  const folder = writeFiles(book.files);
  const marks = marksOf(folder);
  marks.import(bmk(bookmark(at('s1.smil#a', 0), '<audio src="n.wav"/>')), {
    'n.wav': wav([sine(900, 70, 8000)], 8000),
  });
  await page.clock.install();
  await open(folder, marks.env);
  await press(page, 'Control+b');
  await Promise.all([
    page.waitForResponse(/marks\/audio/),
    page.getByRole('button', { name: 'Hear the note' }).press('Enter'),
  ]);
  await page.evaluate(() => {
    const { ctx: context } = globalThis.Howler;
    const suspend = context.suspend.bind(context);
    context.suspend = () => {
      globalThis.suspending = suspend();
      return globalThis.suspending;
    };
  });
  const state = () => page.evaluate(() => globalThis.Howler.ctx.state);
  await expect.poll(state).toBe('running');
  const stateAfterAMinute = async () => {
    await page.clock.runFor(60_000);
    await page.evaluate(() => globalThis.suspending);
    return state();
  };
  expect(await stateAfterAMinute()).toBe('running');
  await press(page, 'Escape');
  await expect(page.getByRole('dialog')).toHaveCount(0);
  expect(await stateAfterAMinute()).toBe('suspended');
});
