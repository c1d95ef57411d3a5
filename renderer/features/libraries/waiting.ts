import { signal } from '@preact/signals-core';
import { html, nothing, type TemplateResult } from 'lit';
import { messages } from '../../services/messages.ts';
import { t } from './strings.ts';

/** An answer that comes sooner than this needs no word. */
const FIRST_NOTICE_MS = 700;
const NEXT_NOTICE_MS = 8000;

/** The wait for a library's answer. It is shown for as long as it lasts, and spoken of now and again. */
export class LibraryWait {
  private readonly requests = signal(0);
  private readonly isSlow = signal(false);

  /** A dialog shows the wait by `render`. With no dialog, each notice is also shown as a message. */
  constructor(private readonly dialog?: Element) {}

  /** False once the reader has left the dialog, and then nothing more is said. */
  get isWanted(): boolean {
    return this.dialog?.isConnected ?? true;
  }

  get isWaiting(): boolean {
    return this.requests.value > 0;
  }

  async during<Result>(request: Promise<Result>): Promise<Result> {
    const notice = (words: string): void => {
      this.isSlow.value = true;
      if (!this.dialog) messages.say(words);
      else if (this.isWanted) messages.announce(words);
      timer = setTimeout(() => notice(t('Still waiting for the library…')), NEXT_NOTICE_MS);
    };
    let timer = setTimeout(() => notice(t('Waiting for the library…')), FIRST_NOTICE_MS);
    this.requests.value += 1;
    try {
      return await request;
    } finally {
      clearTimeout(timer);
      this.requests.value -= 1;
      if (!this.isWaiting) this.isSlow.value = false;
    }
  }

  render(): TemplateResult | typeof nothing {
    if (!this.isSlow.value) return nothing;
    return html`
      <div class="field-row">
        <p class="hint" id="bellis-library-wait">${t('Waiting for the library…')}</p>
        <progress aria-labelledby="bellis-library-wait"></progress>
      </div>
    `;
  }
}
