import type { Page } from '@playwright/test';
import { chooseDisplay, commonestColour, drawn } from '../support/display.ts';
import { compareShapes } from '../support/letter-shapes.ts';
import { type Design, overlaidEpub } from '../support/overlaid-epub.ts';
import { pageIdle } from '../support/page-idle.ts';
import { expect, press, reading, test } from '../support/window.ts';

test.use({ viewport: { width: 1100, height: 1500 }, reducedMotion: 'reduce' });

const FONTS = ['OpenDyslexic', 'Atkinson Hyperlegible', 'Serif', 'Sans serif', 'Fixed width'];
const SIZES = ['200%', '100%', '400%'];
const SPACINGS = [
  { 'Line spacing': 'Narrow', 'Word spacing': 'Normal', 'Letter spacing': 'Normal' },
  { 'Line spacing': 'Normal', 'Word spacing': 'Wide', 'Letter spacing': 'Wide' },
  { 'Line spacing': 'Widest', 'Word spacing': 'Widest', 'Letter spacing': 'Widest' },
];
const THEME_COLOURS = {
  'Text colour': 'As the theme',
  'Page colour': 'As the theme',
  'Text colour of the current phrase': 'As the theme',
  'Background of the current phrase': 'As the theme',
};
const THEMES = [
  { Theme: 'Light' },
  { Theme: 'Dark' },
  { Theme: 'Sepia' },
  { Theme: 'High contrast' },
  { Theme: 'As the system', isForced: true },
  {
    Theme: 'Light',
    'Text colour': 'Yellow',
    'Page colour': 'Black',
    'Text colour of the current phrase': 'Dark blue',
    'Background of the current phrase': 'Pink',
  },
];

type Look = { isForced?: boolean } & Record<string, string | boolean>;

/** Every font in every theme. Sizes and spacings take turns, so that any two choices meet at least once. */
const LOOKS: Look[] = FONTS.flatMap((Font, font) =>
  THEMES.map((colours, theme) => ({
    Font,
    'Text size': SIZES[(font + theme) % 3],
    ...SPACINGS[(2 * font + theme + Math.floor(theme / 3)) % 3],
    ...THEME_COLOURS,
    ...colours,
  })),
);
const NARROW_LOOKS = THEMES.map((_, theme) => ({ ...LOOKS[theme], 'Text size': '200%', ...SPACINGS[0] }));

/**
 * The sentence before the phrase, the phrase, and the one after. Their letters reach far above and below the line.
 * The words to mark are an element already, since Chromium rounds each run of text to 1/64 pixel. The last test holds that case.
 */
const MANY_SCRIPTS = [
  '<span id="marked">Jiggy pig, off</span> quay.',
  'Ágy <i>fjord</i> gypsy يجري بعيدا Ặỹệ ruộng ढूँढ़ कृष्ण ผู้ใหญ่ שָׁלוֹם Ёжφξ and jog by jolly quays,',
  '<i id="selected">Åjax of flips figs.</i>',
];
const ARABIC = [
  'في <span id="marked">بيتي الجديد الكبير</span> جريدة.',
  'يَجري الصبي إلى أبي في الحي البعيد ويرمي بالكرة إلى أخي ثم يمشي مع صديقي حتى آخر الطريق،',
  '<span id="selected">أين كتابي الجديد؟</span>',
];

/** A book whose first phrase is a heading, and whose second is in the middle of the passage. */
function bookOf([before, phrase, after]: string[], holder = 'div', design: Partial<Design> = {}) {
  const passage = `<p id="passage"><span id="before">${before}</span> <span id="lit">${phrase}</span> <span id="after">${after}</span></p>`;
  const body = `<h6 id="top">1</h6><${holder}>${passage}</${holder.split(' ')[0]}>`;
  return overlaidEpub({ body, ...design }, ['top', 'lit', 'before', 'after']);
}

/** Selects from inside one word to inside another. */
function select(page: Page, id: string, from: number, to: number) {
  return page
    .locator(`#${id}`)
    .evaluate(
      ({ firstChild }, [start, end]) => getSelection().setBaseAndExtent(firstChild, start, firstChild, end),
      [from, to],
    );
}

/** Lights the phrase and a word of it, with a bookmark there and a highlight before it. */
async function highlightEverything(page: Page) {
  await select(page, 'marked', 2, 13);
  await press(page, 'Control+Shift+H');
  await expect(page.locator('#marked mark')).toHaveCount(1);
  await press(page, 'Control+3');
  await expect(reading(page)).toHaveId('lit');
  await press(page, 'Control+d');
  await expect(page.locator('#lit[data-bookmarked]')).toHaveCount(1);
  await press(page, 'F2');
  await page.waitForFunction(() => CSS.highlights.has('word'));
}

async function photograph(page: Page, { isForced, ...choices }: Look, isLit: boolean) {
  await page.emulateMedia({ forcedColors: isForced ? 'active' : 'none' });
  await chooseDisplay(page, choices as Record<string, string>);
  if (isLit) await select(page, 'selected', 2, 7);
  await page.locator('.scroller').evaluate((scroller) => scroller.scrollTo(0, 0));
  await drawn(page);
  const box = await page.locator('#passage').boundingBox();
  return page.screenshot({ clip: { ...box, height: Math.min(box.height, 640) } });
}

async function expectSameShapes(page: Page, looks: Look[]) {
  await press(page, 'Control+e');
  const plain: Buffer[] = [];
  for (const look of looks) plain.push(await photograph(page, look, false));
  await highlightEverything(page);
  for (const [index, look] of looks.entries()) {
    const lit = await photograph(page, look, true);
    const { inked, changed, newPapers } = await compareShapes(page, plain[index], lit);
    const name = Object.values(look).join(', ');
    if (changed > 0) {
      await test.info().attach(`${index} plain`, { body: plain[index], contentType: 'image/png' });
      await test.info().attach(`${index} lit`, { body: lit, contentType: 'image/png' });
    }
    expect(inked, name).toBeGreaterThan(1000);
    expect(newPapers, name).toBeGreaterThan(1);
    expect.soft(changed, name).toBe(0);
  }
}

test.describe('no highlight changes the shape of a letter', () => {
  for (const font of FONTS)
    test(`in ${font}, in many scripts`, async ({ page, open }) => {
      await open(bookOf(MANY_SCRIPTS));
      await expectSameShapes(
        page,
        LOOKS.filter(({ Font }) => Font === font),
      );
    });

  test('in Arabic, from right to left', async ({ page, open }) => {
    await open(bookOf(ARABIC, 'div dir="rtl" lang="ar"'));
    await expectSameShapes(page, NARROW_LOOKS);
  });

  test('on a background of the book’s own, with its own active class', async ({ page, open }) => {
    const css = `aside {float: left; background-color: #203040; color: #f0e0d0; font-size: 40px; line-height: 1}
      .now {background-color: #00c800; color: #000; font-weight: bold; padding: 4px; border: 2px solid red}`;
    await open(bookOf(MANY_SCRIPTS, 'aside', { css, activeClass: 'now' }));
    await expectSameShapes(page, [{}]);
  });

  test('down the lines of a page of fixed layout', async ({ page, open }) => {
    const css = '#passage {writing-mode: vertical-rl; height: 500px; font-size: 40px; line-height: 1}';
    await open(bookOf(MANY_SCRIPTS, 'div', { css, isFixed: true }));
    await expect(page.locator('#passage')).toHaveCSS('writing-mode', 'vertical-rl');
    await expectSameShapes(page, [{}]);
  });
});

/** A scale that Playwright only imitates leaves the layout on CSS pixels, as no real screen does. */
const onScaledScreen = test.extend({
  launchOptions: [
    { args: ['--force-device-scale-factor=1.5', '--window-size=1100,1000'] },
    { scope: 'worker' },
  ],
});

onScaledScreen.describe('on a screen that is scaled to 150%', () => {
  onScaledScreen.use({ viewport: null });

  onScaledScreen('no highlight changes the shape of a letter', async ({ page, open }) => {
    await open(bookOf(MANY_SCRIPTS));
    expect(await page.evaluate(() => devicePixelRatio)).toBe(1.5);
    await expectSameShapes(page, [NARROW_LOOKS[0], NARROW_LOOKS[3]]);
  });
});

test('a highlight inside a run of text parts no ligature, moves no letter, and is there for a screen reader', async ({
  page,
  open,
}) => {
  await open(bookOf(['An office for waffles.', 'Then more.', 'The end.']));
  const places = () =>
    page.locator('#passage').evaluate((passage) => {
      const walker = document.createTreeWalker(passage, NodeFilter.SHOW_TEXT);
      const lefts: number[] = [];
      while (walker.nextNode())
        for (let at = 0; at < walker.currentNode.textContent.length; at++) {
          const letter = new Range();
          letter.setStart(walker.currentNode, at);
          letter.setEnd(walker.currentNode, at + 1);
          lefts.push(letter.getBoundingClientRect().left);
        }
      return lefts;
    });
  await chooseDisplay(page, {
    Font: 'OpenDyslexic',
    'Text size': '200%',
    'Line width': 'The whole window',
    'Line spacing': 'Widest',
  });
  const before = await places();
  await select(page, 'before', 5, 17);
  await press(page, 'Control+Shift+H');
  await expect(page.locator('mark')).toHaveText('office for waffles');
  await press(page, 'Control+3');
  await expect(reading(page)).toHaveId('lit');
  await press(page, 'Control+d');
  await expect(page.locator('#lit[data-bookmarked]')).toHaveCount(1);
  expect(await places()).toEqual(before.map((left) => expect.closeTo(left, 1)));

  const devtools = await page.context().newCDPSession(page);
  const { nodes } = await devtools.send('Accessibility.getFullAXTree');
  const told = nodes.filter(({ ignored }) => !ignored);
  expect(told.map(({ role }) => role.value)).toContain('mark');
  expect(told.map(({ name }) => name?.value)).toContain('Bookmark');

  await drawn(page);
  const [first, last] = [before[10], before[13]];
  const { y, height } = await page.locator('#before').evaluate((one) => one.getClientRects()[0].toJSON());
  const line = { x: first, width: last - first, y: y + height / 4, height: height / 2 };
  expect(await commonestColour(page, line)).toBe('rgb(215, 236, 247)');
  // The line under a highlight and the ribbon of a bookmark are for those who cannot see a pale colour.
  const foot = { ...line, y: y + height + 0.15 * 40 - 4, height: 4 };
  expect(await commonestColour(page, foot)).toBe('rgb(69, 144, 191)');
  expect(await commonestColour(page, await page.locator('.ribbons > *').boundingBox())).toBe(
    'rgb(69, 144, 191)',
  );
});

test('in every theme the word stands out from its phrase, and so does a mark inside the phrase', async ({
  page,
  open,
}) => {
  await open(bookOf(['Before.', 'Onions and <span id="marked">leeks grow</span> here.', 'After.']));
  await select(page, 'marked', 0, 10);
  await press(page, 'Control+Shift+H');
  await expect(page.locator('mark')).toHaveCount(1);
  await press(page, 'Control+3');
  await expect(reading(page)).toHaveId('lit');
  await press(page, 'F2');
  await page.waitForFunction(() => CSS.highlights.has('word'));
  for (const { isForced, ...theme } of THEMES as Look[]) {
    await page.emulateMedia({ forcedColors: isForced ? 'active' : 'none' });
    await chooseDisplay(page, { ...THEME_COLOURS, 'Text size': '200%', ...theme });
    const word = await page.evaluate(() =>
      [...CSS.highlights.get('word')][0].getBoundingClientRect().toJSON(),
    );
    const marked = await page.locator('#marked').boundingBox();
    const name = JSON.stringify(theme);
    expect(await commonestColour(page, word), name).not.toBe(await commonestColour(page, marked));
    const foot = { ...marked, y: marked.y + marked.height + 0.15 * 40 - 4, height: 4 };
    const beside = { ...foot, x: marked.x + marked.width + 10, width: 40 };
    expect(await commonestColour(page, foot), name).not.toBe(await commonestColour(page, beside));
  }
});

test('the light on a word or a phrase stops at a letter that touches it', async ({ page, open }) => {
  await open(bookOf(['Before.', '(Onions), leeks. ', '<span id="next">Swedes</span> too.']));
  await chooseDisplay(page, { 'Text size': '200%' });
  await press(page, 'Control+3');
  await expect(reading(page)).toHaveId('lit');
  await press(page, 'F2', 'F2', 'Shift+F2');
  await page.waitForFunction(() => [...(CSS.highlights.get('word') ?? [])].join() === 'Onions');
  await pageIdle(page);
  const word = await page.evaluate(() => [...CSS.highlights.get('word')][0].getBoundingClientRect().toJSON());
  const patches = await page
    .locator('.highlight-layer > div:not(.ribbons) > div')
    .evaluateAll((all) => all.map((patch) => patch.getBoundingClientRect().toJSON()));
  expect([patches[0].left, patches[0].right]).toEqual(
    [Math.round(word.left), Math.round(word.right)].map((edge) => expect.closeTo(edge, -0.4)),
  );
  const next = await page.locator('#next').boundingBox();
  expect(Math.max(...patches.map(({ right }) => right))).toBeLessThanOrEqual(next.x + 1);
});
