import { signal } from '@preact/signals-core';
import { html, nothing, type TemplateResult } from 'lit';

const PROGRESS_EVERY_MS = 500;

/** Long work that the host does while the reader goes on listening. Its progress is shown, and is said only when asked for. */
export class HostJob {
  private readonly percent = signal<number | undefined>(undefined);

  constructor(
    private readonly askProgress: () => Promise<number>,
    private readonly word: (percent: number) => string,
  ) {}

  get isRunning(): boolean {
    return this.percent.value !== undefined;
  }

  get wording(): string {
    return this.word(this.percent.value ?? 0);
  }

  follow<Result>(work: Promise<Result>): Promise<Result> {
    this.percent.value = 0;
    const show = (share: number): void => {
      if (this.isRunning) this.percent.value = Math.floor(share * 100);
    };
    const following = setInterval(() => this.askProgress().then(show, () => {}), PROGRESS_EVERY_MS);
    return work.finally(() => {
      clearInterval(following);
      this.percent.value = undefined;
    });
  }

  render(): TemplateResult | typeof nothing {
    return this.isRunning ? html`<p class="toast">${this.wording}</p>` : nothing;
  }
}
