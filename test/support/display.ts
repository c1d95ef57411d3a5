import type { Page } from '@playwright/test';
import { expect, press } from './window.ts';

/** Sets lists of the dialog "Text and colours", each by its label and the words of an option, and closes the dialog. */
export async function chooseDisplay(page: Page, choices: Record<string, string>) {
  await press(page, 'Control+Shift+B');
  await page.getByRole('dialog').evaluate((dialog, wanted) => {
    for (const [name, words] of Object.entries(wanted)) {
      const list = [...dialog.querySelectorAll('select')].find(({ labels }) =>
        labels[0].textContent.trim().startsWith(name),
      );
      list.value = [...list.options].find(({ text }) => text === words).value;
      list.dispatchEvent(new Event('change', { bubbles: true }));
    }
  }, choices);
  await press(page, 'Escape');
  await expect(page.locator('dialog')).toHaveCount(0);
  await drawn(page);
}

/** Resolves once the fonts have loaded, and a frame has been drawn with them. */
export function drawn(page: Page) {
  return page.evaluate(async () => {
    await new Promise(requestAnimationFrame);
    await document.fonts.ready;
    await new Promise(requestAnimationFrame);
  });
}

/** The commonest colour on the screen in the first line of the current phrase. */
export async function colourBehindPhrase(page: Page) {
  const clip = await page.locator('[data-reading]').evaluate((phrase) => {
    const range = new Range();
    range.selectNodeContents(document.createTreeWalker(phrase, NodeFilter.SHOW_TEXT).nextNode());
    return range.getClientRects()[0].toJSON();
  });
  return commonestColour(page, clip);
}

/** The commonest colour in a part of the screen. */
export async function commonestColour(
  page: Page,
  clip: { x: number; y: number; width: number; height: number },
) {
  const picture = await page.screenshot({ clip });
  return page.evaluate(async (png) => {
    const image = await createImageBitmap(
      new Blob([Uint8Array.from(atob(png), (byte) => byte.charCodeAt(0))]),
    );
    const canvas = new OffscreenCanvas(image.width, image.height).getContext('2d');
    canvas.drawImage(image, 0, 0);
    const { data } = canvas.getImageData(0, 0, image.width, image.height);
    const counts = new Map<string, number>();
    for (let at = 0; at < data.length; at += 4) {
      const colour = `rgb(${data.subarray(at, at + 3).join(', ')})`;
      counts.set(colour, (counts.get(colour) ?? 0) + 1);
    }
    return [...counts].sort((one, other) => other[1] - one[1])[0][0];
  }, picture.toString('base64'));
}
