import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { exportWav } from '../support/command-line.ts';
import { colourBehindPhrase } from '../support/display.ts';
import { HAS_SHARED, NO_SHARED, SHARED, scratchFolder, sharedBook } from '../support/folders.ts';
import { pageIdle } from '../support/page-idle.ts';
import { chosenOption, expect, press, reading, status, test } from '../support/window.ts';

// DAISY's and W3C's tests of reading systems, on their own books. docs/reading-tests.md lists the results.

test.skip(!HAS_SHARED, NO_SHARED);

const testBook = (name: string) => join(SHARED, 'reading-tests', name);
const litWord = (page: Page) => page.evaluate(() => [...(CSS.highlights.get('word') ?? [])].join());

/** Goes to the last place that has the words, and pauses there. */
async function goTo(page: Page, words: string) {
  await press(page, 'Control+f');
  await page.getByLabel('Words to find').fill(words);
  await press(page, 'Enter');
  await expect(page.locator('dialog [role=listbox]')).toBeFocused();
  await press(page, 'End', 'Enter');
  await expect(page).toHaveTitle(/Playing/);
  await pageIdle(page);
  await press(page, 'Control+2');
  await expect(page).toHaveTitle(/Paused/);
  // The pause moves the focus to the phrase.
  await pageIdle(page);
}

async function says(page: Page, key: string, words: string | RegExp) {
  await press(page, key);
  await expect(status(page)).toHaveText(words);
}

test('nav-005 to nav-510, and anno-010 to anno-310', async ({ page, open }) => {
  await open(testBook('daisy-0301'));
  await expect(page.locator('[role=treeitem][aria-level="1"]').first()).toBeVisible();
  await page.getByRole('treeitem', { name: /^Supplemental Content/ }).click();
  await expect(reading(page)).toContainText(/Supplement/i);
  await press(page, 'Control+g');
  await page.keyboard.type('5\n');
  await says(page, 'Control+i', /Page 5\b/);
  await press(page, 'Control+f');
  await page.keyboard.type('Taj Mahal\n');
  await expect(page.getByRole('listbox', { name: '2 results' })).toBeFocused();
  await press(page, 'ArrowDown', 'Enter');
  await expect(reading(page)).toContainText('Taj Mahal');
  await press(page, 'Control+2', 'Control+Shift+D');
  await page.getByRole('dialog').getByRole('textbox', { name: 'Note' }).fill('A tomb');
  await page.getByRole('button', { name: 'Save' }).press('Enter');
  await press(page, 'Shift+F4', 'Control+b');
  await expect(page.getByRole('dialog')).toContainText('A tomb');
  await press(page, 'Enter');
  await expect(reading(page)).toContainText('Taj Mahal');
});

test('reading-310, 910 and 1010: a description is read by word and by character', async ({ page, open }) => {
  await open(testBook('daisy-0302'));
  await goTo(page, 'Ensure that the alternate text');
  await press(page, 'Control+1');
  await expect(page.locator('[data-reading] img, img[data-reading]')).toBeVisible();
  for (const word of ['Moby', 'Dick', 'with']) await says(page, 'F2', word);
  await says(page, 'Control+F2', 'i');
  await says(page, 'Control+u', 'w, i, t, h');
  await says(page, 'Shift+F2', 'Dick');
});

test('reading-420 and 710: a note and a link to another chapter are reached, and left by Back', async ({
  page,
  open,
}) => {
  await open(testBook('daisy-0302'));
  await goTo(page, 'Sample Footnote testing');
  await page.locator('#backlink-target').press('Enter');
  await expect(page.locator('#ft2f :focus')).toBeVisible();
  await press(page, 'Alt+ArrowLeft');
  await expect(reading(page)).toContainText(/Chief Joseph|1/);
  await page.locator('#reading-710').getByRole('link', { name: 'this link' }).press('Enter');
  await expect(page.locator('#reading-710')).toHaveCount(0);
  await expect(page.locator('[data-cursor]:focus')).toBeVisible();
  await press(page, 'Alt+ArrowLeft');
  await expect(reading(page)).toContainText('this link');
  await expect(page).toHaveTitle(/Paused/);
});

test('reading-610 and 1310: a table is walked, and a passage is selected and copied', async ({
  page,
  open,
  context,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await open(testBook('daisy-0302'));
  await goTo(page, 'Begin Consider');
  await page.getByRole('cell', { name: 'Los Angeles' }).click();
  await expect(page).toHaveTitle(/Playing/);
  await press(page, 'Control+2', 'Control+r');
  await expect(page.locator('tr:has([data-reading])')).toContainText('Chicago');
  await goTo(page, 'Begin Consider');
  await press(page, 'Shift+ArrowRight', 'Control+Shift+ArrowRight', 'Shift+ArrowDown', 'Shift+End');
  const selected = await page.evaluate(() => String(getSelection()));
  expect(selected.length).toBeGreaterThan(30);
  await press(page, 'ControlOrMeta+c');
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(selected);
});

test('visual-010, 550 and 710: text and formulas grow together, and a drawing is enlarged', async ({
  page,
  open,
}) => {
  await open(testBook('daisy-0303'));
  await goTo(page, 'Check if this SVG format image');
  const sizes = () =>
    page.evaluate(() =>
      ['h2', 'p', 'math'].map((tag) =>
        Number.parseFloat(getComputedStyle(document.querySelector(`.book-text ${tag}`)).fontSize),
      ),
    );
  // The first step also sets aside the sizes that the book asks for.
  await says(page, 'Control+=', /Text size/);
  const [before, said] = [await sizes(), await status(page).innerText()];
  await press(page, 'Control+=');
  await expect(status(page)).not.toHaveText(said);
  const growth = (await sizes()).map((size, index) => (size / before[index]).toFixed(2));
  expect(new Set(growth).size).toBe(1);
  expect(Number(growth[0])).toBeGreaterThan(1);
  // A move that is answered while a dialog is open is announced in it.
  await pageIdle(page);
  await press(page, 'Control+3');
  await pageIdle(page);
  await press(page, 'Control+p');
  await expect(page.getByRole('dialog').getByRole('img', { name: /flower/ })).toBeVisible();
  await says(page, '+', '150%');
});

test('ReadAloud-010, 110, 210, 410 and 610: the voice reads on, lights its word and resumes there', async ({
  page,
  open,
}) => {
  await open(testBook('daisy-0304'));
  await goTo(page, 'Focus on the beginning of a paragraph');
  await press(page, 'F9', 'F9', 'Control+2');
  await expect.poll(() => litWord(page), { intervals: [20] }).toMatch(/paragraph|sentence|initiate/);
  await press(page, 'Control+2');
  await expect(page).toHaveTitle(/Paused/);
  await expect(reading(page)).toContainText('Focus on the beginning');
  await press(page, 'Control+2');
  await expect(reading(page)).toContainText('Indicate Pass or Fail');
  await expect(reading(page)).toBeInViewport();
});

test('MOA-BASIC and MOA-NAV: the narration is moved by phrase, section and page, and is resumed', async ({
  page,
  open,
}) => {
  const env = { BELLIS_DATA_DIR: scratchFolder() };
  await open(sharedBook('epub-a11y-0320'), env);
  await press(page, 'Control+g');
  await page.keyboard.type('3\n');
  await says(page, 'Control+i', /Page 3\b/);
  await press(page, 'Control+7');
  await says(page, 'Control+i', /Page 2\b/);
  await press(page, 'Control+6');
  await expect(page.locator('h2:has([data-reading])')).toContainText('MOA-NAV-040');
  await press(page, 'Control+3');
  await expect(reading(page)).toContainText('MOA-NAV-040');
  await says(page, 'Control+d', 'Bookmark added.');
  await press(page, 'Control+Shift+O');
  await expect(page.locator('main [role=option]')).toBeVisible();
  await open(sharedBook('epub-a11y-0320'), env);
  await expect(reading(page)).toContainText('MOA-NAV-040');
  await press(page, 'Control+b');
  await expect(chosenOption(page)).toContainText('MOA-NAV-040');
});

test('mol-css: the book’s own class colours the phrase', async ({ page, open }) => {
  await open(testBook('mol-css'));
  await press(page, 'F4');
  await expect.poll(() => colourBehindPhrase(page)).toBe('rgb(13, 146, 95)');
});

test('mol-timing-synchronization_svg-fxl: the drawing is shown, and its words follow the narrator', async ({
  page,
  open,
}) => {
  await open(testBook('mol-svg-fxl'));
  await goTo(page, 'Call me Ishmael');
  await expect(page.locator('img.drawing')).toHaveJSProperty('complete', true);
  await expect(reading(page)).toContainText('Call me Ishmael');
  await press(page, 'Control+3');
  await expect(reading(page)).not.toContainText('Call me Ishmael');
});

test.describe('reading-210 and ReadAloud-310: the order of the source is the order of reading', () => {
  for (const name of ['daisy-0302', 'daisy-0304'])
    test(name, async ({ page, open }) => {
      await open(testBook(name));
      await goTo(page, 'Siblings Day');
      await press(page, 'Control+3');
      await expect(reading(page)).toContainText('Paragraph 2');
    });
});

test('mol-audio-exceeding-clipend and mol-audio-no-clipend: the clip plays to the end of its file', () => {
  // The first file lasts 88 s, and its first clip starts at 29.268 s. One book has 18.5 s more in a second file.
  const lengths = { 'epub-mol-no-clipend': 88 - 29.268, 'epub-mol-exceeding-clipend': 88 - 29.268 + 18.5 };
  for (const [name, seconds] of Object.entries(lengths)) {
    const { left, rate } = exportWav(sharedBook(name), '--from', 'mo/mobydick.smil#first');
    expect(left.length / rate).toBeCloseTo(seconds, 1);
  }
});

test('mol-navigation: the narration goes on in the chapter that is chosen', async ({ page, open }) => {
  await open(sharedBook('epub-mol-navigation'));
  await press(page, 'Space');
  await page.getByRole('treeitem').last().click();
  await expect(reading(page)).toContainText('Chapter 2');
  await expect(page).toHaveTitle(/Playing/);
});

test('mol-tts_multi: the synthetic voice reads each fragment', async ({ page, open }) => {
  await open(sharedBook('epub-mol-tts-multi'));
  await goTo(page, 'Call me Ishmael');
  await press(page, 'Control+3', 'Control+2');
  await expect(reading(page)).not.toContainText('Call me Ishmael');
  await expect.poll(() => litWord(page)).not.toBe('');
});

test('a book of many small files is one text, and a heading with no audio is lit', async ({ page, open }) => {
  await open(sharedBook('d202-gongitsune-ja'));
  await press(page, 'ArrowDown', 'ArrowDown');
  await expect(reading(page)).toHaveText('1-2');
  await expect(reading(page)).toBeInViewport();
  await expect(page.locator('.book-text h2', { hasText: '1-9' })).toBeAttached();
});
