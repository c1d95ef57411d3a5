import { existsSync } from 'node:fs';
import { chromium } from '@playwright/test';
import which from 'which';

/**
 * The browser for the tests: the one named by BELLIS_BROWSER, the system's, or Playwright's own.
 * @returns {string | undefined}
 */
export function findChromium() {
  const onPath = ['chromium', 'chromium-browser', 'google-chrome'].map((name) =>
    which.sync(name, { nothrow: true }),
  );
  const candidates = [process.env.BELLIS_BROWSER, ...onPath, chromium.executablePath()];
  return candidates.find((path) => path && existsSync(path)) ?? undefined;
}
