import type { ChildProcess } from 'node:child_process';
import { type Browser, test as base, chromium, expect, type Page } from '@playwright/test';
import axe from 'axe-core';
import which from 'which';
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

/** Chromium's headless shell is the same engine with no browser window round it, and starts a page in half the time. */
function findSilentBrowser() {
  return (
    process.env.BELLIS_BROWSER ?? which.sync('chromium-headless-shell', { nothrow: true }) ?? findChromium()
  );
}

export const reading = (page: Page) => page.locator('[data-reading]');

/** Soon after a book opens, its phrase takes the focus. That ends any caret or focus that was put in the text before. */
export const cursorPlaced = (page: Page) => expect(page.locator('[data-cursor]')).toBeFocused();

/** The option that a dialog's list is on. */
export const chosenOption = (page: Page) => page.locator('dialog [role=option][aria-selected=true]');

/** The messages that the screen reader has lately been told, oldest first. A dialog has its own. */
export const statusLines = (page: Page) => page.getByRole('status').last().locator('p');

/** The last thing that the screen reader was told. */
export const status = (page: Page) => statusLines(page).last();

/** What axe finds, with contrast held to AAA. */
export async function violations(page: Page) {
  const rules = { 'color-contrast-enhanced': { enabled: true }, 'target-size': { enabled: true } };
  // Loading axe takes longer than running it, so each page gets it once.
  if (!(await page.evaluate(() => 'axe' in globalThis))) await page.evaluate(axe.source);
  const found = await page.evaluate(async (options) => (await globalThis.axe.run(options)).violations, {
    rules,
    resultTypes: ['violations'],
  });
  return found.map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 200)}`);
}

export async function press(page: Page, ...keys: string[]) {
  for (const key of keys) await page.keyboard.press(key);
}

/** Drops a file or folder on the window. */
export async function drop(page: Page, path: string) {
  const devtools = await page.context().newCDPSession(page);
  const data = { items: [], files: [path], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const)
    await devtools.send('Input.dispatchDragEvent', { type, x: 600, y: 300, data });
}

export type Open = (book?: string | { files: FileSet }, env?: NodeJS.ProcessEnv) => Promise<void>;

/** `open` serves a book and shows it in the page. An uncaught error or a blocked request fails the test. */
export const test = base.extend<{ open: Open }, { browser: Browser }>({
  browser: [
    async ({ launchOptions: { args } }, use) => {
      const browser = await launchBrowser({ executablePath: findSilentBrowser(), args });
      await use(browser);
      await browser.close();
    },
    { scope: 'worker' },
  ],
  open: async ({ page }, use) => {
    const servers: ChildProcess[] = [];
    const faults: string[] = [];
    page.on('pageerror', ({ message }) => message !== 'killed by the test' && faults.push(message));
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
