import { lendingLibrary, PASSWORD, sendFile } from '../support/lending-library.ts';
import { soundDaisy3 } from '../support/sound-books.ts';
import { expect, press, reading, status, test } from '../support/window.ts';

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

test('a loan is heard while it arrives, a jump fetches its part first, and it is returned', async ({
  page,
  open,
}) => {
  const library = await lendingLibrary(FILES);
  const held = [];
  library.send = (request, response, content) =>
    content === FILES['a1.wav']
      ? held.push(() => sendFile(request, response, content))
      : sendFile(request, response, content);
  await open();
  await addLibrary(page, library.url);
  await expect(page.getByRole('listbox', { name: 'Books' })).toBeFocused();
  await press(page, 'End', 'Enter');
  await expect(reading(page)).toHaveAttribute('id', /one/);
  await press(page, 'ArrowDown', 'Space');
  await expect(reading(page)).toHaveAttribute('id', /page2/);
  await press(page, 'Space');
  expect(held.length).toBeGreaterThan(0);
  library.send = (request, response, content) => sendFile(request, response, content);
  for (const release of held) release();
  await expect(status(page)).toContainText('is all on the computer');

  await press(page, 'Control+Shift+O');
  const row = page.getByRole('option', { name: /Sound/ });
  await expect(row).toContainText('From Town, due March 4, 2099');
  await expect.poll(() => library.marks).toContain('s2.smil#');
  await press(page, 'Home', 'Delete');
  await expect(page.getByRole('button', { name: 'Keep it' })).toBeFocused();
  await press(page, 'Tab', 'Enter');
  await expect(status(page)).toContainText('Harbour is returned.');
  await expect(row).toHaveCount(0);
  expect(library.list).toBe('');
});
