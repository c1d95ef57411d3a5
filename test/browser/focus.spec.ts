import type { Page } from '@playwright/test';
import { group, heading, newFile, page as pageNumber, phrase, table } from '../support/book-parts.ts';
import { chooseInMenu, closeDialogs, commandsInMenus } from '../support/command-tour.ts';
import { pageIdle } from '../support/page-idle.ts';
import { toneBook } from '../support/tone-book.ts';
import { expect, press, reading, status, test } from '../support/window.ts';

/** Each chapter is long enough to be a part of its own. */
const chapter = (name: string) =>
  group(
    { tag: 'level1', textOnly: true },
    heading(1, name),
    phrase(`${name}-a`, { words: `${name} ${'and so on '.repeat(1800)}` }),
    pageNumber(`${name.length}`),
    table([`${name}-b`, `${name}-c`]),
  );
const book = await toneBook([chapter('One'), newFile, chapter('Four'), chapter('Three')], { seconds: 60 });
const shortBook = await toneBook(
  [heading(1, 'One'), 'a', pageNumber('1'), table(['b', 'c']), heading(1, 'Two')],
  { seconds: 10 },
);
const audiobook = await toneBook([heading(1, 'One'), 'a', heading(1, 'Two')], {
  seconds: 60,
  audioOnly: true,
});

async function expectFocus(page: Page, after: string) {
  await pageIdle(page);
  expect(await page.evaluate(() => document.activeElement.localName), after).not.toBe('body');
}

const STATES = {
  'paused in the text': { book: shortBook, keys: [] },
  'playing an audiobook, from the contents': { book: audiobook, keys: ['Control+2', 'Shift+F6'] },
  'on the bookshelf': { book: shortBook, keys: ['Control+Shift+O'] },
};
/** These take the tour out of its state, so they come last. */
const LEAVES = /Play or pause|Bookshelf|Resume|guide|welcome|Describe keys/i;

for (const [state, { book: opened, keys }] of Object.entries(STATES)) {
  test(`no command leaves the focus on the body: ${state}`, async ({ page, open }) => {
    await open(opened);
    await press(page, ...keys);
    if (state.includes('bookshelf')) await expect(page.getByRole('listbox')).toBeFocused();
    await pageIdle(page);
    const all = await commandsInMenus(page);
    expect(all.length).toBeGreaterThan(80);
    const order = (label: string) => Number(LEAVES.test(label)) + Number(label === 'Describe keys');
    for (const command of all.toSorted((one, other) => order(one.label) - order(other.label))) {
      if (command.chord) await press(page, command.chord);
      else await chooseInMenu(page, command);
      await expectFocus(page, command.label);
      if ((await page.getByRole('dialog').count()) === 0) continue;
      await closeDialogs(page);
      await expectFocus(page, `${command.label}, closed`);
    }
  });
}

test('the focus comes back however it is lost, to the dialog or the pane that had it', async ({
  page,
  open,
}) => {
  const losses = {
    removed: (element: HTMLElement) => element.remove(),
    hidden: (element: HTMLElement) => element.style.setProperty('display', 'none'),
    disabled: (element: HTMLElement) => element.setAttribute('disabled', ''),
    inert: (element: HTMLElement) => element.setAttribute('inert', ''),
  };
  await open(book);
  for (const place of ['[data-pane=controls]', 'main', 'dialog']) {
    if (place === 'dialog') await press(page, 'Control+g');
    for (const [how, lose] of Object.entries(losses)) {
      const button = await page.locator(place).evaluateHandle((parent) => {
        const added = parent.appendChild(Object.assign(document.createElement('button'), { id: 'lost' }));
        added.focus();
        return added;
      });
      await button.evaluate(lose);
      await expect(page.locator(`${place} :focus:not(#lost)`), `${how} in ${place}`).toHaveCount(1);
    }
  }
});

test('a click or a drag over plain text leaves the focus in the text, and the selection as it is', async ({
  page,
  open,
}) => {
  await open(book);
  await page.locator('header h1').click();
  await expect(page.locator('main :focus')).toHaveCount(1);
  const { x, y } = await page.locator('#One-a').boundingBox();
  await page.mouse.move(x + 5, y + 12);
  await page.mouse.down();
  await page.mouse.move(x + 300, y + 12, { steps: 3 });
  await page.mouse.up();
  await expect(page.locator('main :focus')).toHaveCount(1);
  expect(await page.evaluate(() => getSelection().toString())).toContain('and so on');
});

test('the focus stays in the text when its part turns under the narrator', async ({ page, open }) => {
  await open(book);
  await press(page, 'Control+3');
  await expect(reading(page)).toBeFocused();
  await press(page, 'Control+2', 'Control+6', 'Control+6');
  await expect(reading(page)).toHaveId('Three');
  await expect(page.locator('#One-a')).toHaveCount(0);
  await expect(page.locator('main :focus')).toHaveCount(1);
});

for (const width of [1280, 600]) {
  test(`showing the contents puts the focus in them, in a window ${width} wide`, async ({ page, open }) => {
    await page.setViewportSize({ width, height: 700 });
    await open(book);
    if (width > 800) await press(page, 'Control+e');
    await expect(page.getByRole('tree')).toHaveCount(0);
    await press(page, 'Control+e');
    await expect(page.getByRole('treeitem', { name: 'One' })).toBeFocused();
    await press(page, 'ArrowDown');
    await expect(page.getByRole('treeitem', { name: 'Four' })).toBeFocused();
    await press(page, 'Control+e');
    await expect(status(page)).toHaveText('The contents are hidden.');
    await expect(page.locator('main :focus')).toHaveCount(1);
    await expect(reading(page)).toHaveId('One');
  });
}

test('the bookshelf and the check have the focus as soon as they show, before any key can come', async ({
  page,
  open,
}) => {
  await open(book);
  for (const [key, list] of [
    ['Control+Shift+X', 'Findings'],
    ['Control+Shift+O', 'Books'],
  ]) {
    const first = await page.evaluateHandle((name) => {
      const seen: { hasFocus?: boolean } = {};
      const { port1, port2 } = new MessageChannel();
      const listbox = () => document.querySelector(`[role=listbox][aria-label=${name}]`);
      // A message is the soonest that anything outside the running task can come.
      port2.onmessage = () => {
        seen.hasFocus ??= document.activeElement === listbox();
      };
      new MutationObserver(() => listbox() && port1.postMessage('')).observe(document.body, {
        childList: true,
        subtree: true,
      });
      return seen;
    }, list);
    await press(page, key);
    await expect.poll(() => first.jsonValue(), list).toEqual({ hasFocus: true });
  }
});
