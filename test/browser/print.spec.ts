import { join } from 'node:path';
import { chooseInMenu } from '../support/command-tour.ts';
import { writeFiles } from '../support/folders.ts';
import { lines, pdf, scanned, TWO_COLUMNS_SAY, text, twoColumns } from '../support/pdf.ts';
import { cursorPlaced, expect, press, reading, statusLines, test, violations } from '../support/window.ts';

const written = (content: Uint8Array) => join(writeFiles({ 'a.pdf': content }), 'a.pdf');
const day = (number: number) => [
  text(70, 200, `Day ${number}`, { size: 20 }),
  ...lines(70, 240, ['The heron came over the hedge and stood in the water.']),
];

test('one key shows the original page, which follows the reading with the sentence marked', async ({
  page,
  open,
}) => {
  await open(written(pdf([twoColumns(), day(2)])));
  await cursorPlaced(page);
  await press(page, 'Control+Shift+V');
  const marks = page.locator('.sentence-mark');
  await expect(marks).toHaveCount(1);
  await expect(page.getByRole('group', { name: /^Page 1 as it was printed/ })).toBeFocused();
  await press(page, 'Control+3', 'Control+3');
  await expect(marks).toHaveCount(4);
  await expect
    .poll(() => page.locator('.sheet img').evaluate((image: HTMLImageElement) => image.naturalWidth))
    .toBeGreaterThan(1600);
  expect(await violations(page)).toEqual([]);
  const { width } = await marks.first().boundingBox();
  await press(page, '+');
  await expect.poll(async () => (await marks.first().boundingBox()).width / width).toBeCloseTo(1.5, 1);
  await expect(marks.first()).toBeInViewport();
  await page.getByRole('button', { name: 'Next page' }).click();
  await expect(page.getByRole('group', { name: /^Page 2 as it was printed/ })).toBeVisible();
  await press(page, 'Control+Shift+V');
  await expect(page.locator('dialog')).toHaveCount(0);
  await expect(reading(page)).toHaveText('Day 2');
});

test('a password is asked for until it is right, and giving up leaves the bookshelf', async ({
  page,
  open,
}) => {
  const path = written(pdf([twoColumns()], { password: 'heron' }));
  await open(path);
  const field = page.getByLabel('Password', { exact: true }).and(page.locator('input'));
  await expect(field).toHaveAccessibleDescription('a.pdf has a password.');
  await press(page, 'Escape');
  await expect(page.locator('main :focus')).toBeVisible();
  await page.reload();
  await field.fill('frog');
  await press(page, 'Enter');
  await expect(field).toHaveAccessibleDescription('That is not the password of a.pdf.');
  await field.fill('heron');
  await press(page, 'Enter');
  await expect(reading(page)).toHaveText('Evening at the Pond');
});

test('the headings and the length of a long PDF come while it is open', async ({ page, open }) => {
  await open(written(pdf(Array.from({ length: 150 }, (_, at) => day(at + 1)))));
  await expect(page.locator('.remaining')).toHaveText(/\d:\d\d left/, { timeout: 30_000 });
  await expect(page.getByRole('treeitem')).toHaveText(
    Array.from({ length: 150 }, (_, at) => `Day ${at + 1}`),
  );
});

test('a scan is read from its first page while a job does the rest, and a jump waits for its own page', async ({
  page,
  open,
}) => {
  test.setTimeout(180_000);
  const [first, other, last] = [
    await scanned(twoColumns()),
    await scanned(twoColumns('Night')),
    await scanned(day(99)),
  ];
  await open();
  await press(page, 'Control+O');
  await page.locator('dialog input').fill(written(pdf([first, ...Array(200).fill(other), last])));
  await page.locator('dialog input').press('Enter');
  await expect(reading(page)).toHaveText('Evening at the Pond', { timeout: 60_000 });
  await expect(statusLines(page).filter({ hasText: 'is recognised from pictures' })).toHaveCount(1);
  await expect(page.getByRole('button', { name: /^Recognising the text of a/ })).toBeVisible();
  await expect(page.locator('.remaining')).toHaveText('Length not known yet');
  await press(page, 'Control+I');
  await expect(statusLines(page).filter({ hasText: /Page 1\b/ })).toHaveText(/not known yet/i);
  await press(page, 'Control+3');
  await expect(reading(page)).toHaveText(TWO_COLUMNS_SAY[0]);
  await press(page, 'Control+G');
  await page.locator('dialog input').fill('202');
  await press(page, 'Enter');
  await expect(page.locator('p.waiting')).toHaveText(/This page is being recognised/);
  await expect(reading(page)).toHaveText('Day 99', { timeout: 60_000 });
  await expect(page.getByRole('treeitem').last()).toHaveText('Day 99');
  await press(page, 'Control+F');
  await page.locator('dialog input').fill('walrus');
  await press(page, 'Enter');
  await expect(page.locator('.problem')).toHaveText(/have not been recognised yet/, { timeout: 60_000 });
});

test('the languages for scans are listed, and English stays', async ({ page, open }) => {
  await open();
  await chooseInMenu(page, { menu: 'Book', label: 'Languages for scans…' });
  await expect(page.getByRole('option', { name: /^French.*0\.7 MB/ })).toBeAttached();
  await page.getByRole('option', { name: /^English/ }).click();
  await page.getByRole('button', { name: 'Remove' }).click();
  await expect(page.locator('.problem')).toHaveText(/English comes with Bellis/);
  expect(await violations(page)).toEqual([]);
});
