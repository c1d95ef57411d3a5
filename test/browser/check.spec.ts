import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bellis } from '../support/command-line.ts';
import { scratchFolder, writeFiles } from '../support/folders.ts';
import { changed, quiet, recording, soundDaisy3 } from '../support/sound-books.ts';
import { expect, press, reading, status, statusLines, test, violations } from '../support/window.ts';
import { under } from '../support/zip.ts';

const files = changed(
  changed(soundDaisy3(), 's2.smil', 'clipBegin="6s"', 'clipBegin="5.9s"'),
  's1.smil',
  '"sound"',
  '"other"',
);

test('a librarian checks a book, filters the findings, and hears one', async ({ page, open }) => {
  await open({ files });
  await press(page, 'Control+Shift+X');
  await expect(status(page)).toHaveText('Errors: 1. Warnings: 1. Notes: 0.');
  const findings = page.getByRole('listbox', { name: 'Findings' });
  await expect(findings).toBeFocused();
  await press(page, 'ArrowDown', 'Enter');
  await expect(reading(page)).toHaveAttribute('id', /f$/);
  await expect(page.getByRole('figure', { name: 'Waveform' })).toContainText(
    'Clip boundaries: 0:04.00, 0:05.90, 0:06.00, 0:08.00',
  );
  await press(page, 'Control+2');
  expect(await violations(page)).toEqual([]);
  await press(page, 'Shift+Tab');
  await page.keyboard.type('identifier');
  await expect(findings.getByRole('option')).toHaveText([/The identifier here is "other"/]);
});

test('the pane gives the verdict and the place of a finding, and forgets a filter whose rule has gone', async ({
  page,
  open,
}) => {
  const book = writeFiles({ ...files, 'a2.wav': recording([quiet(12)]) });
  await open(book);
  await press(page, 'Control+Shift+X');
  const pane = page.getByRole('complementary', { name: 'Check' });
  await expect(pane).toContainText('Send back. Silence where the book has speech: 12 seconds.');
  await expect(statusLines(page).filter({ hasText: 'Send back. Silence' })).toHaveCount(1);
  await pane.getByLabel('Show').selectOption('audio-silent (1)');
  const findings = page.getByRole('listbox', { name: 'Findings' }).getByRole('option');
  await expect(findings).toHaveText([/a2.wav is silent.*Two · page 1 · 12 seconds/s]);
  expect(await violations(page)).toEqual([]);

  writeFileSync(join(book, 'a2.wav'), files['a2.wav']);
  await page.getByRole('menuitem', { name: 'Check', exact: true }).click();
  await page.getByText('Check again').click();
  await expect(pane).toContainText('Mend. Errors that may trouble a reader or another player: 1.');
  await expect(findings).toHaveCount(2);
});

test('the inspector shows the phrase and the metadata', async ({ page, open }) => {
  await open({ files });
  await press(page, 'Control+3', 'Control+F12');
  const dialog = page.getByRole('dialog', { name: 'Inspector' });
  for (const fact of [
    's1.smil#page1',
    'a1.wav, 0:02.00 – 0:04.00',
    'customTest="pagenum"',
    'dc:Publisher: Tests',
  ])
    await expect(dialog).toContainText(fact);
  expect(await violations(page)).toEqual([]);
});

test('a flag goes into the report of the window, and into that of the command', async ({ page, open }) => {
  const [book, env, report] = [
    writeFiles(files),
    { BELLIS_DATA_DIR: scratchFolder() },
    join(scratchFolder(), 'report.html'),
  ];
  await open(book, env);
  await press(page, 'Control+Shift+Z');
  await expect(page.locator('dialog :focus')).toBeVisible();
  await page.keyboard.type('A <b>cough</b>');
  await press(page, 'Enter');
  await expect(page.getByRole('dialog')).toHaveCount(0);
  await press(page, 'Control+Shift+X');
  await expect(status(page)).toHaveText('Errors: 1. Warnings: 1. Notes: 1.');
  await page.getByRole('button', { name: 'Save the report' }).press('Enter');
  await page.locator('dialog input:focus').fill(report);
  await press(page, 'Enter');
  await expect(status(page)).toContainText('The report is in');
  expect(readFileSync(report, 'utf8')).toContain('A &lt;b&gt;cough');
  expect(bellis(['check', book], env).stdout).toContain('A <b>cough</b>');
  await page.goto(`file://${report}`);
  expect(await violations(page)).toEqual([]);
});

test('a folder of books is checked from the window, and the worst is listed first', async ({
  page,
  open,
}) => {
  const [{ 'a2.wav': _, ...half }, documents] = [soundDaisy3(), scratchFolder()];
  await open(undefined, { BELLIS_DOCUMENTS: documents });
  await page.getByRole('menuitem', { name: 'Check', exact: true }).click();
  await page.getByText('Check a folder of books…').click();
  await page
    .getByLabel('Folder', { exact: true })
    .fill(writeFiles({ ...under('a', soundDaisy3()), ...under('b', half) }));
  await press(page, 'Enter');
  await expect(page.locator('dialog [role=option]')).toHaveText([
    /Send back.*a2.wav is not in the book.*Missing: 12 seconds/s,
    /Lend.*Plays/s,
  ]);
  expect(readdirSync(documents).map((name) => name.split('.')[1])).toEqual(['csv', 'html']);
  await press(page, 'Enter');
  await expect(page).toHaveTitle(/Sound/);
});
