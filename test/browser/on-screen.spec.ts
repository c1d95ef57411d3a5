import type { Locator, Page } from '@playwright/test';
import { heading, page as pageNumber } from '../support/book-parts.ts';
import { chooseDisplay, drawn } from '../support/display.ts';
import { overlaidEpub } from '../support/overlaid-epub.ts';
import { toneBook } from '../support/tone-book.ts';
import { expect, press, reading, status, test } from '../support/window.ts';

/**
 * Whether the middle of the first letter, or of the last, is what a click there would meet. That is so only if no box
 * has scrolled it away or covers it. It is a letter of the lit word if there is one, and else of the phrase.
 */
function seenEnds(page: Page) {
  return reading(page).evaluate((phrase) => {
    const [word] = CSS.highlights.get('word') ?? [];
    const walker = document.createTreeWalker(phrase, NodeFilter.SHOW_TEXT);
    const nodes: Node[] = [];
    while (walker.nextNode()) nodes.push(walker.currentNode);
    const isSeen = (node: Node, offset: number) => {
      const letter = new Range();
      letter.setStart(node, offset);
      letter.setEnd(node, offset + 1);
      const { x, y, width, height } = letter.getBoundingClientRect();
      return phrase.contains(document.elementFromPoint(x + width / 2, y + height / 2));
    };
    return {
      first: isSeen(word?.startContainer ?? nodes[0], word?.startOffset ?? 0),
      last: isSeen(
        word?.endContainer ?? nodes.at(-1),
        (word?.endOffset ?? nodes.at(-1).textContent.length) - 1,
      ),
    };
  });
}

const BOTH = { first: true, last: true };
const many = (count: number, make: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => make(index)).join('');
const cells = (word: string) =>
  `<td id="near">${word}</td>${many(30, () => `<td>${word}</td>`)}<td id="far">${word}</td>`;
const gap = many(25, () => '<p>Filler</p>');
const terms = many(60, (index) => `<mn>${index}</mn><mo>+</mo>`);

/** Each has the phrases `near` and `far`, which cannot be on the screen together. */
const LAYOUTS: Record<string, Parameters<typeof overlaidEpub>[0]> = {
  'a wide table': { body: `${gap}<table><tr>${cells('Pond')}</tr></table>` },
  'a wide table, from right to left': { body: `<table dir="rtl"><tr>${cells('بحيرة')}</tr></table>` },
  'a table in a table': {
    body: `<table><tr>${many(20, () => '<td>Outer</td>')}<td><table style="max-width: 200px"><tr>${cells('Pond')}</tr></table></td></tr></table>`,
  },
  'a line that does not wrap': {
    body: `<pre><span id="near">start</span>${' and on'.repeat(60)} <span id="far">end</span></pre>`,
  },
  'a long formula': {
    body: `<p><math xmlns="http://www.w3.org/1998/Math/MathML" id="near"><mn>1</mn></math></p>${gap}<p style="white-space: nowrap"><math xmlns="http://www.w3.org/1998/Math/MathML">${terms}</math><math xmlns="http://www.w3.org/1998/Math/MathML" id="far"><mn>7</mn></math></p>`,
  },
  'a long text': { body: `<p id="near">Start</p>${gap}<p id="far">End</p>` },
  'vertical lines on a page of fixed layout': {
    body: `<div style="writing-mode: vertical-rl; width: 400px; height: 400px; overflow: auto"><p id="near">Start</p>${gap}<p id="far">End</p></div>`,
    isFixed: true,
  },
};

test.describe('the phrase is on the screen after a move, and after a change of the window or the type', () => {
  for (const [name, layout] of Object.entries(LAYOUTS))
    test(`in ${name}`, async ({ page, open }) => {
      await open(overlaidEpub(layout, ['near', 'far']));
      const steps: [id: string, step: () => Promise<unknown>][] = [
        ['near', () => drawn(page)],
        ['far', () => press(page, 'Control+3')],
        ['far', () => page.setViewportSize({ width: 820, height: 500 })],
        ['near', () => press(page, 'Control+1')],
        ['far', () => press(page, 'Control+3')],
        ['far', () => chooseDisplay(page, { 'Letter spacing': 'Widest' })],
        ['far', () => chooseDisplay(page, { 'Text size': '200%' })],
      ];
      for (const [id, step] of steps) {
        await step();
        await expect(reading(page)).toHaveId(id);
        await expect.poll(() => seenEnds(page), String(step)).toEqual(BOTH);
      }
    });
});

test('of a phrase that is larger than the view, the start is on the screen, and then each word', async ({
  page,
  open,
}) => {
  const words = many(7, (index) => `wandering${'abcdefg'[index]} `).trim();
  const body = `${gap}<p id="tall">${words}</p><pre id="wide">${words}</pre><p id="alone">${words}</p>`;
  await page.setViewportSize({ width: 700, height: 560 });
  await open(overlaidEpub({ body }, ['tall', 'wide', 'alone']));
  await chooseDisplay(page, { 'Text size': '400%', Font: 'Sans serif' });
  for (const id of ['tall', 'wide', 'alone']) {
    if (id === 'alone') await press(page, 'Control+Shift+F');
    if (id !== 'tall') await press(page, 'Control+3');
    await expect(reading(page)).toHaveId(id);
    await expect.poll(() => seenEnds(page), id).toEqual({ first: true, last: false });
    const litWord = () => page.evaluate(() => [...(CSS.highlights.get('word') ?? [])].join());
    for (const word of words.split(' ')) {
      await press(page, 'F2');
      await expect.poll(litWord).toBe(word);
      await expect.poll(async () => (await seenEnds(page)).first, `${id}: ${word}`).toBe(true);
    }
  }
});

/** Whether all of it is in the window, with nothing over its middle. */
function isWhole(part: Locator) {
  return part.evaluate((element) => {
    const { left, top, right, bottom, width, height } = element.getBoundingClientRect();
    const isInside = left >= 0 && top >= 0 && right <= innerWidth + 0.5 && bottom <= innerHeight + 0.5;
    return (
      isInside &&
      width >= 24 &&
      element.contains(document.elementFromPoint(left + width / 2, top + height / 2))
    );
  });
}

for (const locale of ['en', 'de', 'ar'])
  test.describe(`in the language ${locale}`, () => {
    test.use({ locale });

    test('Play, the times, the slider and the phrase are on the screen at every size of window and controls', async ({
      page,
      open,
    }) => {
      await open(await toneBook([heading(1, 'One'), pageNumber('7'), 'a'], { seconds: 30 }));
      const windows = [
        [1366, 700],
        [1024, 768],
        [800, 600],
        [640, 480],
        [480, 430],
        [360, 900],
        [320, 600],
        [1200, 400],
        [320, 320],
      ];
      for (const size of ['100', '125', '150', '175', '200']) {
        await page.setViewportSize({ width: 1920, height: 1080 });
        await press(page, 'Control+Shift+B');
        await page.locator('dialog select').nth(1).selectOption(`${size}%`);
        await press(page, 'Escape');
        for (const [width, height] of windows) {
          await page.setViewportSize({ width, height });
          await drawn(page);
          const name = `${size}% in ${width} by ${height}`;
          for (const part of ['.command-play', '.elapsed', '.remaining', 'bellis-position-slider input'])
            expect.soft(await isWhole(page.locator(part)), `${part}, ${name}`).toBe(true);
          await expect.poll(() => seenEnds(page), name).toEqual(BOTH);
        }
      }
    });
  });

test('messages and an open menu leave Play in its place, with the controls at 200% in 800 by 600', async ({
  page,
  open,
}) => {
  await page.setViewportSize({ width: 800, height: 600 });
  await open(await toneBook([heading(1, 'One'), 'a'], { seconds: 30 }));
  await chooseDisplay(page, { 'Size of the controls': '200%' });
  await press(page, 'Control+i', 'F9', 'Control+d');
  await expect(status(page)).toContainText('Bookmark added');
  await press(page, 'F8');
  await expect(status(page)).toContainText('Volume');
  expect(await isWhole(page.locator('.command-play'))).toBe(true);
  await expect.poll(() => seenEnds(page)).toEqual(BOTH);
  await press(page, 'F10', 'ArrowLeft', 'ArrowLeft', 'ArrowLeft', 'ArrowUp');
  await expect.poll(() => isWhole(page.locator('.menu-item:focus'))).toBe(true);
  await press(page, 'Escape', 'Escape');
  await expect.poll(() => isWhole(page.locator('.command-play'))).toBe(true);
});
