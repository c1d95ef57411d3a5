import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { _electron, expect, test } from '@playwright/test';
import { heading, phrase } from '../support/book-parts.ts';
import { bellis, environment } from '../support/command-line.ts';
import { ROOT, writeFiles } from '../support/folders.ts';
import { toneBook } from '../support/tone-book.ts';
import { press, reading } from '../support/window.ts';

const launch = (env: NodeJS.ProcessEnv, book: string) => _electron.launch({ args: [ROOT, book], env });

test('Electron plays a book, stays on its page, takes a second book, and saves before it quits', async () => {
  const env = environment();
  const parts = [heading(1, 'one'), 'a', phrase('b', { seconds: 60 }), 'c'];
  const book = writeFiles((await toneBook(parts, { formats: [{ type: 'vbr', rate: 22050 }] })).files);
  const app = await launch(env, book);
  const page = await app.firstWindow();
  await expect(reading(page)).toHaveText('one');
  expect(
    await page.evaluate(() => [isSecureContext, 'require' in globalThis, 'bellisShell' in globalThis]),
  ).toEqual([true, false, true]);
  const systemMenus = await app.evaluate(({ Menu }) =>
    Menu.getApplicationMenu()?.items.map(({ label }) => label),
  );
  if (process.platform === 'darwin') expect(systemMenus).toContain('Listen');
  else expect([systemMenus, await page.getByRole('menubar').count()]).toEqual([undefined, 1]);

  // The highlight moves only as the worklet plays what the workers have decoded.
  await press(page, 'ControlOrMeta+2');
  await expect(reading(page)).toHaveText('b');
  await press(page, 'ControlOrMeta+2', 'ControlOrMeta+1');
  await expect(reading(page)).toHaveText('a');

  await page.evaluate(() => [open('about:blank'), location.assign('bellis://app/elsewhere')]);
  expect([app.windows().length, await page.evaluate(() => location.href)]).toEqual([1, 'bellis://app/']);

  await app.evaluate(
    ({ app: own }, path) => own.emit('open-file', { preventDefault() {} }, path),
    join(ROOT, 'dist', 'guide'),
  );
  await expect.poll(() => page.title()).toContain('Guide to Bellis');
  await app.close();
  expect(JSON.parse(bellis(['marks', book, '--json'], env).stdout).lastMark.ref).toMatch(/#a$/);
});

test('the Electron binary serves the command line', () => {
  const binary = createRequire(import.meta.url)('electron');
  const { status, stdout } = spawnSync(
    binary,
    [ROOT, '--no-sandbox', 'info', join(ROOT, 'assets', 'welcome'), '--json'],
    { env: environment(), encoding: 'utf8' },
  );
  expect([status, JSON.parse(stdout).title]).toEqual([0, 'Welcome to Bellis']);
});
