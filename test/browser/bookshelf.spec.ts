import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { heading, phrase } from '../support/book-parts.ts';
import { ROOT, scratchFolder, writeFiles } from '../support/folders.ts';
import { marksOf } from '../support/marks.ts';
import { toneBook } from '../support/tone-book.ts';
import { chosenOption, drop, expect, press, reading, status, test, violations } from '../support/window.ts';

async function library() {
  const root = scratchFolder();
  const extraFiles = { 'cover.png': readFileSync(join(ROOT, 'assets', 'icon.png')) };
  for (const [folder, title] of [
    ['a', 'Émile'],
    ['more/b', 'Birds'],
  ]) {
    const { files } = await toneBook([heading(1, 'one'), heading(1, 'two')], {
      title,
      uid: title,
      seconds: 30,
      extraFiles,
    });
    files['book.ncx'] = String(files['book.ncx']).replace(
      '</text></docTitle>',
      '</text><audio src="a1.wav" clipBegin="1s" clipEnd="2s"/></docTitle>',
    );
    writeFiles(files, join(root, folder));
  }
  return writeFiles({ 'ruined/book.opf': '' }, root);
}

test('the start screen lists a book with its author, progress and cover, and one key resumes it', async ({
  page,
  open,
}) => {
  const env = { BELLIS_DATA_DIR: scratchFolder() };
  await open(join(await library(), 'a'), env);
  await press(page, 'ArrowDown', 'Control+Shift+O');
  await expect(page.getByRole('listbox')).toBeFocused();
  await open(undefined, env);
  await expect(page.getByRole('option')).toHaveText([/Émile\s+Tone generator\s+50% read/]);
  await expect(page.getByRole('option').locator('img')).toHaveJSProperty('naturalWidth', 512);
  expect(await violations(page)).toEqual([]);
  const [title] = await Promise.all([page.waitForResponse(/api\/label/), press(page, 'Space')]);
  expect(await title.body()).toHaveLength(44 + 2 * 11025);
  await press(page, 'F5');
  await expect(reading(page)).toHaveId('two');
  await expect(page.locator('.whereabouts-heading')).toHaveText('two');
  await expect(page.getByRole('button', { name: 'Pause' })).toBeVisible();
});

test('a folder of books is added and searched, and removing one touches neither it nor its marks', async ({
  page,
  open,
}) => {
  const root = await library();
  const marks = marksOf(join(root, 'a'));
  await open(join(root, 'a'), marks.env);
  await press(page, 'Control+d');
  await expect(status(page)).toHaveText('Bookmark added.');
  await press(page, 'F10', 'ArrowDown', 'a', 'Enter');
  await expect(chosenOption(page)).toContainText('Recent folder');
  await press(page, 'Tab', 'Tab', 'Enter');
  await expect(status(page)).toHaveText('1 book added to the bookshelf. Already there: 1.');
  await expect(page.getByRole('alert')).toContainText('book.opf is damaged');
  await page.getByRole('searchbox').fill('emi tone');
  await expect(page.locator('.option-label')).toHaveText(['Émile']);
  await page.getByRole('listbox').press('Delete');
  await expect(page.locator('.option-label')).toHaveText(['No book matches.']);
  expect([existsSync(join(root, 'a', 'book.opf')), marks.list().marks.length]).toEqual([true, 1]);
});

test('a folder that is dropped on the window opens', async ({ page, open }) => {
  await open();
  await drop(page, join(await library(), 'more', 'b'));
  await expect(page).toHaveTitle(/Birds/);
  await expect(reading(page)).toHaveId('one');
});

/** Leaves a book on the shelf at its second heading, and gives its folder. */
async function shelved(page, open, files) {
  const [env, folder] = [{ BELLIS_DATA_DIR: scratchFolder() }, writeFiles(files)];
  await open(folder, env);
  await press(page, 'ArrowDown', 'Control+Shift+O');
  await expect(page.getByRole('listbox')).toBeFocused();
  await open(undefined, env);
  return folder;
}

for (const [what, options] of [
  ['another identifier', { uid: 'other' }],
  ['the same identifier and other headings', {}],
] as const) {
  test(`a book with ${what}, found in place of the last one, plays from its own start`, async ({
    page,
    open,
  }) => {
    const folder = await shelved(
      page,
      open,
      (await toneBook([heading(1, 'one'), heading(1, 'two')], { seconds: 30 })).files,
    );
    const parts = [heading(1, 'x'), phrase('two'), heading(1, 'y')];
    writeFiles((await toneBook(parts, { seconds: 30, ...options })).files, folder);
    await press(page, 'F5');
    await expect(page).toHaveTitle(/Playing/);
    await expect(reading(page)).toHaveId('x');
    await press(page, 'Control+Shift+O');
    await expect(page.getByRole('option')).toHaveCount(2);
  });
}
