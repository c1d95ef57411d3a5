import {
  bookmarkSet,
  lendingLibrary,
  loopbackServer,
  markAt,
  PASSWORD,
  sendFile,
} from '../support/lending-library.ts';
import { soundDaisy3 } from '../support/sound-books.ts';
import { chosenOption, expect, press, reading, test, violations } from '../support/window.ts';

const FILES = soundDaisy3();

async function addLibrary(page, url: string) {
  await press(page, 'Control+Shift+O', 'Control+F5');
  await expect(page.getByLabel('Address')).toBeFocused();
  for (const words of [url, 'reader', PASSWORD, 'Town']) {
    await page.keyboard.type(words);
    await press(page, words === 'Town' ? 'Enter' : 'Tab');
  }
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
