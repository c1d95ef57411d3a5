import { once } from 'node:events';
import { cpSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { serve } from '../support/command-line.ts';
import { scratchFolder } from '../support/folders.ts';
import { jobsAt } from '../support/jobs.ts';
import { SoundCard } from '../support/sound-card.ts';
import {
  type BookName,
  benchBook,
  deepIn,
  evict,
  PHRASES_OF_A_PAGE,
  SHAPES,
  titleOf,
  toneOf,
} from './books.ts';
import { Ear } from './ear.ts';
import { Tab } from './tab.ts';

/** How long a window has shown its bookshelf when a measure starts. */
export const IDLE_MS = 1000;

/** A sound card, a listener at it, and a browser that plays to it. */
export interface Stage {
  card: SoundCard;
  ear: Ear;
  page: Tab;
  /** Shows the bookshelf of a data folder, in a new page with a new host. The book is not in the system's file cache. */
  showShelf(data: string, name: BookName): Promise<void>;
}

export async function onStage<Result>(
  work: (stage: Stage) => Promise<Result>,
  detached = false,
): Promise<Result> {
  const card = await SoundCard.start();
  const page = await Tab.launch(card.env, detached);
  let host: Awaited<ReturnType<typeof serve>> | undefined;

  async function showShelf(data: string, name: BookName) {
    await page.goto('about:blank');
    host?.server.kill();
    evict(await benchBook(name));
    host = await serve(undefined, { BELLIS_DATA_DIR: data });
    await page.goto(host.url);
    await page.waitFor('main :focus');
    await page.evaluate(watchPage);
    await sleep(IDLE_MS);
  }
  try {
    return await work({ card, ear: await Ear.on(card), page, showShelf });
  } finally {
    await page.close();
    host?.server.kill();
    card.stop();
  }
}

/** Runs in the page. A highlight is timed at the frame that draws it. */
function watchPage() {
  const seen = { tasks: [], highlights: [] };
  Object.assign(globalThis, { seen });
  new PerformanceObserver((list) =>
    seen.tasks.push(...list.getEntries().map(({ duration }) => duration)),
  ).observe({ type: 'longtask' });
  new MutationObserver((changes) => {
    const { id } =
      changes.map(({ target }) => target as Element).find((target) => target.hasAttribute('data-reading')) ??
      {};
    if (id)
      requestAnimationFrame(() =>
        seen.highlights.push({
          phrase: Number(id.slice(1)),
          time: performance.timeOrigin + performance.now(),
        }),
      );
  }).observe(document, { subtree: true, attributeFilter: ['data-reading'] });
}

/** What has been seen since the last call. */
export const takeSeen = (page: Tab, what: 'tasks' | 'highlights') =>
  page.evaluate((name) => globalThis.seen[name].splice(0), what);

/** Types a page number, and leaves Enter to the caller. Gives the number of the page's phrase. */
export async function typePage(page: Tab, number: number) {
  await page.press('Control+G');
  await page.fill(String(number));
  return (number - 1) * PHRASES_OF_A_PAGE + 1;
}

/** Types the first whole second of a phrase, and leaves Enter to the caller. */
export async function typeTime(page: Tab, name: BookName, phrase: number) {
  await page.press('Control+Shift+G');
  await page.fill(`${Math.ceil(phrase * SHAPES[name].seconds)}s`);
  return phrase;
}

/** Presses Enter, and then the play key as soon as the window's title names the book. */
export async function openAndPlay(page: Tab, name: BookName) {
  const opening = page.waitForTitle(`${titleOf(name)} – `);
  await page.press('Enter');
  await opening;
  await page.press('Control+2');
}

/** A new data folder, with books on its shelf that have never been opened. */
export async function dataWith(...names: BookName[]) {
  const data = scratchFolder();
  const { url, server } = await serve(undefined, { BELLIS_DATA_DIR: data });
  for (const name of names)
    await jobsAt(url).run('add-folder', {
      path: name === 'm4b' ? dirname(await benchBook(name)) : await benchBook(name),
    });
  await fetch(`${url}api/store/preferences`, { method: 'POST', body: '{"hasStartedBefore":true}' });
  server.kill();
  await once(server, 'exit');
  return data;
}

const readBefore = new Map<BookName, string>();

/** A new copy of the data folder of a reader who has opened the book, jumped deep into it, heard a phrase, and closed it. */
export async function dataAfterReading(name: BookName) {
  const data = readBefore.get(name) ?? (await dataWith(name));
  if (!readBefore.has(name))
    await onStage(async ({ page, ear, showShelf }) => {
      await showShelf(data, name);
      await ear.timeTo(toneOf(name, 0), () => openAndPlay(page, name));
      await typeTime(page, name, deepIn(name));
      await page.press('Enter');
      await ear.timeTo(toneOf(name, deepIn(name) + 1), () => {});
      await page.press('Control+Shift+O');
      await page.waitFor('main [role=option]');
    });
  readBefore.set(name, data);
  const copy = scratchFolder();
  cpSync(data, copy, { recursive: true });
  return copy;
}

/** What sounds first in a data folder of `dataAfterReading`. */
export const toneAtLastMark = (name: BookName) => toneOf(name, deepIn(name) + 1);
