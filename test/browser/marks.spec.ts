import { readdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { playsUpTo } from '../support/elapsed.ts';
import { scratchFolder, writeFiles } from '../support/folders.ts';
import { at, bmk, bookmark, markedBook, marksOf } from '../support/marks.ts';
import { expect, press, reading, status, test } from '../support/window.ts';

const book = await markedBook({ seconds: 30 });

function setUp(files = {}) {
  const folder = writeFiles({ ...book.files, ...files });
  return { folder, ...marksOf(folder) };
}

test('the place is saved while playing and on pause, and is found after the book has moved', async ({
  page,
  open,
}) => {
  const { folder, env, list } = setUp();
  await open(folder, env);
  await press(page, 'ArrowDown', 'Space');
  await expect.poll(() => list().lastMark?.timeOffset).toBeGreaterThan(3);
  await press(page, 'Space', 'ArrowRight');
  await expect.poll(() => list().lastMark).toMatchObject({ ref: 's2.smil#c', timeOffset: 0 });
  renameSync(folder, `${folder} moved`);
  await open(`${folder} moved`, env);
  await expect(reading(page)).toHaveId('c');
  await expect(page.getByRole('button', { name: 'Play', exact: true })).toBeVisible();
});

test('the place is saved when the page closes', async ({ page, open }) => {
  const { folder, env, list } = setUp();
  await open(folder, env);
  await press(page, 'Space');
  await playsUpTo(page, 2);
  await page.goto('about:blank');
  await expect.poll(() => list().lastMark?.timeOffset).toBeGreaterThanOrEqual(2);
});

test('a bookmark is on disk when confirmed, the narrator goes on, and the command line loses nothing', async ({
  page,
  open,
}) => {
  const marks = setUp();
  await open(marks.folder, marks.env);
  await press(page, 'Space');
  marks.import(bmk(bookmark(at('s2.smil#c', 1))));
  await press(page, 'Control+d');
  await expect(status(page)).toHaveText('Bookmark added.');
  expect(marks.list().marks.map(({ start }) => start.ref)).toEqual(['s1.smil#One', 's2.smil#c']);
  await expect(page.getByRole('button', { name: 'Pause' })).toBeVisible();
  await expect(page.locator('[data-bookmarked]')).toHaveCount(2);
});

test('a highlight is set by selecting text, or by marking its ends, and is underlined', async ({
  page,
  open,
}) => {
  const { folder, env, list } = setUp();
  await open(folder, env);
  await page
    .locator('#a em')
    .evaluate((em) =>
      getSelection()?.setBaseAndExtent(em.firstChild, 3, document.querySelector('#b').firstChild, 8),
    );
  await press(page, 'Control+Shift+H');
  await expect(page.locator('mark')).toHaveText(['daisy', 'is *not* rare.', 'It grows']);
  await expect(page.locator('mark').first()).toHaveCSS('text-decoration-line', 'underline');
  expect(list().marks).toMatchObject([
    { start: { ref: 's1.smil#a', charOffset: 4 }, end: { ref: 's1.smil#b', charOffset: 8 } },
  ]);

  await press(page, 'Control+z', 'ArrowDown', 'Control+Shift+H');
  await expect(status(page)).toContainText(/Highlight started|Undone|Two/);
  await press(page, 'ArrowRight', 'Control+Shift+H');
  await expect(page.locator('mark')).toHaveText(['Two', 'c']);
});

test('the list edits, deletes, undoes and goes to a mark', async ({ page, open }) => {
  const marks = setUp();
  marks.import(bmk(bookmark(at('s2.smil#c', 1)) + bookmark(at('s1.smil#b', 1))));
  await open(marks.folder, marks.env);
  const labels = page.locator('.option-label');
  await press(page, 'Control+b');
  await expect(labels).toHaveText(['It grows anywhere.', 'c']);
  await press(page, 'ArrowDown', 'F2');
  await page.getByLabel('Label').pressSequentially('<b>Mine');
  await press(page, 'Tab', 'n', 'Shift+Tab', 'Enter');
  await expect(labels).toHaveText(['It grows anywhere.', '<b>Mine']);
  await press(page, 'Delete');
  await expect(labels).toHaveCount(1);
  await press(page, 'Control+z');
  await expect(page.getByRole('listbox').getByRole('option', { selected: true })).toContainText('Note: n');
  await press(page, 'Enter');
  await expect(reading(page)).toHaveId('c');
});

test('a file found with the book is offered once, and its last mark is taken', async ({ page, open }) => {
  const { folder, env } = setUp({
    'theirs.bmk': bmk(`<lastmark>${at('s2.smil#c', 1)}</lastmark>${bookmark(at('s1.smil#b', 1))}`),
    'other.bmk': bmk('', 'another'),
  });
  await open(folder, env);
  await expect(page.getByRole('dialog')).toContainText('theirs.bmk holds 1 mark.');
  await press(page, 'Tab', 'Enter');
  await expect(reading(page)).toHaveId('c');
  const [found] = await Promise.all([page.waitForResponse(/marks\/found/), open(folder, env)]);
  await expect(page.locator('#b')).toHaveAttribute('data-bookmarked');
  // An offer would follow the host's answer at once, and so come before the answer to a later request.
  await found.finished();
  await press(page, 'Control+d');
  await expect(status(page)).toHaveText('Bookmark added.');
  await expect(page.getByRole('dialog')).toBeHidden();
});

test('an imported last mark is offered when the reader has one', async ({ page, open }) => {
  const marks = setUp();
  marks.import(bmk(`<lastmark>${at('s1.smil#b', 1)}</lastmark>`));
  await open(marks.folder, marks.env);
  await press(page, 'Control+Shift+M');
  await expect(page.getByRole('listbox').getByRole('option').first()).toBeVisible();
  await page
    .getByLabel('Folder or bookmark file')
    .fill(writeFiles({ 'new.bmk': bmk(`<lastmark>${at('s2.smil#c', 1)}</lastmark>`) }));
  await press(page, 'Enter');
  await expect(page.getByRole('option', { name: 'new.bmk' })).toBeVisible();
  await press(page, 'Enter');
  await expect(page.getByRole('button', { name: 'Stay here' })).toBeFocused();
  await expect(reading(page)).toHaveId('b');
  await press(page, 'Tab', 'Enter');
  await expect(reading(page)).toHaveId('c');
});

test('when nothing can be saved the reader is told, and the marks can still be exported', async ({
  page,
  open,
}) => {
  await open(book, { BELLIS_DATA_DIR: join(writeFiles({ file: '' }), 'file', 'data') });
  await press(page, 'Control+d');
  await expect(status(page)).toHaveText('Bookmark added, but not saved.');
  await expect(page.getByRole('alert')).toContainText('Bellis cannot save');
  const out = writeFiles({ 'urn_test_marks.bmk': 'earlier' });
  await press(page, 'Control+s');
  await page.getByLabel('File', { exact: true }).fill(out);
  await press(page, 'Enter');
  await expect(page.getByRole('dialog')).toContainText('is there already');
  await press(page, 'Enter');
  await expect(status(page)).toContainText('Exported 1 mark');
  expect(readFileSync(join(out, readdirSync(out)[0]), 'utf8')).toContain('<URI>s1.smil#One</URI>');
});

test('the store is not in the book', async ({ page, open }) => {
  const folder = writeFiles(book.files);
  await open(folder, { BELLIS_DATA_DIR: scratchFolder() });
  await press(page, 'ArrowRight', 'Control+d');
  await expect(status(page)).toHaveText('Bookmark added.');
  expect(readdirSync(folder).sort()).toEqual(Object.keys(book.files).sort());
});
