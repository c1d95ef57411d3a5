import type { ChildProcess } from 'node:child_process';
import { AxeBuilder } from '@axe-core/playwright';
import { type Browser, test as base, chromium, expect, type Page } from '@playwright/test';
import { findChromium } from '../../scripts/find-chromium.js';
import { serve } from './command-line.ts';
import { type FileSet, writeFiles } from './folders.ts';

export const OFFLINE = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

export function launchBrowser({ args = [], ...options }: Parameters<typeof chromium.launch>[0] = {}) {
  return chromium.launch({ executablePath: findChromium(), args: [...OFFLINE, ...args], ...options });
}

export const reading = (page: Page) => page.locator('[data-reading]');

/** What the screen reader is told. A dialog has its own. */
export const status = (page: Page) => page.getByRole('status').last();

/** What axe finds, with contrast held to AAA. */
export async function violations(page: Page) {
  const rules = { 'color-contrast-enhanced': { enabled: true }, 'target-size': { enabled: true } };
  const { violations: found } = await new AxeBuilder({ page }).options({ rules }).analyze();
  return found.map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 200)}`);
}

export async function press(page: Page, ...keys: string[]) {
  for (const key of keys) await page.keyboard.press(key);
}

export type Open = (book?: string | { files: FileSet }, env?: NodeJS.ProcessEnv) => Promise<void>;

/** `open` serves a book and shows it in the page. An uncaught error or a blocked request fails the test. */
export const test = base.extend<{ open: Open }, { browser: Browser }>({
  browser: [
    async ({ playwright: _ }, use) => {
      const browser = await launchBrowser();
      await use(browser);
      await browser.close();
    },
    { scope: 'worker' },
  ],
  open: async ({ page }, use) => {
    const servers: ChildProcess[] = [];
    const faults: string[] = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on(
      'console',
      (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()),
    );
    await use(async (book, env) => {
      const { url, server } = await serve(typeof book === 'object' ? writeFiles(book.files) : book, env);
      servers.push(server);
      await page.goto(url);
      await expect(page.locator('main :focus, dialog :focus')).toBeVisible();
    });
    for (const server of servers) server.kill();
    expect(faults).toEqual([]);
  },
});

export { expect };
