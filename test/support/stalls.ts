import type { Page } from '@playwright/test';
import type { Recording } from './sound-card.ts';

const MOST_LISTENINGS = 3;
/** In seconds. Chromium brings its count of underruns up to date once a second. */
const UNDERRUNS_COUNTED = 1.5;

/**
 * Hides a busy test machine's stalls from the page, which would move the sound to the deep buffer at a time of their own.
 * Call it before the page opens. It gives a function that tells the page of stalls, and resolves once the sound has moved.
 */
export async function controlStalls(page: Page) {
  await page.addInitScript(() => {
    globalThis.AudioWorkletNode = class extends AudioWorkletNode {
      constructor(context, name, options) {
        super(context, name, options);
        globalThis.quickPort ??= this.port;
        this.port.addEventListener('message', (event) => {
          if (event.data === 'strained') event.stopImmediatePropagation();
        });
      }
    };
  });
  return () =>
    page.evaluate(async () => {
      const port: MessagePort = globalThis.quickPort;
      const left = new Promise((resolve) =>
        port.addEventListener('message', ({ data }) => data === 'stopped' && resolve(data)),
      );
      port.onmessage(new MessageEvent('message', { data: 'strained' }));
      await left;
    });
}

/**
 * Runs a listening that opens a book and adds up how much of it was heard. When the machine stalls the page's audio
 * thread, Chromium throws away the buffers that come late and counts an underrun. Only a listening that failed with
 * such an underrun is repeated, and one of them must pass as it stands.
 */
export async function repeatAfterUnderrun(page: Page, recording: Recording, listen: () => Promise<void>) {
  for (let listenings = 1; ; listenings++) {
    try {
      return await listen();
    } catch (error) {
      await recording.lasts(UNDERRUNS_COUNTED);
      const underruns = await page.evaluate(() => globalThis.Howler?.ctx.playbackStats?.underrunEvents);
      if (!underruns || listenings === MOST_LISTENINGS) throw error;
      console.log(`Listening again, since the browser counted ${underruns} underruns.`);
      await page.goto('about:blank');
      await recording.take();
    }
  }
}
