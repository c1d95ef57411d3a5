import { basename } from 'node:path';
import { group, heading, list, newFile, page as pageNumber, phrase, table } from '../support/book-parts.ts';
import { scratchFolder, writeFiles } from '../support/folders.ts';
import { toneBook } from '../support/tone-book.ts';
import { chosenOption, expect, press, reading, test } from '../support/window.ts';

const PARTS = [
  heading(1, 'One'),
  phrase('a', { words: 'before <em>after</em> &lt;b&gt;' }),
  pageNumber('007'),
  list('b', 'c'),
  newFile,
  heading(2, 'Two'),
  table([phrase('d', { tag: 'th' }), phrase('e', { tag: 'th' })], ['f', 'g']),
  pageNumber('8'),
  heading(1, 'Three'),
];
const slow = await toneBook(PARTS, { seconds: 30, off: ['pagenum'] });

test('with no book named, the welcome book opens, and the text follows the narrator', async ({
  page,
  open,
}) => {
  await open();
  await expect(page).toHaveTitle(/Welcome to Bellis/);
  await expect(reading(page)).toHaveText('Welcome to Bellis');
  await page.keyboard.press('Space');
  await expect(reading(page)).toContainText('Press Space');
  await page.keyboard.press('Control+2');
  await expect(page.getByRole('button', { name: 'Play', exact: true })).toBeVisible();
  await expect(page.locator('.elapsed')).toHaveText(/0:0[3-9]/);
  await expect(page.getByRole('treeitem', { name: 'Play and pause' })).toHaveAttribute(
    'aria-current',
    'location',
  );
});

test('each chord and plain key moves by its unit', async ({ page, open }) => {
  await open(slow);
  const moves = [
    ['ArrowRight', 'a'],
    ['Control+3', 'b'],
    ['ArrowLeft', 'a'],
    ['Control+1', 'One'],
    ['ArrowDown', 'Two'],
    ['Control+6', 'Three'],
    ['ArrowUp', 'Two'],
    ['Control+4', 'One'],
    ['Control+ArrowRight', 'page-007'],
    ['Control+9', 'page-8'],
    ['Control+7', 'page-007'],
  ];
  for (const [key, id] of moves) {
    await page.keyboard.press(key);
    await expect(reading(page)).toHaveId(id);
  }
  await page.keyboard.press('Control+ArrowLeft');
  await expect(page.getByRole('status')).toContainText('No previous page');
});

test('the text is semantic HTML, and stays text', async ({ page, open }) => {
  await open(slow);
  const text = page.getByRole('main');
  await expect(text.getByRole('heading', { level: 2 })).toHaveText('Two');
  await expect(text.getByRole('listitem')).toHaveText(['b', 'c']);
  await expect(text.getByRole('columnheader')).toHaveText(['d', 'e']);
  expect(await page.locator('#a').textContent()).toBe('before after <b>');
});

test('a click on the text reads from there', async ({ page, open }) => {
  await open(slow);
  await page.locator('#a em').click();
  await expect(reading(page)).toHaveId('a');
  await expect(page.getByRole('button', { name: 'Pause' })).toBeVisible();
});

test('the highlight is kept in view, and Enter reads from the top of the screen', async ({ page, open }) => {
  const filler = (name: string) => phrase(name, { words: 'word '.repeat(150) });
  await open(await toneBook([...'abcdefgh'.split('').map(filler), heading(1, 'End')], { seconds: 20 }));
  await page.keyboard.press('ArrowDown');
  await expect(page.locator('#End[data-reading]')).toBeInViewport({ ratio: 1 });
  await page
    .locator('#c')
    .evaluate((element) =>
      element.parentElement?.closest('.scroller')?.scrollBy(0, element.getBoundingClientRect().top - 100),
    );
  await page.keyboard.press('Enter');
  await expect(reading(page)).toHaveId('c');
});

test('the highlight follows into a second text file', async ({ page, open }) => {
  const book = await toneBook(['a', newFile, 'b']);
  const text = String(book.files['text.xml']);
  book.files['more.xml'] = text.replace('>b<', '>second file<');
  book.files['s2.smil'] = String(book.files['s2.smil']).replace('text.xml', 'more.xml');
  await open(book);
  await page.keyboard.press('Space');
  await expect(reading(page)).toHaveText('second file');
});

test('the contents tree keeps its own keys, and Enter reads from a heading', async ({ page, open }) => {
  await open(slow);
  await page.keyboard.press('Shift+F6');
  await page.keyboard.press('ArrowLeft');
  await expect(page.getByRole('treeitem')).toHaveText(['One', 'Three']);
  await page.keyboard.press('ArrowDown');
  await expect(page.getByRole('treeitem', { name: 'Three' })).toBeFocused();
  await expect(reading(page)).toHaveId('One');
  await page.keyboard.press('Enter');
  await expect(reading(page)).toHaveId('Three');
});

test('a plain key leaves a focused control its own use, and a chord still works there', async ({
  page,
  open,
}) => {
  await open(slow);
  await page.getByRole('button', { name: 'Next phrase' }).press('Space');
  await expect(reading(page)).toHaveId('a');
  await page.getByRole('slider', { name: 'Volume' }).press('ArrowLeft');
  await expect(page.getByRole('slider', { name: 'Volume' })).toHaveValue('95');
  await page.keyboard.press('Control+3');
  await expect(reading(page)).toHaveId('b');
  await page.getByRole('slider', { name: 'Position' }).press('ArrowRight');
  await expect(reading(page)).toHaveId('c');
  await expect(page.locator('.time')).toHaveText(['Elapsed 2:00', '4:00 left']);
  await expect(page.getByRole('button', { name: 'Play', exact: true })).toBeVisible();
});

test('the menus work by keyboard, and give the focus back', async ({ page, open }) => {
  await open(slow);
  for (const key of ['F10', 'ArrowRight', 'ArrowRight', 'ArrowDown', 'n']) await page.keyboard.press(key);
  await expect(page.getByRole('menuitem', { name: 'Next phrase' })).toBeFocused();
  await page.keyboard.press('Enter');
  await expect(reading(page)).toHaveId('a');
  await expect(page.locator('main :focus')).toBeVisible();
});

test('an audio-only book shows its title, heading and page in large type', async ({ page, open }) => {
  await open(await toneBook(PARTS, { audioOnly: true }));
  await page.keyboard.press('ArrowDown');
  const lines = page.locator('.now-title, .now-heading, .now-page');
  await expect(lines).toHaveText(['Tones', 'Two', 'Page 007']);
  const sizes = await lines.evaluateAll((all) =>
    all.map((line) => Number.parseFloat(getComputedStyle(line).fontSize)),
  );
  expect(Math.min(...sizes)).toBeGreaterThanOrEqual(32);
});

test('the Open dialog walks to a book by keyboard, and a bad one leaves the last book open', async ({
  page,
  open,
}) => {
  const shelf = scratchFolder();
  writeFiles(slow.files, `${shelf}/first`);
  writeFiles({ 'book.opf': '<package>' }, `${shelf}/ruined`);
  writeFiles((await toneBook(['x'], { title: 'Inner', uid: 'inner' })).files, `${shelf}/sub/my #1 100% book`);
  await open(`${shelf}/first`);
  await page.keyboard.press('Control+o');
  await expect(chosenOption(page)).toContainText(basename(shelf));
  await page.keyboard.press('Enter');
  await expect(page.getByRole('listbox', { name: basename(shelf) })).toBeFocused();
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText('book.opf is damaged');
  await expect(reading(page)).toHaveId('One');
  await page.keyboard.press('s');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('listbox').getByRole('option', { selected: true })).toContainText(
    'my #1 100% book',
  );
  await page.keyboard.press('Enter');
  await expect(page).toHaveTitle(/Inner/);
  await expect(page.locator('main :focus')).toBeVisible();
});

test('Esc closes an Open dialog whose places have not come', async ({ page, open }) => {
  await open();
  await page.route('**/api/places', () => {});
  await expect(reading(page)).toBeVisible();
  await press(page, 'Control+o', 'Escape');
  await expect(page.locator('bellis-open-dialog')).toHaveCount(0);
});

test('a typed path that is no book gets a plain message', async ({ page, open }) => {
  await open(slow);
  await page.keyboard.press('Control+o');
  await expect(page.getByRole('listbox').getByRole('option').first()).toBeVisible();
  await page.getByLabel('Folder or book').fill(scratchFolder());
  await page.keyboard.press('Enter');
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText(/is not a .*book/);
  await page.keyboard.press('Escape');
  await expect(page.locator('main :focus')).toBeVisible();
});

test('a missing audio file and an unreadable text are named, and reading goes on', async ({ page, open }) => {
  const book = await toneBook([group({}, 'a'), newFile, heading(1, 'Next')]);
  delete book.files['a1.wav'];
  await open({ files: { ...book.files, 'text.xml': '' } });
  await expect(page.getByRole('alert')).toContainText('text.xml is damaged: it is empty.');
  await page.keyboard.press('Space');
  await expect(page.getByRole('alert')).toContainText(
    'a1.wav is missing from this book. Reading goes on at Next.',
  );
  await expect(page.getByRole('status')).toContainText('End of the book');
});
