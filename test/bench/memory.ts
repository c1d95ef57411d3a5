import { setTimeout as sleep } from 'node:timers/promises';
import { serve } from '../support/command-line.ts';
import { scratchFolder } from '../support/folders.ts';
import { until } from '../support/sound-card.ts';
import { PHRASES_OF_A_PAGE, toneOf } from './books.ts';
import type { Bench } from './figures.ts';
import { repeated } from './figures.ts';
import { DEEP } from './opening.ts';
import { inPlainWindow } from './plain-window.ts';
import { shelveAt } from './stage.ts';

const SETTLING_MS = 30_000;

export async function memory({ report, short }: Bench) {
  const env = { BELLIS_DATA_DIR: scratchFolder() };
  const { url, server } = await serve(undefined, env);
  await shelveAt(url, 'huge', DEEP);
  await inPlainWindow(url, async ({ ear, xdotool, megabytes }) => {
    const empty = megabytes();
    xdotool('key', 'F5');
    await until(() => ear.onsets.at(-1)?.tone, 'the book');
    await sleep(8000);
    const early = megabytes() - empty;
    await sleep(60_000);
    const open = megabytes() - empty;
    report('Memory above an empty window', `${open} MB after a minute; ${early} MB after 8 s`, open <= 200);
    const jumps = short ? 25 : 250;
    const later = await repeated(4, async (round) => {
      let phrase = 0;
      for (let jump = 0; jump < jumps; jump++) {
        const page = (((round * jumps + jump) * 1237) % 4000) + 1;
        phrase = (page - 1) * PHRASES_OF_A_PAGE + 1;
        xdotool('key', 'ctrl+g');
        await sleep(70);
        xdotool('key', ...String(page), 'Return');
        await sleep(140);
      }
      await sleep(1000);
      if (ear.onsets.at(-1)?.tone !== toneOf('huge', phrase)) throw new Error('The last jump was not heard.');
      await sleep(SETTLING_MS);
      return megabytes() - empty;
    });
    report(`The same, after each ${jumps} far jumps`, `${later.join(', ')} MB`, later[3] <= 1.1 * later[0]);
  }).finally(() => server.kill());
}
