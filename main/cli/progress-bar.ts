const WIDTH = 30;
const QUIET_START_MS = 500;

/** Drawn only on a terminal, and only once the work has taken long enough to wonder about. */
export class ProgressBar {
  private readonly started: number;
  private shown: number | undefined;

  constructor(
    private readonly label: string,
    private readonly stream: Pick<NodeJS.WriteStream, 'isTTY' | 'write'> = process.stderr,
    private readonly now: () => number = Date.now,
  ) {
    this.started = now();
  }

  update(fraction: number): void {
    const percent = Math.min(100, Math.floor(fraction * 100));
    if (!this.stream.isTTY || percent === this.shown || this.now() - this.started < QUIET_START_MS) return;
    this.shown = percent;
    const bar = '#'.repeat(Math.round((percent * WIDTH) / 100)).padEnd(WIDTH, '-');
    this.stream.write(`\r${this.label} [${bar}] ${percent}%`);
  }

  clear(): void {
    if (this.shown !== undefined) this.stream.write('\r\u001b[K');
    this.shown = undefined;
  }
}
