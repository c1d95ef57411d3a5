type Manner = 'shown' | 'spoken' | 'both';

const SHOWN_MS = 3000;
const MS_PER_CHARACTER = 80;
const MOST_WARNINGS = 3;

/** What the window says to the reader, on the screen and through the screen reader. */
export class Messages {
  /** They stay until dismissed. */
  warnings: readonly string[] = [];
  /** The number makes the same words count as new. */
  latest: { readonly text: string; readonly manner: Manner; readonly number: number } | undefined;
  private count = 0;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly changed: () => void) {}

  /** Shown for a moment, and spoken. */
  say(text: string): void {
    this.post(text, 'both');
  }

  /** Spoken only, for what a sighted reader can already see. */
  announce(text: string): void {
    this.post(text, 'spoken');
  }

  /** Shown only, for what would talk over the narrator. */
  show(text: string): void {
    this.post(text, 'shown');
  }

  warn(text: string): void {
    this.warnings = [...this.warnings.filter((warning) => warning !== text), text].slice(-MOST_WARNINGS);
    this.changed();
  }

  dismissWarnings(): void {
    this.warnings = [];
    this.changed();
  }

  private post(text: string, manner: Manner): void {
    this.latest = { text, manner, number: ++this.count };
    clearTimeout(this.timer);
    this.timer = setTimeout(
      () => {
        this.latest = undefined;
        this.changed();
      },
      SHOWN_MS + text.length * MS_PER_CHARACTER,
    );
    this.changed();
  }
}
