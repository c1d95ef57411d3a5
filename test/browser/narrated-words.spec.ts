import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder, writeFiles } from '../support/folders.ts';
import { STORY, storyBook, storyByParagraph, storyHtml } from '../support/narrated-story.ts';
import { chosenOption, expect, press, reading, status, test, violations } from '../support/window.ts';

const word = (page) => page.evaluate(() => [...(CSS.highlights.get('data-reading-word') ?? [])].join());

async function command(page, menu: string, name: RegExp) {
  await page.getByRole('menuitem', { name: menu, exact: true }).click();
  await page.getByText(name).click();
}

test('the narrator’s word is lit, a search hit and a click go to their word, and it can be turned off', async ({
  page,
  open,
}) => {
  await open(await storyByParagraph());
  await press(page, 'Space');
  await expect
    .poll(() => word(page), { intervals: [30], timeout: 20_000 })
    .toMatch(/^(mended|their|nets|beside|yellow|wandered|slowly)$/);
  await press(page, 'Space', 'Control+F');
  await page.keyboard.type('lighthouse');
  await press(page, 'Enter');
  await expect(chosenOption(page)).toContainText('lighthouse');
  await press(page, 'Enter');
  await expect.poll(() => word(page), { intervals: [30] }).toBe('lighthouse');

  const { x, y } = await page.evaluate(() => {
    const [range, node] = [new Range(), document.querySelector('.book-text p:last-child').firstChild as Text];
    range.setStart(node, node.data.indexOf('quarrelled') + 3);
    return range.getBoundingClientRect().toJSON();
  });
  await page.mouse.click(x, y + 5);
  await expect.poll(() => word(page), { intervals: [30] }).toBe('quarrelled');
  await command(page, 'View', /narrator’s word/);
  await expect.poll(() => word(page)).toBe('');
  await expect(reading(page)).toContainText('quarrelled');
});

test('the check of the narration finds a swapped clip, and plays it with its text', async ({
  page,
  open,
}) => {
  const { parts, audio } = await storyByParagraph();
  await open({ files: storyBook(audio, parts.with(2, { ...parts[8], text: STORY[2] })) });
  await command(page, 'Check', /Check the narration/);
  const finding = page.getByRole('option', { name: /The text is "A yellow dog/ });
  await finding.waitFor({ timeout: 30_000 });
  await page.getByRole('listbox', { name: 'Findings' }).press('End');
  await expect(finding).toBeInViewport({ ratio: 0.9 });
  await finding.dblclick();
  await expect(reading(page)).toHaveText(STORY[2]);
});

test('a recording is added to a text, and the new book opens', async ({ page, open }) => {
  const [{ audio }, documents] = [await storyByParagraph(), scratchFolder()];
  const text = storyHtml(`<p>Printed on recycled paper using vegetable inks.</p><p>${STORY.join(' ')}</p>`);
  await open(join(writeFiles({ 'story.html': text }), 'story.html'), { BELLIS_DOCUMENTS: documents });
  await command(page, 'Book', /Add a recording/);
  expect(await violations(page)).toEqual([]);
  await page.getByLabel('Audio file or folder').fill(writeFiles({ 'a.wav': audio }));
  await press(page, 'Enter');
  await expect(status(page)).toContainText('Bookmarks at places to listen to: 1.', { timeout: 30_000 });
  expect(readdirSync(join(documents, 'Bellis books'))).toEqual(['Story']);
  await expect(page.getByRole('slider', { name: /position/i })).toBeVisible();
  await expect(page.locator('[data-bookmarked]')).toContainText('Printed on recycled paper');
});
