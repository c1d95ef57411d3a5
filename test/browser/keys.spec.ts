import { scratchFolder } from '../support/folders.ts';
import { toneBook } from '../support/tone-book.ts';
import { expect, press, reading, status, test } from '../support/window.ts';

const book = await toneBook(['a', 'b', 'c'], { seconds: 30 });

test('a command is found by its words, and run', async ({ page, open }) => {
  await open(book);
  await press(page, 'Shift+F1');
  await page.keyboard.type('phrase next\n');
  await expect(reading(page)).toHaveId('b');
});

test('a key is reassigned after a warning of the clash, and is remembered', async ({ page, open }) => {
  const env = { BELLIS_DATA_DIR: scratchFolder() };
  await open(book, env);
  await press(page, 'Shift+F1');
  await page.keyboard.type('next phrase');
  const problem = page.getByRole('dialog').getByRole('alert');
  await press(page, 'F2', 'x');
  await expect(problem).toContainText('X is needed for typing');
  await press(page, 'Control+d');
  await expect(problem).toContainText('Ctrl+D is the key for Add a bookmark');
  const saved = page.waitForResponse(/preferences/);
  await press(page, 'Control+d');
  await saved;
  await open(book, env);
  await press(page, 'Control+3', 'Control+d', 'Control+b');
  await expect(page.getByRole('dialog')).toContainText('no marks yet');
  await expect(reading(page)).toHaveId('b');
  await press(page, 'Shift+F1');
  await page.getByRole('button', { name: 'Restore all keys' }).press('Enter');
  await press(page, 'Escape', 'Control+3');
  await expect(reading(page)).toHaveId('c');
});

test('the key describer names a key and does not obey it', async ({ page, open }) => {
  await open(book);
  await press(page, 'Control+F1', 'ArrowRight');
  await expect(status(page)).toHaveText('Right: Next phrase');
  await press(page, 'q');
  await expect(status(page)).toHaveText('Q: No command');
  await press(page, 'Escape', 'ArrowRight');
  await expect(reading(page)).toHaveId('b');
});

test('a key that follows a dialog at once runs its command, however late the window is drawn', async ({
  page,
  open,
}) => {
  await open(await toneBook(['a'], { seconds: 30 }));
  await page.evaluate(async () => {
    const keys = [
      { key: 'S', code: 'KeyS', ctrlKey: true, shiftKey: true },
      { key: 'Enter', code: 'Enter' },
      { key: ' ', code: 'Space' },
    ];
    for (const [index, key] of keys.entries()) {
      for (const type of ['keydown', 'keyup'])
        document.activeElement.dispatchEvent(
          new KeyboardEvent(type, { ...key, bubbles: true, cancelable: true }),
        );
      // Only promises are awaited, so no timer runs and no frame is drawn between the keys.
      for (let turns = 0; index === 0 && turns < 1000 && !document.querySelector('dialog :focus'); turns++)
        await Promise.resolve();
    }
  });
  await expect(page.getByText('Sleep at the end of this section').first()).toBeVisible();
  await expect(page).toHaveTitle(/Playing/);
});
