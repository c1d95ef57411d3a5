import { heading, newFile, phrase } from '../support/book-parts.ts';
import { toneBook } from '../support/tone-book.ts';
import { expect, press, reading, status, statusLines, test } from '../support/window.ts';

test('the keys answer while a jump waits for a file, and the jump is made when that comes', async ({
  page,
  context,
  open,
}) => {
  let letCome = () => {};
  const coming = new Promise<void>((resolve) => {
    letCome = resolve;
  });
  // Opening a book reads eight of its files, to know it by. Of these twelve, the fourth is not among them.
  const parts = Array.from({ length: 11 }, (_, at) => [newFile, at === 2 ? heading(1, 'Two') : `p${at}`]);
  await context.route(/s4\.smil/, (route) => coming.then(() => route.continue()));
  await open(await toneBook([heading(1, 'One'), phrase('a', { seconds: 60 }), ...parts.flat()]));
  await press(page, 'Control+2');
  await expect(page).toHaveTitle(/Playing/);
  await press(page, 'Control+6', 'Control+2');
  await expect(page).not.toHaveTitle(/Playing/);
  await expect(statusLines(page).filter({ hasText: 'Bellis is waiting for that part' })).toHaveCount(1);
  await press(page, 'Control+i');
  await expect(status(page)).toHaveText(/^One\. .* read\. The time left is not known yet\.$/);
  letCome();
  await expect(reading(page)).toHaveId('Two');
  await expect(page).not.toHaveTitle(/Playing/);
});
