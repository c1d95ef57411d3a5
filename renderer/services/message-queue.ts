import { signal } from '@preact/signals-core';

/** Where a message goes: on the screen, to the screen reader, or to both. */
export type Manner = 'shown' | 'spoken' | 'both';

export interface Message {
  readonly text: string;
  /** An answer gives way to the answer to a later act on the same topic. News never does. */
  readonly kind: 'answer' | 'news';
}

interface Entry extends Message {
  readonly turn: number;
  readonly topic: string;
  manner: Manner;
  hasReachedScreenReader: boolean;
  expiry?: ReturnType<typeof setTimeout>;
}

/** A message as it is drawn now. `message` is the same object for as long as it is queued. */
export interface MessageLine {
  readonly message: Message;
  readonly isSpoken: boolean;
  readonly isOnScreen: boolean;
}

const SHOWN_MS = 3000;
const MS_PER_CHARACTER = 80;
/** Chromium gathers the changes of a page for 150 ms before it tells a screen reader of them. */
const DELIVERY_MS = 200;
/** Each kind has its own room, so that news never keeps an answer waiting. The answers to the latest acts go first. */
const MOST_ANSWERS_ON_SCREEN = 3;
const MOST_NEWS_ON_SCREEN = 2;

/** The messages of the moment, oldest first. Each is spoken at once, and waits for its time on the screen. */
export class MessageQueue {
  readonly lines = signal<readonly MessageLine[]>([]);
  /** Counts the acts of the reader. All the answers to one act share a turn. */
  turn = 0;
  /** What the last act was: the id of its command, or else the type of its event. */
  topic = '';
  private entries: readonly Entry[] = [];

  add({ text, kind }: Message, manner: Manner): void {
    const { turn, topic } = this;
    const entry: Entry = { text, kind, manner, turn, topic, hasReachedScreenReader: false };
    const isSuperseded = (earlier: Entry): boolean =>
      earlier.text === text || (kind === 'answer' && earlier.topic === topic && this.isOutOfDate(earlier));
    setTimeout(() => {
      entry.hasReachedScreenReader = true;
    }, DELIVERY_MS);
    this.keep([...this.entries.filter((earlier) => !isSuperseded(earlier)), entry]);
  }

  /** For a move to another live region, where whatever is still to be spoken would be spoken again. */
  forgetWhatIsSaid(): void {
    const isSaid = (entry: Entry): boolean => entry.hasReachedScreenReader;
    const isOver = (entry: Entry): boolean =>
      this.isOutOfDate(entry) || (isSaid(entry) && entry.manner === 'spoken');
    const staying = this.entries.filter((entry) => !isOver(entry));
    for (const entry of staying.filter(isSaid)) entry.manner = 'shown';
    this.keep(staying);
  }

  private isOutOfDate({ kind, turn }: Entry): boolean {
    return kind === 'answer' && turn < this.turn;
  }

  private keep(entries: readonly Entry[]): void {
    for (const gone of this.entries.filter((entry) => !entries.includes(entry))) clearTimeout(gone.expiry);
    this.entries = entries;
    const shown = entries.filter(({ manner }) => manner !== 'spoken');
    const answers = shown.filter(({ kind }) => kind === 'answer').sort((one, other) => other.turn - one.turn);
    const news = shown.filter(({ kind }) => kind === 'news');
    const onScreen = [...answers.slice(0, MOST_ANSWERS_ON_SCREEN), ...news.slice(0, MOST_NEWS_ON_SCREEN)];
    for (const entry of entries) {
      if (entry.manner === 'spoken' || onScreen.includes(entry)) entry.expiry ??= this.expireLater(entry);
    }
    this.lines.value = entries.map((entry) => ({
      message: entry,
      isSpoken: entry.manner !== 'shown',
      isOnScreen: onScreen.includes(entry),
    }));
  }

  private expireLater(entry: Entry): ReturnType<typeof setTimeout> {
    const expire = (): void => this.keep(this.entries.filter((other) => other !== entry));
    return setTimeout(expire, SHOWN_MS + entry.text.length * MS_PER_CHARACTER);
  }
}
