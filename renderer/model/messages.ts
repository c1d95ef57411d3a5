const SHOWN_MS = 5000;
const MOST_WARNINGS = 3;

/** What the window says to the reader, on the screen and through the screen reader. */
export class Messages {
  /** They stay until dismissed. */
  warnings: readonly string[] = [];
  /** The number makes the same words count as new. */
  latest: { readonly text: string; readonly visible: boolean; readonly number: number } | undefined;
  private count = 0;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly changed: () => void) {}

  /** Shown for a moment, and spoken. */
  say(text: string): void {
    this.post(text, true);
  }

  /** Spoken only, for what a sighted reader can already see. */
  announce(text: string): void {
    this.post(text, false);
  }

  warn(text: string): void {
    this.warnings = [...this.warnings.filter((warning) => warning !== text), text].slice(-MOST_WARNINGS);
    this.changed();
  }

  dismissWarnings(): void {
    this.warnings = [];
    this.changed();
  }

  private post(text: string, visible: boolean): void {
    this.latest = { text, visible, number: ++this.count };
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.latest = undefined;
      this.changed();
    }, SHOWN_MS);
    this.changed();
  }
}
