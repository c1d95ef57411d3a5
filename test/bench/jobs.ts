import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { serve } from '../support/command-line.ts';
import { jobsAt, manyAudiobooks } from '../support/jobs.ts';
import { LONG_JOBS, longBook } from '../support/long-jobs.ts';
import { until } from '../support/sound-card.ts';
import { type Bench, ms, now } from './figures.ts';
import { dataWith, onStage, openAndPlay } from './stage.ts';

/** From asking the host to cancel a job in the thick of its work, to hearing that it has ended and cleared up. */
export async function cancelling({ report }: Bench) {
  for (const [kind, { input, isMidway }] of Object.entries(LONG_JOBS)) {
    const { url, server } = await serve();
    const host = jobsAt(url);
    const id = await host.start(kind, await input(host));
    await host.until(id, isMidway);
    const start = now();
    await host.cancel(id);
    await host.ended(id);
    const time = now() - start;
    report(`Cancelling ${kind}`, ms(time), time <= 1000);
    server.kill();
    await once(server, 'exit');
  }
}

/** Four jobs share the three places for the processor, so that three run from start to end of the count, on the host that serves the audio. */
export async function jobsWhilePlaying({ report, short }: Bench) {
  const data = await dataWith('usual');
  const seconds = short ? 20 : 60;
  const inputs = {
    'check-book': () => ({ path: longBook(), depth: 'listening' }),
    'check-folder': () => LONG_JOBS['check-folder'].input(undefined),
    'add-folder': () => ({ path: manyAudiobooks(5000) }),
  };
  const work = Object.entries(inputs).map(([kind, input]) => [kind, input()] as const);
  await onStage(async ({ page, ear, card, showShelf }) => {
    card.runInRealTime();
    await showShelf(data, 'usual');
    await openAndPlay(page, 'usual');
    await until(() => ear.onsets.at(-1)?.tone, 'the first sound');
    const host = jobsAt(await page.evaluate(() => document.baseURI));
    const before = ear.gaps;
    // The page follows the host's jobs once it has started one, as it has all of a reader's.
    await page.press('Control+Shift+X');
    while ((await host.call('store/jobs/list')).value.jobs.length === 0) await sleep(20);
    for (const [kind, input] of work) await host.start(kind, input);
    await sleep(seconds * 1000);
    const { jobs } = (await host.call('store/jobs/list')).value;
    const gaps = ear.gaps - before;
    if (now() - ear.onsets.at(-1).time > 5000) throw new Error('The sound has stopped.');
    const states = jobs.map(({ kind, state }) => `${kind} ${state}`).join(', ');
    report(`Drop-outs in ${seconds} s of three jobs (at the end: ${states})`, String(gaps), gaps === 0);
    for (const { id } of jobs) await host.cancel(id).then(() => host.ended(id));
  });
}
