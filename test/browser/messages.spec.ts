import { renameSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { noise, wav } from '../support/audio-files.ts';
import { heading } from '../support/book-parts.ts';
import { scratchFolder, writeFiles } from '../support/folders.ts';
import { toneBook } from '../support/tone-book.ts';
import { expect, type Open, press, status, statusLines, test } from '../support/window.ts';

const book = await toneBook([heading(1, 'One'), 'a', heading(1, 'Two'), 'b'], { seconds: 30 });
const warnings = (page: Page) => page.locator('.warnings [role=alert]');

/** No message runs out meanwhile, however busy the machine is. */
const holdMessages = (page: Page) =>
  page.addInitScript(() => {
    const { setTimeout: start } = globalThis;
    globalThis.setTimeout = (callback, ms = 0, ...values) => start(callback, ms > 3000 ? 1e6 : ms, ...values);
  });

test('the answers to different keys are all kept, and only a repeated key replaces its own', async ({
  page,
  open,
}) => {
  await holdMessages(page);
  await open(book);
  const answers = [
    ['Control+i', /^One\./],
    ['Control+d', /^Bookmark added/],
    ['F9', /^Speed 1\.05/],
    ['F9', /^Speed 1\.1\b/],
  ] as const;
  for (const [key, answer] of answers) {
    await press(page, key);
    await expect(status(page)).toHaveText(answer);
  }
  const kept = [answers[0][1], answers[1][1], answers[3][1]];
  await expect(statusLines(page)).toContainText(kept);
  await expect(page.locator('.toast')).toHaveText(kept);
  await expect(page.getByRole('status')).not.toContainText('1.05');
});

test('a disk that is slow to save is told of, and the mark is confirmed once it is saved', async ({
  page,
  open,
}) => {
  await open(book);
  const { promise: released, resolve: release } = deferred();
  await page.route(/store\/record/, (route) => released.then(() => route.continue()));
  await press(page, 'Control+d');
  await expect(status(page)).toHaveText('Still saving your change.');
  release();
  await expect(status(page)).toHaveText('Bookmark added.');
});

function deferred() {
  let resolve: () => void;
  const promise = new Promise<void>((settle) => {
    resolve = settle;
  });
  return { promise, resolve };
}

/** Each brings about a fault, and gives the function that ends it. */
const CAUSES: Record<string, [RegExp, (page: Page, open: Open) => Promise<() => unknown>]> = {
  'the store cannot be reached': [
    /tries again/,
    async (page, open) => {
      await open(book);
      await page.route(/store\/record/, (route) => route.abort());
      await press(page, 'Control+d');
      return () => page.unrouteAll({ behavior: 'wait' });
    },
  ],
  'tracks are missing': [
    /2\.wav is missing.*3\.wav is missing/s,
    async (page, open) => {
      const names = ['1.wav', '2.wav', '3.wav'];
      const folder = writeFiles(
        Object.fromEntries(names.map((name, at) => [name, wav([noise(30, 8000, at + 1)], 8000)])),
      );
      const away = scratchFolder();
      const move = (from: string, to: string) => {
        for (const name of names.slice(1)) renameSync(join(from, name), join(to, name));
      };
      await open(folder);
      move(folder, away);
      await press(page, 'Control+6', 'Control+2');
      return () => move(away, folder);
    },
  ],
  'a track was missing when it was read ahead, and is back by the time that is told': [
    /2\.wav is missing/,
    async (page, open) => {
      const folder = writeFiles({
        '1.wav': wav([noise(3, 8000, 1)], 8000),
        '2.wav': wav([noise(30, 8000, 2)], 8000),
        '3.wav': wav([noise(30, 8000, 3)], 8000),
      });
      const [track, away] = [join(folder, '2.wav'), join(scratchFolder(), '2.wav')];
      await open(folder);
      await expect(page.getByRole('slider').first()).toHaveAttribute('max', /^6[23]/);
      renameSync(track, away);
      const readPast = page.waitForRequest(/3\.wav/);
      await press(page, 'Control+2');
      await readPast;
      const { promise: released, resolve: release } = deferred();
      await page.route(/2\.wav/, (route) => released.then(() => route.continue()));
      renameSync(away, track);
      return release;
    },
  ],
  'a worker has stopped': [
    /A part of Bellis stopped/,
    async (page, open) => {
      await open(book);
      const worker = page.workers().find((one) => one.url().includes('player.worker'));
      await worker.evaluate(() => void setTimeout(() => reportError(new Error('killed by the test'))));
      return () => press(page, 'Control+3');
    },
  ],
};

for (const [name, [warning, bringAbout]] of Object.entries(CAUSES)) {
  test(`a warning goes with its cause: ${name}`, async ({ page, open }) => {
    const mend = await bringAbout(page, open);
    await expect(warnings(page)).toContainText(warning);
    await mend();
    await expect(warnings(page)).toHaveText('');
  });
}
