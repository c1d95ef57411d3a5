import { heading, newFile, phrase, unrecorded } from '../support/book-parts.ts';
import { playsUpTo } from '../support/elapsed.ts';
import { scratchFolder } from '../support/folders.ts';
import { toneBook } from '../support/tone-book.ts';
import { cursorPlaced, expect, press, reading, status, test } from '../support/window.ts';

const filler = (name: string) => phrase(name, { words: `${name} ${'word '.repeat(200)}` });
const word = (page) => page.evaluate(() => [...(CSS.highlights.get('word') ?? [])].join());

test('the cursor lands on the phrase at a pause and a jump, and never while the narrator speaks', async ({
  page,
  open,
}) => {
  await open(await toneBook([phrase('a', { seconds: 0.3 }), 'b', 'c', heading(1, 'd')], { seconds: 30 }));
  await expect(reading(page)).toBeFocused();
  const first = await reading(page).getAttribute('id');
  await press(page, 'Space');
  await expect(page).toHaveTitle('Tones – Playing – Bellis');
  await expect(reading(page)).toHaveId('b');
  await expect(page.locator(`#${first}`)).toBeFocused();
  await press(page, 'Space');
  await expect(page.locator('#b')).toBeFocused();
  await expect(page).toHaveTitle('Tones – Paused – Bellis');
  await press(page, 'ArrowDown');
  await expect(page.locator('#d')).toBeFocused();
  await press(page, 'Control+,', 'Escape');
  await expect(page.locator('#d')).toBeFocused();
  await press(page, 'F6', 'Control+1');
  await expect(status(page)).toHaveText('c');
  await press(page, 'Control+,', 'Control+j');
  await expect(page.locator('#c')).toBeFocused();
});

test('reading starts at the caret, in the middle of a phrase for the synthetic voice', async ({
  page,
  open,
}) => {
  await open(await toneBook(['a', unrecorded('b', `first second ${'incomprehensibility '.repeat(20)}`)]));
  await cursorPlaced(page);
  await page.locator('#b').evaluate((element) => getSelection().collapse(element.firstChild, 13));
  await press(page, 'Control+Enter');
  await expect.poll(() => word(page), { intervals: [20] }).not.toBe('');
  expect(await word(page)).toBe('incomprehensibility');
});

test('scrolling by hand stops the view from following, until the reader asks', async ({ page, open }) => {
  await open(
    await toneBook([phrase('a', { seconds: 1.5 }), ...['b', 'c', 'd', 'e'].map(filler)], { seconds: 30 }),
  );
  await expect(reading(page)).toBeVisible();
  await press(page, 'End', 'Space');
  await expect(reading(page)).toHaveId('b');
  await playsUpTo(page, 3);
  await expect(reading(page)).not.toBeInViewport();
  await expect(page.getByRole('button', { name: 'Return to the current phrase' })).toBeVisible();
  await press(page, 'Control+j');
  await expect(reading(page)).toBeInViewport();
});

test('the cursor goes on into the next text file, with the reading left where it is', async ({
  page,
  open,
}) => {
  const book = await toneBook(['a', newFile, 'b']);
  book.files['more.xml'] = String(book.files['text.xml'])
    .replace('>a<', '>second file<')
    .replace('>b<', `>${'Too long to be joined. '.repeat(200)}<`);
  book.files['book.opf'] = String(book.files['book.opf']).replace(
    '</manifest>',
    '<item id="more" href="more.xml" media-type="application/x-dtbook+xml"/></manifest>',
  );
  await open(book);
  await cursorPlaced(page);
  await page.getByRole('button', { name: 'Show the text after this' }).press('Enter');
  await expect(page.locator('.book-text :focus')).toHaveText('second file');
  await press(page, 'Control+j');
  await expect(page.locator('.book-text :focus')).toHaveText('a');
});

test('a search plays from its hit, and F3 goes to the next', async ({ page, open }) => {
  await open(
    await toneBook(
      [heading(1, 'One'), phrase('a', { words: 'un <em>Caf</em>é' }), phrase('b', { words: 'cafe' })],
      { seconds: 30 },
    ),
  );
  await press(page, 'Control+f');
  await page.keyboard.type('tea\n');
  await expect(page.getByRole('dialog').getByRole('alert')).toHaveText('tea is not in this book.');
  await page.getByLabel('Words to find').fill('CAFE');
  await press(page, 'Enter');
  await expect(page.getByRole('listbox', { name: '2 results' })).toBeFocused();
  await press(page, 'Enter');
  await expect(reading(page)).toHaveId('a');
  await expect(page).toHaveTitle(/Playing/);
  await press(page, 'F3');
  await expect(reading(page)).toHaveId('b');
});

test('words are stepped through and spelt, and the phrase is copied', async ({ page, open, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await open(await toneBook([phrase('a', { words: 'The <em>Ox</em>en' })]));
  await press(page, 'F2', 'F2', 'Control+u');
  await expect(status(page)).toHaveText('capital O, x, e, n');
  expect(await word(page)).toBe('Oxen');
  await press(page, 'Control+Shift+C');
  await expect(status(page)).toHaveText('Copied.');
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe('The Oxen');
});

test('a text-only book opens again at the word where it stopped', async ({ page, open }) => {
  const book = await toneBook([unrecorded('a', 'one two three four')]);
  const env = { BELLIS_DATA_DIR: scratchFolder() };
  await open(book, env);
  await press(page, 'F2', 'F2', 'F2');
  await expect(status(page)).toHaveText('three');
  await press(page, 'Control+Shift+O');
  await expect(page.getByRole('heading', { name: 'Bookshelf' })).toBeVisible();
  await open(book, env);
  await press(page, 'Control+u');
  await expect(status(page)).toHaveText('t, h, r, e, e');
});

test('the focus stays inside a dialog', async ({ page, open }) => {
  await open(await toneBook(['a']));
  await press(page, 'Control+g', 'Shift+Tab');
  await expect(page.getByRole('button', { name: 'Close' })).toBeFocused();
  await press(page, 'Tab', 'F6', 'F10');
  await page.mouse.click(5, 300);
  await expect(page.getByRole('textbox', { name: 'Page' })).toBeFocused();
});
