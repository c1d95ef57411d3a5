import { heading, list, page as pageNumber, phrase, sidebar, table } from '../support/book-parts.ts';
import { colourBehindPhrase } from '../support/display.ts';
import { toneBook } from '../support/tone-book.ts';
import { expect, press, reading, status, test, violations } from '../support/window.ts';

const book = await toneBook(
  [
    heading(1, 'One'),
    phrase('a', { words: 'Some <a href="#b">words</a> that run on '.repeat(4) }),
    pageNumber('7'),
    list('b'),
    sidebar('c'),
    table([phrase('d', { tag: 'th' })], ['e']),
  ],
  { seconds: 30 },
);
const DIALOG_KEYS = [
  'Control+o',
  'Shift+F1',
  'Control+,',
  'Control+k',
  'Control+g',
  'Control+Shift+G',
  'Control+Shift+L',
  'Control+b',
  'Control+Shift+D',
  'Control+s',
  'Control+Shift+M',
  'Control+f',
  'Control+Shift+B',
  'Control+Shift+S',
];

async function choose(page, choices: Record<string, string>) {
  await press(page, 'Control+Shift+B');
  for (const [name, option] of Object.entries(choices))
    await page.getByRole('combobox', { name, exact: true }).selectOption(option);
}

const overflow = (page) =>
  page
    .locator('bellis-window, .scroller, .book-text')
    .evaluateAll((all) => Math.max(...all.map((box) => box.scrollWidth - box.clientWidth)));

for (const theme of ['Light', 'Dark', 'Sepia', 'High contrast']) {
  test(`axe finds nothing on any screen in the theme ${theme}`, async ({ page, open }) => {
    await open(book);
    await choose(page, { Theme: theme });
    await press(page, 'Escape', 'ArrowRight');
    expect(await violations(page)).toEqual([]);
    await page.setViewportSize({ width: 320, height: 600 });
    expect(await overflow(page)).toBe(0);
    for (const key of DIALOG_KEYS) {
      await press(page, key);
      await expect(page.getByRole('dialog')).toBeVisible();
      expect(await violations(page), key).toEqual([]);
      await press(page, 'Escape');
    }
    await page.setViewportSize({ width: 1200, height: 800 });
    const screens: [keys: string[], shown: string][] = [
      [['F10', 'ArrowDown'], '.menu-item:focus'],
      [['Escape', 'Escape', 'Control+Shift+F'], '[data-view=phrase] [data-reading]'],
      [['Control+Shift+E'], '[data-view=compact] .now-playing'],
      [['Control+Shift+E', 'Control+Shift+O'], 'main [role=option]'],
    ];
    for (const [keys, shown] of screens) {
      await press(page, ...keys);
      await expect(page.locator(shown)).toBeVisible();
      expect(await violations(page), keys.join()).toEqual([]);
    }
  });
}

test('text at 400% reflows, in the font and spacing that the reader chose', async ({ page, open }) => {
  await open(book);
  await choose(page, {
    'Text size': '400%',
    'Size of the controls': '200%',
    Font: 'OpenDyslexic',
    'Line spacing': 'Wide',
    'Word spacing': 'Wide',
    'Letter spacing': 'Wider',
  });
  const expected = {
    'font-size': '80px',
    'line-height': '152px',
    'word-spacing': '12.8px',
    'letter-spacing': '9.6px',
  };
  for (const [name, value] of Object.entries(expected))
    await expect(page.locator('#a')).toHaveCSS(name, value);
  await expect
    .poll(() =>
      page.evaluate(() =>
        [...document.fonts].some(({ family, status }) => /OpenDyslexic/.test(family) && status === 'loaded'),
      ),
    )
    .toBe(true);
  expect(await overflow(page)).toBe(0);
  await press(page, 'Escape', 'Control+-');
  await expect(status(page)).toHaveText('Text size 350%');
});

test('own colours reach the text and the highlight, with a warning if they cannot be told apart', async ({
  page,
  open,
}) => {
  await open(book);
  await choose(page, { 'Text colour': 'Yellow', 'Background of the current phrase': 'Pink' });
  const problem = page.getByRole('dialog').getByRole('alert');
  await expect(problem).toContainText('hard to tell apart');
  await page.getByRole('combobox', { name: 'Page colour' }).selectOption('Black');
  await expect(problem).toHaveText('');
  await expect(page.locator('#a')).toHaveCSS('color', 'rgb(255, 255, 0)');
  await press(page, 'Escape');
  await expect.poll(() => colourBehindPhrase(page)).toBe('rgb(255, 217, 230)');
});

test('the phrase can fill the window, and has the system’s highlight in forced colours', async ({
  page,
  open,
}) => {
  await page.emulateMedia({ forcedColors: 'active' });
  await open(book);
  // Chromium's stand-in for the system's colour is rgba(5, 0, 73, 0.8), which is here laid on white.
  await expect.poll(() => colourBehindPhrase(page)).toBe('rgb(55, 51, 109)');
  await press(page, 'Control+Shift+F', 'ArrowRight');
  await expect(reading(page)).toHaveId('a');
  expect(await reading(page).boundingBox()).toEqual(await page.getByRole('main').boundingBox());
  expect(
    await reading(page).evaluate((element) => Number.parseFloat(getComputedStyle(element).fontSize)),
  ).toBeGreaterThan(60);
});

test.describe('on an Arabic system', () => {
  test.use({ locale: 'ar-EG' });

  test('the window is mirrored and translated, while the book keeps its own direction', async ({
    page,
    open,
  }) => {
    await open(book);
    await expect(page.getByRole('button', { name: 'تشغيل', exact: true })).toBeVisible();
    expect((await page.getByRole('navigation').boundingBox()).x).toBeGreaterThan(600);
    await expect(page.locator('#a')).toHaveCSS('direction', 'ltr');
    expect(await violations(page)).toEqual([]);
    await press(page, 'Control+,');
    await page.getByRole('combobox', { name: 'اللغة' }).selectOption('Deutsch');
    await expect(page.getByRole('dialog', { name: 'Einstellungen' })).toBeVisible();
    await expect(page.locator('html')).toHaveAttribute('dir', 'ltr');
  });
});
