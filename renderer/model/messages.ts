import type { Sayable } from '../speech/self-voicing.ts';

type Manner = 'shown' | 'spoken' | 'both';

const SHOWN_MS = 3000;
const MS_PER_CHARACTER = 80;
const SAME_COMMAND_MS = 50;
const MOST_WARNINGS = 3;

/** What the window says to the reader, on the screen and through the screen reader. */
export class Messages {
  /** They stay until dismissed. */
  warnings: readonly string[] = [];
  /** The number makes the same words count as new. */
  latest: { readonly text: string; readonly manner: Manner; readonly number: number } | undefined;
  private count = 0;
  private postedAt = 0;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly changed: () => void,
    private readonly voice: (parts: readonly Sayable[]) => void,
  ) {}

  /** Shown for a moment, and spoken. Self-voicing says `voiced` in its place. */
  say(text: string, voiced: readonly Sayable[] = [text]): void {
    this.voice(voiced);
    this.post(text, 'both');
  }

  /** Spoken only, for what a sighted reader can already see. */
  announce(text: string, voiced: readonly Sayable[] = [text]): void {
    this.voice(voiced);
    this.post(text, 'spoken');
  }

  /** Shown only, for what would talk over the narrator. */
  show(text: string): void {
    this.post(text, 'shown');
  }

  warn(text: string): void {
    this.voice([text]);
    this.warnings = [...this.warnings.filter((warning) => warning !== text), text].slice(-MOST_WARNINGS);
    this.changed();
  }

  dismissWarnings(): void {
    this.warnings = [];
    this.changed();
  }

  /** A dialog has a live region of its own, and a message that moved there or back would be spoken again. */
  forgetWhatIsSaid(): void {
    if (Date.now() - this.postedAt > SAME_COMMAND_MS) this.latest = undefined;
  }

  private post(text: string, manner: Manner): void {
    this.postedAt = Date.now();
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
