import { bellisAsync } from '../support/command-line.ts';
import { scratchFolder } from '../support/folders.ts';
import {
  bookmarkSet,
  holdAnswers,
  lendingLibrary,
  loopbackServer,
  markAt,
  PASSWORD,
  sendFile,
} from '../support/lending-library.ts';
import { soundDaisy3 } from '../support/sound-books.ts';
import { chosenOption, expect, press, reading, status, test, violations } from '../support/window.ts';

const FILES = soundDaisy3();

async function typeLibrary(page, url: string) {
  await press(page, 'Control+Shift+O', 'Control+F5');
  await expect(page.getByLabel('Address')).toBeFocused();
  for (const words of [url, 'reader', PASSWORD, 'Town']) {
    await page.keyboard.type(words);
    await press(page, words === 'Town' ? 'Enter' : 'Tab');
  }
}

async function addLibrary(page, url: string) {
  await typeLibrary(page, url);
  await expect(page.getByRole('option', { name: /Harbour/ })).toContainText('Ready to borrow');
}

test('messages, menus and recorded labels work by keyboard, and the library’s place is asked about', async ({
  page,
  open,
}) => {
  const library = await lendingLibrary(FILES);
  library.marks = bookmarkSet(markAt('lastmark', 's2.smil#g'));
  await open();
  await addLibrary(page, library.url);
  await press(page, 'Control+F5');
  await expect(chosenOption(page)).toHaveText('Town');
  await press(page, 'Enter');
  await expect(page.getByRole('listbox', { name: 'Main menu' })).toBeFocused();
  await expect(chosenOption(page)).toContainText('Closed on Monday');
  expect(await violations(page)).toEqual([]);
  await press(page, 'Space');
  await expect.poll(() => library.fetched.map(({ url }) => url)).toEqual(['/a1.wav']);
  await press(page, 'Enter');
  await expect(chosenOption(page)).toHaveText('Find a book');
  expect(library.isAnnounced).toBe(false);
  await press(page, 'Enter');
  await expect(page.getByLabel('Title', { exact: true })).toBeFocused();
  await page.keyboard.type('harbour\n');
  await expect(chosenOption(page)).toHaveText('Harbour');
  await press(page, 'Enter');
  await expect(page.getByRole('button', { name: 'Stay here' })).toBeFocused();
  await expect(reading(page)).toHaveAttribute('id', /one/);
  await press(page, 'Tab', 'Enter');
  await expect(reading(page)).toHaveAttribute('id', /g$/);
});

test('a library’s terms are read out, and are accepted only by the reader', async ({ page, open }) => {
  const library = await lendingLibrary(FILES, 2);
  library.terms = 'Lend no book on to others.';
  await open();
  await typeLibrary(page, library.url);
  const decline = page.getByRole('button', { name: 'Do not accept' });
  await expect(decline).toBeFocused();
  await expect(decline).toHaveAccessibleDescription(library.terms);
  expect(await violations(page)).toEqual([]);
  await press(page, 'Shift+Tab', 'Enter');
  await expect.poll(() => library.fetched.map(({ url }) => url)).toEqual(['/a1.wav']);
  await press(page, 'Escape');
  await expect(page.getByText('accept its terms of use first').first()).toBeVisible();
  expect(library.areTermsAccepted).toBe(false);

  await press(page, 'Control+F5');
  await expect(chosenOption(page)).toHaveText('Town');
  await press(page, 'Enter');
  await expect(decline).toBeFocused();
  await press(page, 'Tab', 'Enter');
  await expect(page.getByRole('listbox', { name: 'Main menu' })).toBeFocused();
  expect(library.areTermsAccepted).toBe(true);
});

test('a slow search is waited for aloud, its list has authors and a count, and removing a library asks', async ({
  page,
  open,
}) => {
  const library = await lendingLibrary(FILES);
  Object.assign(library, { author: 'Ann Lark', isAnnounced: false });
  await open();
  await addLibrary(page, library.url);
  await expect(page.getByRole('option', { name: /Harbour/ })).toContainText('Ann Lark');
  await press(page, 'Control+F5');
  await expect(chosenOption(page)).toHaveText('Town');
  await press(page, 'Enter');
  await expect(page.getByRole('listbox', { name: 'Main menu' })).toBeFocused();
  const release = holdAnswers(library);
  await page.getByLabel('Search the library').fill('harbour');
  await press(page, 'Enter');
  await expect(page.getByRole('dialog').getByRole('status')).toContainText('Waiting for the library…');
  await expect(page.getByRole('progressbar', { name: 'Waiting for the library…' })).toBeVisible();
  expect(await violations(page)).toEqual([]);
  release();
  await expect(page.getByRole('listbox', { name: 'Books, 1 book' })).toBeFocused();
  await expect(chosenOption(page)).toContainText('Ann Lark');
  await expect(page.getByRole('progressbar')).toHaveCount(0);

  await press(page, 'Escape', 'Control+F5');
  const remove = page.getByRole('button', { name: 'Remove this library' });
  await remove.press('Enter');
  await expect(page.getByRole('button', { name: 'Keep the library' })).toBeFocused();
  await press(page, 'Enter');
  await expect(chosenOption(page)).toHaveText('Town');
  await remove.press('Enter');
  await page.getByRole('button', { name: 'Remove the library' }).press('Enter');
  await expect(chosenOption(page)).toHaveText('Add a library…');
});

/** Borrows by the command line, before there is a window. */
async function storeWithLoan(url: string) {
  const env = { BELLIS_DATA_DIR: scratchFolder() };
  await bellisAsync(['library', 'add', 'Town', url, '--user', 'reader'], env, PASSWORD);
  await bellisAsync(['library', 'borrow', 'Town', 'b1'], env);
  return env;
}

test('a loan that ends as the window starts leaves no row, and its refused return is sent again from the menu', async ({
  page,
  open,
}) => {
  const library = await lendingLibrary(FILES);
  const env = await storeWithLoan(library.url);
  const release = holdAnswers(library);
  Object.assign(library, { list: 'expired', failures: { returnContent: 503 }, isAnnounced: false });
  await open(undefined, env);
  const row = page.getByRole('option', { name: /Sound/ });
  await expect(row).toContainText('From Town');
  release();
  await expect(page.getByText('The library has not confirmed the return').first()).toBeVisible();
  await expect(row).toHaveCount(0);

  await press(page, 'Control+F5');
  await expect(chosenOption(page)).toHaveText('Town');
  await press(page, 'Enter');
  await expect(page.getByRole('listbox', { name: 'Main menu' })).toBeFocused();
  await expect(chosenOption(page)).toContainText('Return not confirmed');
  library.failures = {};
  await press(page, 'Enter');
  await expect(chosenOption(page)).toHaveText('Find a book');
  expect(library.list).toBe('');
});

test('the row of a loan that was returned by the command line asks for no disc', async ({ page, open }) => {
  const library = await lendingLibrary(FILES);
  const env = await storeWithLoan(library.url);
  await open(undefined, env);
  await expect(status(page)).toContainText('Messages from Town');
  await bellisAsync(['library', 'return', 'Town', 'b1'], env);
  await press(page, 'Enter');
  await expect(status(page)).toContainText('The loan of Harbour has ended.');
  await expect(page.getByRole('option', { name: /Sound/ })).toHaveCount(0);
});

test('an audio file at an address plays, and opens again from the shelf', async ({ page, open }) => {
  const { url } = await loopbackServer((request, response) => sendFile(request, response, FILES['a1.wav']));
  await open(`${url}/Tide.wav`);
  await press(page, 'Space');
  await expect(page.locator('.elapsed')).toContainText(/0:0[1-3]/);
  await press(page, 'Control+Shift+O');
  await expect(page.getByRole('option', { name: /Tide/ })).toBeVisible();
  await press(page, 'F5');
  await expect(page.locator('.elapsed')).toContainText(/0:0[4-9]/);
});
