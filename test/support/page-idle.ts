import type { Page } from '@playwright/test';

/** Runs in the page. From then on `pendingWork` lists its short timers, its requests, its calls to workers and its other windows. */
function watchWork() {
  /** A longer timer is no part of the answer to a key. */
  const SHORT_MS = 400;
  const pending = new Map<unknown, { what: string; endpoint?: unknown }>();
  const { setTimeout: startTimer, clearTimeout: stopTimer, fetch: request, open: openWindow } = globalThis;
  const windows: Window[] = [];
  Object.assign(globalThis, {
    pendingWork: () => [
      ...[...pending.values()].map(({ what }) => what),
      ...windows.filter((other) => other && !other.closed).map(() => 'another window'),
    ],
    open(...values: string[]) {
      windows.push(openWindow(...values));
      return windows.at(-1);
    },
    setTimeout(callback: (...values: unknown[]) => void, ms = 0, ...values: unknown[]) {
      const timer = startTimer(() => {
        pending.delete(timer);
        callback(...values);
      }, ms);
      if (ms <= SHORT_MS) pending.set(timer, { what: `a timer of ${ms} ms` });
      return timer;
    },
    clearTimeout(timer: number) {
      pending.delete(timer);
      stopTimer(timer);
    },
    fetch(url: string, options: RequestInit) {
      const response = request(url, options);
      pending.set(response, { what: `a request for ${url}` });
      return response.finally(() => pending.delete(response));
    },
  });
  for (const [{ prototype }, end] of [
    [Worker, 'terminate'],
    [MessagePort, 'close'],
  ] as const) {
    const { postMessage, [end]: finish } = prototype;
    prototype.postMessage = function (message, ...rest) {
      if (message === 'echo' || message?.type === 'APPLY') {
        const call = { what: `a call of ${message.path ?? message}`, endpoint: this };
        const onAnswer = ({ data }: MessageEvent) => {
          if ((data?.id ?? data) !== (message.id ?? message)) return;
          pending.delete(call);
          this.removeEventListener('message', onAnswer);
        };
        pending.set(call, call);
        this.addEventListener('message', onAnswer);
      }
      postMessage.call(this, message, ...rest);
    };
    prototype[end] = function () {
      for (const [key, { endpoint }] of pending) if (endpoint === this) pending.delete(key);
      finish.call(this);
    };
  }
}

/** Runs in the page. Work that hands over to other work is not pending for a moment, so it looks in several frames. */
async function waitForIdle() {
  const deadline = Date.now() + 60_000;
  for (let idleFrames = 0; idleFrames < 3; ) {
    await new Promise(requestAnimationFrame);
    const work = globalThis.pendingWork();
    idleFrames = work.length === 0 ? idleFrames + 1 : 0;
    if (Date.now() > deadline) throw new Error(`The page still waits for ${work.join(', ')}.`);
  }
}

/** Lets `pageIdle` also see what a page begins as it loads. Call it before the page is opened. */
export async function watchWorkFromLoad(page: Page) {
  await page.addInitScript(`globalThis.pendingWork ?? (${watchWork})()`);
}

/** Resolves once the page has done all that it has begun since the first call, and has drawn it. */
export async function pageIdle(page: Page) {
  await page.evaluate(`globalThis.pendingWork ?? (${watchWork})(); (${waitForIdle})()`);
}
