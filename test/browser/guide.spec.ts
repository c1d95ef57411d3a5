import { heading } from '../support/book-parts.ts';
import { toneBook } from '../support/tone-book.ts';
import { expect, press, reading, status, test, violations } from '../support/window.ts';

test('F1 opens the guide as a talking book, and F1 again returns to the same place', async ({
  page,
  open,
}) => {
  await open(await toneBook([heading(1, 'one'), 'a', 'b', 'c']));
  await press(page, 'Control+3', 'Control+3');
  await expect(reading(page)).toHaveText('b');
  await press(page, 'F1');
  await expect(reading(page)).toHaveText('Reading a book');
  await expect(status(page)).toContainText('This is the guide');
  expect(await violations(page)).toEqual([]);
  await press(page, 'Control+2');
  await expect(reading(page)).not.toHaveText('Reading a book');
  await press(page, 'F1');
  await expect(reading(page)).toHaveText('b');
  await press(page, 'Control+Shift+O');
  await expect(page.getByRole('option')).toHaveCount(1);
  await press(page, 'F1', 'F1');
  await expect(page.getByRole('option')).toHaveCount(1);
});
