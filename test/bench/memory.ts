import { setTimeout as sleep } from 'node:timers/promises';
import { serve } from '../support/command-line.ts';
import { until } from '../support/sound-card.ts';
import { type BookName, benchBook, LONG_BOOKS, PHRASES_OF_A_PAGE, titleOf, toneOf } from './books.ts';
import type { Bench } from './figures.ts';
import { inPlainWindow, type PlainWindow } from './plain-window.ts';
import { dataAfterReading } from './stage.ts';

/** The wait before each reading of the memory, while the book plays. */
const SETTLING_MS = 10_000;

/** Of window and host together, after the tenth step and after the last. */
async function memoryOver(steps: number, step: (window: PlainWindow, index: number) => Promise<void>) {
  const { url, server } = await serve(undefined, { BELLIS_DATA_DIR: await dataAfterReading('huge') });
  return inPlainWindow(url, async (window) => {
    window.xdotool('key', 'F5');
    await until(() => window.ear.onsets.at(-1)?.tone, 'the book');
    const sizes: number[] = [];
    for (let index = 1; index <= steps; index++) {
      await step(window, index);
      if (index !== 10 && index !== steps) continue;
      await sleep(SETTLING_MS);
      sizes.push(window.megabytes([server.pid ?? 0]));
    }
    return sizes;
  }).finally(() => server.kill());
}

async function jump({ xdotool, ear }: PlainWindow, index: number) {
  const page = ((index * 1237) % 4000) + 1;
  xdotool('key', 'ctrl+g');
  await sleep(70);
  xdotool('key', ...String(page), 'Return');
  await sleep(100);
  await until(
    () => ear.onsets.at(-1)?.tone === toneOf('huge', (page - 1) * PHRASES_OF_A_PAGE + 1),
    'the jump',
  );
}

/** The long books take turns, so the tenth and the last are the same one. */
async function changeBook({ xdotool, ear }: PlainWindow, index: number) {
  const name: BookName = LONG_BOOKS[index % LONG_BOOKS.length];
  xdotool('key', 'ctrl+o');
  await sleep(300);
  xdotool('key', 'shift+Tab', 'shift+Tab', 'ctrl+a');
  xdotool('type', '--delay', '2', `${await benchBook(name)}\n`);
  await until(
    () => xdotool('getactivewindow', 'getwindowname').startsWith(`${titleOf(name)} – Paused`),
    name,
  );
  await until(() => ear.onsets.at(-1)?.tone === 0, 'silence');
  xdotool('key', 'F5');
  await until(() => ear.onsets.at(-1)?.tone, 'the book');
}

export async function memory({ report, short }: Bench) {
  for (const [what, steps, step] of [
    ['far jumps', short ? 60 : 1000, jump],
    ['changes of book', short ? 15 : 50, changeBook],
  ] as const) {
    const [tenth, last] = await memoryOver(steps, step);
    report(`Memory over ${steps} ${what}`, `${last} MB; ${tenth} MB after the tenth`, last <= 1.1 * tenth);
  }
}
