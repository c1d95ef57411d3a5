/** Long enough for a page to reload. */
const GRACE_MS = 3000;

/**
 * Knows whether a page is open, by an event stream that each page holds. The browser's process is no
 * guide, since it may hand the window to another process and exit.
 */
export class Presence {
  readonly deserted: Promise<void>;
  private pages = 0;
  private timer: NodeJS.Timeout | undefined;
  private onDeserted: (() => void) | undefined;

  constructor() {
    this.deserted = new Promise((resolve) => {
      this.onDeserted = resolve;
    });
  }

  attend(): Response {
    this.pages += 1;
    clearTimeout(this.timer);
    const stream = new ReadableStream<Uint8Array>({
      start: (controller) => controller.enqueue(new TextEncoder().encode('retry: 500\n\n')),
      cancel: () => {
        this.pages -= 1;
        if (this.pages === 0) this.timer = setTimeout(() => this.onDeserted?.(), GRACE_MS).unref();
      },
    });
    return new Response(stream, {
      headers: { 'Content-Type': 'text/event-stream', 'Cache-Control': 'no-store' },
    });
  }
}
