import { setTimeout as sleep } from 'node:timers/promises';
import { serve } from '../support/command-line.ts';
import { scratchFolder } from '../support/folders.ts';
import { SoundCard } from '../support/sound-card.ts';
import { type BookName, benchBook, PHRASES_OF_A_PAGE, refOf } from './books.ts';
import { Ear } from './ear.ts';
import { Tab } from './tab.ts';

/** A sound card, a listener at it, and a browser that plays to it. */
export interface Stage {
  card: SoundCard;
  ear: Ear;
  page: Tab;
  /** Shows the bookshelf with this book on it, at a last mark, so that F5 opens and plays it. */
  shelve(name: BookName, phrase?: number): Promise<void>;
}

export async function onStage<Result>(
  work: (stage: Stage) => Promise<Result>,
  detached = false,
): Promise<Result> {
  const card = await SoundCard.start();
  const page = await Tab.launch(card.env, detached);
  const servers = [];

  async function shelve(name: BookName, phrase = 0) {
    const env = { BELLIS_DATA_DIR: scratchFolder() };
    const { url, server } = await serve(undefined, env);
    servers.push(server);
    await shelveAt(url, name, phrase);
    // A new server, so that it has not read the book before.
    const fresh = await serve(undefined, env);
    servers.push(fresh.server);
    await page.goto(fresh.url);
    await page.waitFor('main :focus');
    await page.evaluate(watchPage);
    await sleep(1500);
  }
  try {
    return await work({ card, ear: await Ear.on(card), page, shelve });
  } finally {
    await page.close();
    for (const server of servers) server.kill();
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

/** Puts a book on the shelf of a running host, with a last mark. */
export async function shelveAt(url: string, name: BookName, phrase: number) {
  const path = await benchBook(name);
  await fetch(`${url}api/store/shelf/add`, { method: 'POST', body: JSON.stringify({ path }) });
  await fetch(`${url}api/store/preferences`, { method: 'POST', body: '{"hasStartedBefore":true}' });
  const {
    value: [{ book, shelf }],
  } = await (await fetch(`${url}api/store/shelf/list`)).json();
  const changes = [
    { kind: 'last-mark', point: { ref: refOf(name, phrase), timeOffset: 0 } },
    { kind: 'shelve', entry: { ...shelf, openedAt: new Date().toISOString() } },
  ];
  await fetch(`${url}api/store/record`, { method: 'POST', body: JSON.stringify({ book, changes }) });
}
