import { signal } from '@preact/signals-core';
import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import type { PromptPart } from '../../player-core/playback/index.ts';
import { translateError } from '../base/translation.ts';
import { Cancelled } from '../base/waiting.ts';
import { t } from './strings.ts';

/** What self-voicing can say. A string is in the language of the interface. */
export type Sayable = string | PromptPart;

type Manner = 'shown' | 'spoken' | 'both';

const SHOWN_MS = 3000;
const MS_PER_CHARACTER = 80;
const SAME_COMMAND_MS = 50;
const AFTER_PAUSE_MS = 500;
const MOST_WARNINGS = 3;

/** What the window says to the reader: on the screen, through the screen reader, and in its own voice. */
class Messages {
  /** Warnings stay until they are dismissed. */
  readonly warnings = signal<readonly string[]>([]);
  /** The voice of the interface, while self-voicing is on. */
  ownVoice: ((parts: readonly Sayable[]) => void) | undefined;
  /** Each message is a new object, so that the same words count as new. */
  private readonly latest = signal<{ readonly text: string; readonly manner: Manner } | undefined>(undefined);
  private isNarrating = false;
  private readonly waitingNews = new Set<string>();
  private postedAt = 0;
  private timer: ReturnType<typeof setTimeout> | undefined;

  /** Shows a message for a moment, and speaks it. Self-voicing says `voiced` in its place. */
  say(text: string, voiced: readonly Sayable[] = [text]): void {
    this.voice(voiced);
    this.post(text, 'both');
  }

  /** Says something that no key has just asked for. While the narrator reads it is only shown, and is spoken at the next pause. */
  sayNews(text: string): void {
    if (this.isNarrating) {
      this.waitingNews.add(text);
      this.show(text);
    } else this.say(text);
  }

  followNarrator(isNarrating: boolean): void {
    this.isNarrating = isNarrating;
    if (isNarrating || this.waitingNews.size === 0) return;
    const news = [...this.waitingNews].join(' ');
    this.waitingNews.clear();
    // The pause has its own message, which would take the place of an earlier one.
    setTimeout(() => this.sayNews(news), AFTER_PAUSE_MS);
  }

  /** Only speaks a message, for what a sighted reader can already see. */
  announce(text: string, voiced: readonly Sayable[] = [text]): void {
    this.voice(voiced);
    this.post(text, 'spoken');
  }

  /** Only shows a message, for what would talk over the narrator. */
  show(text: string): void {
    this.post(text, 'shown');
  }

  /** Only self-voicing says this, for what a screen reader learns from the page itself. */
  voice(parts: readonly Sayable[]): void {
    this.ownVoice?.(parts);
  }

  confirmSwitch(name: string, isOn: boolean): void {
    this.say(t(isOn ? '{name}: on.' : '{name}: off.', { name }));
  }

  warn(text: string): void {
    this.voice([text]);
    const others = this.warnings.peek().filter((warning) => warning !== text);
    this.warnings.value = [...others, text].slice(-MOST_WARNINGS);
  }

  readonly warnOf = (error: unknown): void => {
    if (!(error instanceof Cancelled)) this.warn(translateError(error));
  };

  dismissWarnings(isDismissed: (warning: string) => boolean = () => true): void {
    this.warnings.value = this.warnings.peek().filter((warning) => !isDismissed(warning));
  }

  /** A dialog has a live region of its own, and a message that moved there or back would be spoken again. */
  forgetWhatIsSaid(): void {
    if (Date.now() - this.postedAt > SAME_COMMAND_MS) this.latest.value = undefined;
  }

  /** The live region for messages. One that is not in use stays on the page, or its next words would be missed. */
  statusLine(isInUse = true): TemplateResult {
    const latest = isInUse ? this.latest.value : undefined;
    const line = (manner: Manner, look: string): unknown =>
      latest?.manner === manner ? keyed(latest, html`<p class=${look}>${latest.text}</p>`) : nothing;
    return html`<div role="status">${line('both', 'toast')}${line('spoken', 'unseen')}</div>${line('shown', 'toast')}`;
  }

  private post(text: string, manner: Manner): void {
    const forget = (): void => {
      this.latest.value = undefined;
    };
    this.postedAt = Date.now();
    this.latest.value = { text, manner };
    clearTimeout(this.timer);
    this.timer = setTimeout(forget, SHOWN_MS + text.length * MS_PER_CHARACTER);
  }
}

export const messages = new Messages();
