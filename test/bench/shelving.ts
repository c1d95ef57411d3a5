import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { noise, wav } from '../support/audio-files.ts';
import { serve } from '../support/command-line.ts';
import { scratchFolder, writeFiles } from '../support/folders.ts';
import { jobsAt } from '../support/jobs.ts';
import { type Bench, median, ms, now, repeated, times } from './figures.ts';
import { Tab } from './tab.ts';

const COUNTS = [500, 1000, 2000];

/** Untagged audiobooks with no uid. All have the same track names and the same jingle, which is the worst case for an index. */
function audiobooks(count: number) {
  const folder = scratchFolder();
  const track = (seed: number, seconds: number) => wav([noise(seconds, 8000, seed)], 8000);
  const jingle = track(1, 0.2);
  for (let book = 1; book <= count; book++)
    writeFiles(
      { '01.wav': jingle, '02.wav': track(2 * book, 1), '03.wav': track(2 * book + 1, 1) },
      join(folder, `Book ${book}`),
    );
  return folder;
}

async function withHost<Result>(data: string, work: (url: string) => Promise<Result>) {
  const { url, server } = await serve(undefined, { BELLIS_DATA_DIR: data });
  try {
    return await work(url);
  } finally {
    server.kill();
    await once(server, 'exit');
  }
}

function timeToAdd(data: string, count: number) {
  const folder = audiobooks(count);
  return withHost(data, async (url) => {
    const post = (route: string, body: unknown) =>
      fetch(`${url}api/store/${route}`, { method: 'POST', body: JSON.stringify(body) });
    await post('preferences', { hasStartedBefore: true });
    const start = now();
    await jobsAt(url).run('add-folder', { path: folder });
    const time = now() - start;
    rmSync(folder, { recursive: true });
    return time;
  });
}

/** From asking a new host for the page, to the frame that shows a list of that many books. */
function timeToShow(page: Tab, data: string, count: number) {
  return withHost(data, async (url) => {
    await page.goto('about:blank');
    const start = now();
    await page.goto(url);
    await page.waitFor(`main [role=option][aria-setsize="${count}"]`);
    await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))));
    return now() - start;
  });
}

export async function shelving({ report }: Bench) {
  const stores = COUNTS.map(() => scratchFolder());
  const each = await repeated(COUNTS.length, async (index) => {
    const time = await timeToAdd(stores[index], COUNTS[index]);
    report(`Adding ${COUNTS[index]} audiobooks`, ms(time));
    return time / COUNTS[index];
  });
  const growth = each.at(-1) / each[0];
  report(`Time for each book, among ${COUNTS.at(-1)} and among ${COUNTS[0]}`, times(growth), growth < 1.25);
  const page = await Tab.launch(process.env);
  try {
    const shown = median(await repeated(5, () => timeToShow(page, stores.at(-1), COUNTS.at(-1))));
    report(`Showing a shelf of ${COUNTS.at(-1)}`, ms(shown), shown <= 1000);
  } finally {
    await page.close();
  }
}
