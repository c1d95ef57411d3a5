import type { Page } from '@playwright/test';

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
