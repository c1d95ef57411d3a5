import { computed, signal } from '@preact/signals-core';
import { html, type TemplateResult } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import type { PromptPart } from '../../player-core/playback/index.ts';
import { translateError } from '../base/translation.ts';
import { Cancelled } from '../base/waiting.ts';
import { type Message, type MessageLine, MessageQueue } from './message-queue.ts';
import { t } from './strings.ts';

/** What self-voicing can say. A string is in the language of the interface. */
export type Sayable = string | PromptPart;

/** What a warning lasts for: a name, or the object that is in trouble. */
export type Cause = string | object;

interface Warning {
  readonly text: string;
  /** One fault may be met in several places. The first to find it mended ends the warning. */
  readonly causes: readonly Cause[];
}

/** A book with every file missing must not bury the window. */
const MOST_WARNINGS = 12;

/** What the window says to the reader: on the screen, through the screen reader, and in its own voice. */
class Messages {
  private readonly standing = signal<readonly Warning[]>([]);
  /** Oldest first. */
  readonly warnings = computed(() => this.standing.value.map(({ text }) => text));
  /** The voice of the interface, while self-voicing is on. */
  ownVoice: ((parts: readonly Sayable[], kind: Message['kind']) => void) | undefined;
  private readonly queue = new MessageQueue();
  private isHoldingNews = false;
  private readonly heldNews = new Set<string>();

  /** Counts the acts of the reader. */
  get turn(): number {
    return this.queue.turn;
  }

  /** The reader has acted. The next answer takes the place of earlier ones on its topic, so a held key builds no backlog. */
  beginTurn(topic = this.queue.topic): void {
    this.queue.turn += 1;
    this.queue.topic = topic;
  }

  /** Answers the reader: shows a message for a moment, and speaks it. Self-voicing says `voiced` in its place. */
  say(text: string, voiced: readonly Sayable[] = [text]): void {
    this.voice(voiced);
    this.queue.add({ text, kind: 'answer' }, 'both');
  }

  /** Says something that no key has just asked for. While the narrator reads it is only shown, and is spoken at the next pause. */
  sayNews(text: string): void {
    if (this.isHoldingNews) {
      this.heldNews.add(text);
      this.queue.add({ text, kind: 'news' }, 'shown');
    } else this.sayNewsNow(text);
  }

  /** Says news even over the narrator. No later answer takes its place. */
  sayNewsNow(text: string): void {
    this.ownVoice?.([text], 'news');
    this.queue.add({ text, kind: 'news' }, 'both');
  }

  /** Only speaks news, for what a sighted reader can already see. */
  announceNews(text: string): void {
    this.ownVoice?.([text], 'news');
    this.queue.add({ text, kind: 'news' }, 'spoken');
  }

  /** Keeps news from being spoken, until `releaseNews`. */
  holdNews(): void {
    this.isHoldingNews = true;
  }

  releaseNews(): void {
    this.isHoldingNews = false;
    for (const text of this.heldNews) this.sayNewsNow(text);
    this.heldNews.clear();
  }

  /** Only speaks an answer, for what a sighted reader can already see. */
  announce(text: string, voiced: readonly Sayable[] = [text]): void {
    this.voice(voiced);
    this.queue.add({ text, kind: 'answer' }, 'spoken');
  }

  /** Only shows an answer, for what would talk over the narrator. */
  show(text: string): void {
    this.queue.add({ text, kind: 'answer' }, 'shown');
  }

  /** Only self-voicing says this, for what a screen reader learns from the page itself. */
  voice(parts: readonly Sayable[]): void {
    this.ownVoice?.(parts, 'answer');
  }

  confirmSwitch(name: string, isOn: boolean): void {
    this.say(t(isOn ? '{name}: on.' : '{name}: off.', { name }));
  }

  /**
   * A warning about a lasting state names its cause, and goes at `endWarnings` for that cause. One about a past event
   * has none. The reader can dismiss either, and opening a book does.
   */
  warn(text: string, ...given: readonly (Cause | undefined)[]): void {
    this.ownVoice?.([text], 'news');
    const standing = this.standing.peek();
    const known = standing.find((warning) => warning.text === text)?.causes ?? [];
    const causes = [...new Set([...known, ...given.filter((cause) => cause !== undefined)])];
    const others = standing.filter((warning) => warning.text !== text);
    this.standing.value = [...others, { text, causes }].slice(-MOST_WARNINGS);
  }

  readonly warnOf = (error: unknown, cause?: Cause): void => {
    if (!(error instanceof Cancelled)) this.warn(translateError(error), cause);
  };

  hasWarning(cause: Cause): boolean {
    return this.standing.peek().some(({ causes }) => causes.includes(cause));
  }

  /** The cause is gone, or is about to be tried again and will warn afresh if it still holds. */
  endWarnings(cause: Cause): void {
    this.removeWarnings(({ causes }) => causes.includes(cause));
  }

  dismissWarnings(isDismissed: (warning: string) => boolean = () => true): void {
    this.removeWarnings(({ text }) => isDismissed(text));
  }

  /** A dialog has a live region of its own, and a message that moved there or back would be spoken again. */
  forgetWhatIsSaid(): void {
    this.queue.forgetWhatIsSaid();
  }

  /** The live region for messages. One that is not in use stays on the page, or its next words would be missed. */
  statusLine(isInUse = true): TemplateResult {
    const lines = isInUse ? this.queue.lines.value : [];
    const spoken = lines.filter(({ isSpoken }) => isSpoken);
    const onlyShown = lines.filter(({ isSpoken, isOnScreen }) => isOnScreen && !isSpoken);
    return html`<div role="status" aria-atomic="false">${renderLines(spoken)}</div>${renderLines(onlyShown)}`;
  }

  private removeWarnings(isRemoved: (warning: Warning) => boolean): void {
    const standing = this.standing.peek();
    if (standing.some(isRemoved)) this.standing.value = standing.filter((warning) => !isRemoved(warning));
  }
}

/** Each message has an element of its own, so that a screen reader takes the same words as new. */
function renderLines(lines: readonly MessageLine[]): unknown {
  return repeat(
    lines,
    ({ message }) => message,
    ({ message, isOnScreen }) => html`<p class=${isOnScreen ? 'toast' : 'unseen'}>${message.text}</p>`,
  );
}

export const messages = new Messages();
