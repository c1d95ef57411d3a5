import { execFileSync } from 'node:child_process';
import { chromium } from '@playwright/test';
import { findChromium } from '../../scripts/find-chromium.js';
import { serve } from './command-line.ts';
import { startDesktop } from './desktop.ts';
import { scratchFolder } from './folders.ts';
import type { SoundCard } from './sound-card.ts';
import { OFFLINE } from './window.ts';

/** An app window on a desktop, which gets its keys from the X server and is throttled like any other. */
export async function openRealWindow(
  card: SoundCard,
  book: string,
  flags: string[] = [],
  hostEnv: NodeJS.ProcessEnv = {},
) {
  const env = await startDesktop(card);
  const { url, server } = await serve(book, hostEnv);
  const context = await chromium.launchPersistentContext(scratchFolder(), {
    executablePath: findChromium(),
    headless: false,
    viewport: null,
    env,
    args: [
      ...OFFLINE,
      ...flags,
      `--app=${url}`,
      '--window-size=1200,800',
      '--autoplay-policy=no-user-gesture-required',
    ],
    ignoreDefaultArgs: [
      '--mute-audio',
      '--disable-popup-blocking',
      '--disable-background-timer-throttling',
      '--disable-backgrounding-occluded-windows',
      '--disable-renderer-backgrounding',
    ],
  });
  const page = context.pages()[0] ?? (await context.waitForEvent('page'));
  await page.locator('main :focus, dialog :focus').waitFor();
  // Playwright makes every page believe that its window has the focus.
  await (await context.newCDPSession(page)).send('Emulation.setFocusEmulationEnabled', { enabled: false });
  const xdotool = (...args: string[]) => execFileSync('xdotool', args, { env, encoding: 'utf8' });
  return {
    page,
    xdotool,
    /** As a hand does it. Left to itself xdotool lets go of Ctrl first, and Orca takes the rest for a key of its own. */
    press(chord: string) {
      const keys = chord.split('+');
      xdotool(
        ...keys.flatMap((key) => ['keydown', key]),
        ...keys.toReversed().flatMap((key) => ['keyup', key]),
      );
    },
    async close() {
      await context.close();
      server.kill();
    },
  };
}
