import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder, writeFiles } from '../support/folders.ts';
import { longBook, shortAndLongBook } from '../support/long-jobs.ts';
import { soundDaisy3 } from '../support/sound-books.ts';
import { chosenOption, expect, press, status, test, violations } from '../support/window.ts';

async function command(page, menu: string, name: string) {
  await page.getByRole('menuitem', { name: menu, exact: true }).click();
  await page.getByRole('menuitem', { name }).click();
}

async function checkFolder(page, folder: string) {
  await command(page, 'Check', 'Check a folder of books');
  await expect(chosenOption(page)).toBeVisible();
  await page.getByLabel('Folder', { exact: true }).fill(folder);
  await page.getByRole('button', { name: 'Check this folder' }).click();
}

test('jobs run side by side, outlive a reload, and are followed and cancelled from their list', async ({
  page,
  open,
}) => {
  const documents = scratchFolder();
  await open(longBook(), { BELLIS_DOCUMENTS: documents });
  await press(page, 'Control+Shift+J');
  await expect(chosenOption(page)).toHaveText('No job has been started.');
  await press(page, 'Escape');
  await checkFolder(page, shortAndLongBook().folder);
  await expect(status(page)).toHaveText(
    /^Checking the folder t-\w+\. The list of jobs says how far it is\.$/,
  );
  await press(page, 'Control+Shift+X');
  await expect(page.getByRole('button', { name: '2 jobs under way', exact: true })).toBeVisible();

  await page.reload();
  await page.getByRole('button', { name: '2 jobs under way', exact: true }).click();
  await expect(page.locator('dialog .option-label')).toHaveText(['Checking Long', /^Checking the folder/]);
  expect(await violations(page)).toEqual([]);
  await press(page, 'Delete');
  await expect(status(page)).toHaveText('Checking Long: cancelled.');
  await expect(chosenOption(page)).toContainText('Cancelled');
  await press(page, 'ArrowDown');
  await expect(chosenOption(page).locator('.job-gauge')).toHaveText(/^[5-9]\d%/, { timeout: 60_000 });
  await press(page, 'Space');
  await expect(status(page)).toHaveText(/^Checking the folder t-\w+: \d+%/);
  await press(page, 'Escape');
  await command(page, 'Check', 'Cancel the check');
  await expect(status(page)).toContainText('cancelled. The result is partial. Books checked: 1 of 2.');
  expect(readdirSync(documents)).toEqual([
    expect.stringMatching(/partial\.csv$/),
    expect.stringMatching(/partial\.html$/),
  ]);
  await press(page, 'Control+Shift+J', 'End', 'Enter');
  await expect(chosenOption(page)).toContainText('Sound');
});

test('a mistyped folder is told of in its dialog, and starts no job', async ({ page, open }) => {
  await open({ files: soundDaisy3() });
  await checkFolder(page, join(scratchFolder(), 'boks'));
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText('there is no such file or folder');
  await press(page, 'Escape', 'Control+Shift+J');
  await expect(chosenOption(page)).toHaveText('No job has been started.');
});

test('a copy is shown to be done while the narrator still reads', async ({ page, open }) => {
  await open(writeFiles(soundDaisy3()));
  await press(page, 'Control+2');
  await expect(page).toHaveTitle(/Playing/);
  await press(page, 'Shift+F5');
  await expect(page.locator('.toast', { hasText: '1 book copied to' })).toBeVisible();
  await expect(page).toHaveTitle(/Playing/);
});

test('the narration is given its deep buffer before a check starts', async ({ page, open, context }) => {
  await open(longBook());
  await page.evaluate(() => {
    globalThis.latencies = [];
    globalThis.AudioContext = class extends AudioContext {
      constructor(options) {
        super(options);
        globalThis.latencies.push(options.latencyHint);
      }
    };
  });
  let latenciesAtStart: unknown[];
  await context.route('**/jobs/start', async (route) => {
    latenciesAtStart = await page.evaluate(() => globalThis.latencies);
    await route.continue();
  });
  await press(page, 'Control+2');
  await expect(page).toHaveTitle(/Playing/);
  await press(page, 'Control+Shift+X');
  await expect.poll(() => latenciesAtStart).toContain(0.2);
});
