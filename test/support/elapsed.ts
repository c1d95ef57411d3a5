import { expect, type Page } from '@playwright/test';

/** Waits until the window's clock shows at least this time. A wait for one exact time could look just before it, and again just after. */
export async function playsUpTo(page: Page, seconds: number) {
  const shown = async () => {
    const [clock = '0'] = /\d+(:\d\d)+/.exec(await page.locator('.elapsed').textContent()) ?? [];
    return clock.split(':').reduce((total, part) => 60 * total + Number(part), 0);
  };
  await expect.poll(shown, { intervals: [100] }).toBeGreaterThanOrEqual(seconds);
}
