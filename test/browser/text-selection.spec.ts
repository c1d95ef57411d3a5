import type { Page } from '@playwright/test';
import { group, heading, newFile, page as pageNumber, phrase, table } from '../support/book-parts.ts';
import { pageIdle } from '../support/page-idle.ts';
import { toneBook } from '../support/tone-book.ts';
import { expect, press, reading, test } from '../support/window.ts';

const selected = (page: Page) => page.evaluate(() => String(getSelection()));
const sentence = (name: string) => phrase(name, { words: `Newts ${name} swim in the pond.` });
const book = await toneBook(
  [
    heading(1, 'One'),
    sentence('a'),
    sentence('b'),
    pageNumber('2'),
    heading(1, 'Two'),
    table(['c', 'd'], ['e', 'f']),
  ],
  { seconds: 40 },
);

test('a selection ends with every move, with Play and with Esc', async ({ page, open }) => {
  await open(book);
  const endings = [
    'ArrowRight',
    'ArrowLeft',
    'ArrowDown',
    'Control+ArrowRight',
    'F2',
    'Control+F2',
    'Control+j',
    'Escape',
    'Space',
  ];
  for (const key of endings) {
    await page.getByRole('slider', { name: 'Position' }).fill('45');
    await expect(reading(page)).toHaveId('a');
    await press(page, 'Control+j');
    await expect(reading(page)).toBeFocused();
    await expect(async () => {
      await press(page, 'Shift+ArrowRight');
      expect(await selected(page)).not.toBe('');
    }).toPass();
    await press(page, key);
    await expect.poll(() => selected(page), key).toBe('');
  }
});

test('after a stray selection, Shift with an arrow still moves in a table, and Enter reads on from there', async ({
  page,
  open,
}) => {
  await open(book);
  await expect(reading(page)).toBeFocused();
  await press(page, 'Shift+ArrowRight');
  expect(await selected(page)).toBe('O');
  await press(page, 'ArrowDown', 'ArrowRight');
  await expect(reading(page)).toHaveId('c');
  await press(page, 'Shift+ArrowDown');
  await expect(reading(page)).toHaveId('e');
  await press(page, 'Enter');
  await expect(page).toHaveTitle(/Playing/);
  await expect(reading(page)).toHaveId('e');
});

/** Drags the mouse across an element. `afterPress` runs once the button is down. */
async function dragOver(page: Page, selector: string, afterPress = async () => {}) {
  const { x, y, width, height } = await page.locator(selector).boundingBox();
  await page.mouse.move(x + 1, y + height / 2);
  await page.mouse.down();
  await afterPress();
  await page.mouse.move(x + width - 1, y + height / 2, { steps: 3 });
  await page.mouse.up();
}

for (const way of ['mouse', 'keyboard'])
  test(`words dragged over while the narrator reads are highlighted from the menu, by ${way}`, async ({
    page,
    open,
  }) => {
    await open(book);
    await press(page, 'Space');
    await expect(page).toHaveTitle(/Playing/);
    await dragOver(page, '#b');
    await press(page, 'Control+2');
    await expect(page).toHaveTitle(/Paused/);
    const item = page.getByRole('menuitem', { name: /Start or end a highlight/ });
    if (way === 'mouse') {
      await page.getByRole('menuitem', { name: 'Marks', exact: true }).click();
      await item.click();
    } else {
      await press(page, 'F10', 'ArrowRight', 'ArrowRight', 'ArrowRight', 'ArrowRight', 'ArrowDown', 's');
      await expect(item).toBeFocused();
      await press(page, 'Enter');
    }
    await expect(page.locator('mark')).toHaveText('Newts b swim in the pond.');
  });

test('a drag goes on though the cursor is due to move in the middle of it', async ({ page, open }) => {
  await open(book);
  await press(page, 'Space');
  await expect(page).toHaveTitle(/Playing/);
  await dragOver(page, '#b', async () => {
    await pageIdle(page);
    await press(page, 'Control+2');
    await expect(page).toHaveTitle(/Paused/);
    await pageIdle(page);
  });
  expect(await selected(page)).toBe('Newts b swim in the pond.');
});

for (const delay of [0, 80])
  test(`a double click with presses of ${delay} ms selects its word, and leaves the reading where it was`, async ({
    page,
    open,
  }) => {
    await open(book);
    await pageIdle(page);
    await page.locator('#b').dblclick({ position: { x: 12, y: 10 }, delay });
    await pageIdle(page);
    await expect(page).toHaveTitle(/Paused/);
    await expect(reading(page)).toHaveId('One');
    await press(page, 'Control+Shift+H');
    await expect(page.locator('mark')).toHaveText('Newts');
  });

test('a click with Shift selects from the reader’s place, and does not play', async ({ page, open }) => {
  await open(book);
  await press(page, 'ArrowRight');
  await expect(reading(page)).toBeFocused();
  await expect(reading(page)).toHaveId('a');
  await page.locator('#b').click({ position: { x: 1, y: 10 }, modifiers: ['Shift'] });
  expect((await selected(page)).trim()).toBe('Newts a swim in the pond.');
  await expect(page).toHaveTitle(/Paused/);
});

test('the focus stays in the text when a new part is shown, playing or paused', async ({ page, open }) => {
  const chapter = (name: string) =>
    group(
      { tag: 'level1', textOnly: true },
      heading(1, name),
      phrase(`${name}s`, { words: 'and so on '.repeat(2100) }),
    );
  await open(
    await toneBook(['One', 'Two', 'Three', 'Four'].flatMap((name) => [chapter(name), newFile]).slice(0, -1), {
      seconds: 40,
    }),
  );
  await expect(reading(page)).toBeFocused();
  const falls = await page.evaluateHandle(() => {
    const seen: string[] = [];
    const look = () => document.activeElement === document.body && seen.push(document.title);
    new MutationObserver(look).observe(document.body, { childList: true, subtree: true });
    addEventListener('focusout', (event) => event.relatedTarget ?? seen.push(document.title));
    return seen;
  });
  const turnTo = async (name: string, key: string) => {
    await press(page, key);
    await expect(reading(page)).toHaveId(name);
    await expect(page.locator('.book-text h1[id]')).toHaveText([name]);
  };
  await turnTo('Two', 'Control+6');
  await expect(reading(page)).toBeFocused();
  await press(page, 'Control+2');
  await expect(page).toHaveTitle(/Playing/);
  await turnTo('Three', 'Control+6');
  await turnTo('Four', 'Control+6');
  await press(page, 'Control+2');
  await expect(reading(page)).toBeFocused();
  await expect(page.locator('.book-text h1')).toHaveText(['Four']);
  await page.getByRole('button', { name: 'Show the text before this' }).press('Enter');
  await expect(page.locator('.book-text h1')).toHaveText(['Three']);
  await page.getByRole('button', { name: 'Return to the current phrase' }).press('Enter');
  await expect(reading(page)).toBeFocused();
  expect(await falls.jsonValue()).toEqual([]);
});
