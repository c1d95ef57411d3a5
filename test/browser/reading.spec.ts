import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { noise, wav } from '../support/audio-files.ts';
import { heading, note, noteref, page as pageNumber, phrase } from '../support/book-parts.ts';
import { scratchFolder, writeFiles } from '../support/folders.ts';
import { marksOf } from '../support/marks.ts';
import { bookOnThreeDiscs, discWithTwoBooks } from '../support/media-units.ts';
import { toneBook } from '../support/tone-book.ts';
import { chosenOption, cursorPlaced, expect, press, reading, status, test } from '../support/window.ts';

const book = await toneBook(
  [
    heading(1, 'One'),
    pageNumber('xiv'),
    noteref('ref', 'n'),
    heading(2, 'Two'),
    phrase('web', { words: '<a href="https://example.org/">site</a>' }),
    pageNumber('A-3'),
    note('n', phrase('footnote', { seconds: 0.5 })),
    heading(1, 'Three'),
  ],
  { seconds: 60, off: ['pagenum', 'note'] },
);

test('the unit is chosen by key, and the arrows and buttons follow it', async ({ page, open }) => {
  await open(book);
  await press(page, 'Control+5');
  await expect(status(page)).toHaveText('Heading level 1');
  await expect(page.getByRole('button', { name: 'Next heading level 1' })).toBeVisible();
  await press(page, 'ArrowDown');
  await expect(page.locator('main :focus')).toHaveText('Three');
  await press(page, 'Control+Shift+5', 'Control+Shift+5');
  await expect(status(page)).toHaveText('30 minutes');
});

test('go to a page or a time, ask where that is, and go back', async ({ page, open }) => {
  await open(book);
  await press(page, 'Control+g', '9', 'Enter');
  await expect(page.getByRole('dialog').getByRole('alert')).toHaveText('This book has no page 9.');
  await press(page, 'a', '-', '3', 'Enter');
  await expect(reading(page)).toHaveId('page-A-3');
  await press(page, 'Control+i');
  await expect(status(page)).toHaveText('One. Two. Page A-3. 5 minutes read, 2 minutes left.');
  await press(page, 'Control+Shift+G', '3', 'Enter');
  await expect(reading(page)).toHaveId('Two');
  await press(page, 'Alt+ArrowLeft');
  await expect(reading(page)).toHaveId('page-A-3');
});

test('the lists open at the current place', async ({ page, open }) => {
  await open(book);
  await press(page, 'ArrowDown');
  await expect(reading(page)).toHaveId('Two');
  await press(page, 'Control+Shift+L');
  await expect(page.getByRole('listbox').getByRole('option', { selected: true })).toContainText('Two');
  await press(page, 'Space', 'ArrowDown', 'Enter');
  await expect(reading(page)).toHaveId('Three');
});

test('switches and speed are remembered for each book, and settings for all', async ({ page, open }) => {
  const { env, list } = marksOf(writeFiles(book.files));
  const pages = page.getByRole('checkbox', { name: 'Page numbers' });
  await open(book, env);
  await press(page, 'f', 'Control+,', 'Space', 'Escape', 'Control+k');
  await pages.press('Space');
  await press(page, 'Escape', 'ArrowRight');
  await expect(reading(page)).toHaveId('page-xiv');
  // Changes are saved in their order, and the place was the last.
  await expect.poll(() => list().lastMark?.ref).toMatch(/#page-xiv$/);

  await open(book, env);
  await expect(page.locator('.speed')).toContainText('1.05×');
  await press(page, 'F10', 'ArrowRight', 'ArrowDown');
  await expect(page.getByRole('menuitemcheckbox', { checked: true })).toHaveText([
    /pitch/,
    /Page numbers/,
    /Note references/,
  ]);

  await open(await toneBook([pageNumber('1'), 'a'], { uid: 'other', off: ['pagenum'] }), env);
  await press(page, 'Control+k');
  await expect(pages).not.toBeChecked();
});

test('a note reference in the text reads its note and comes back', async ({ page, open }) => {
  await open(book);
  await cursorPlaced(page);
  await page.locator('#ref').press('Enter');
  await expect(reading(page)).toHaveId('footnote');
  await expect(page).toHaveTitle(/Paused/);
  await press(page, 'Space');
  await expect(reading(page)).toHaveId('Two');
  await press(page, 'Alt+ArrowLeft');
  await expect(reading(page)).toHaveId('ref');
});

test('an external link opens only after a confirmation', async ({ page, open }) => {
  await page.addInitScript(() =>
    Object.assign(window, { opened: [], open: (url) => window.opened.push(url) }),
  );
  await open(book);
  const opened = () => page.evaluate(() => window.opened);
  await page.getByRole('link', { name: 'site' }).click();
  await expect(page.getByRole('button', { name: 'Cancel' })).toBeFocused();
  expect(await opened()).toEqual([]);
  await press(page, 'Tab', 'Enter');
  expect(await opened()).toEqual(['https://example.org/']);
});

test('a missing disc is asked for, and the reading goes on when it appears', async ({ page, open }) => {
  const { discs } = await bookOnThreeDiscs(20);
  const drives = scratchFolder();
  await open(writeFiles(discs[0], join(drives, 'one')));
  await press(page, 'ArrowDown');
  await expect(page.locator('.waiting')).toContainText('Insert disc two.');
  writeFiles(discs[1], join(drives, 'two'));
  await expect(reading(page)).toHaveId('two');
  await press(page, 'ArrowDown');
  await expect(page.locator('.waiting')).toContainText('Please insert disc 3 of 3.');
});

test('a disc with several books offers a choice', async ({ page, open }) => {
  await open({ files: await discWithTwoBooks() });
  await expect(page.getByRole('dialog').getByRole('option')).toHaveText(['All about Dogs', 'All about Cats']);
  const [title] = await Promise.all([page.waitForResponse(/api\/label/), press(page, 'ArrowDown', 'Space')]);
  expect(await title.body()).toHaveLength(44 + 2 * Math.round(0.5 * 11025));
  await press(page, 'Enter');
  await expect(page).toHaveTitle(/Cats/);
});

test('text is selected by keyboard, a note is reached without the voice, and Back returns to its link', async ({
  page,
  open,
}) => {
  const body =
    '<p>First words here.</p><p id="b">Horses<a role="doc-noteref" href="#n">1</a></p><p>More.</p><aside role="doc-footnote"><p id="n">A note.</p></aside>';
  await open(join(writeFiles({ 'a.html': `<html lang="en"><body>${body}</body></html>` }), 'a.html'));
  await expect(page.locator('.remaining')).toContainText('0:03');
  await cursorPlaced(page);
  await press(page, 'Shift+ArrowRight', 'Shift+ArrowRight', 'Shift+ArrowRight');
  expect(await page.evaluate(() => String(getSelection()))).toBe('Fir');
  await page.locator('.book-text a').press('Enter');
  await expect(reading(page)).toHaveText('A note.');
  await expect(page.getByRole('button', { name: 'Play', exact: true })).toBeVisible();
  await press(page, 'Alt+ArrowLeft');
  await expect(reading(page)).toHaveText('Horses1');
});

test('the warning about a missing audio file goes once that file is heard again', async ({ page, open }) => {
  const folder = writeFiles({
    '1.wav': wav([noise(30, 8000, 1)], 8000),
    '2.wav': wav([noise(30, 8000, 2)], 8000),
    '3.wav': wav([noise(30, 8000, 3)], 8000),
  });
  await open(folder);
  renameSync(join(folder, '2.wav'), join(folder, 'away'));
  await press(page, 'Control+6', 'Control+2');
  await expect(page.getByRole('alert')).toContainText('2.wav is missing');
  await press(page, 'Control+2');
  await expect(page).toHaveTitle(/Paused/);
  await expect(page.getByRole('alert')).toContainText('2.wav is missing');
  renameSync(join(folder, 'away'), join(folder, '2.wav'));
  await press(page, 'Control+Home', 'Control+6', 'Control+2');
  await expect(page.getByRole('alert')).toHaveText('');
});

test('a text with no full stops is read from the time, the word or the search hit that is asked for', async ({
  page,
  open,
}) => {
  const words = Array.from({ length: 2000 }, (_, at) => `w${1000 + at}`).join(' ');
  await open(join(writeFiles({ 'long.txt': words }), 'long.txt'));
  const litWord = () => page.evaluate(() => [...(CSS.highlights.get('word') ?? [])].join());
  const isLit = (pattern: RegExp) => expect.poll(litWord).toMatch(pattern);
  await press(page, 'Control+Shift+G');
  await page.keyboard.type('50%\n');
  await expect(page.locator('.elapsed')).toHaveText(/ 5:5\d$/);
  await press(page, 'Control+f');
  await page.keyboard.type('w2500\n');
  await expect(chosenOption(page)).toHaveText(/w2500/);
  await press(page, 'Enter');
  await isLit(/^w25\d\d$/);
  const { x, y } = await page.locator('.scroller').boundingBox();
  await press(page, 'Control+2', 'Control+Home', 'F3');
  await isLit(/^w2500$/);
  await page.mouse.click(x + 400, y + 40);
  await expect(page).toHaveTitle(/Playing/);
  await isLit(/^w24\d\d$/);
});
