import { html, type TemplateResult } from 'lit';
import { formatClock } from '../../../player-core/book/index.ts';
import { type Destination, findPage, parseTypedTime } from '../../../player-core/playback/index.ts';
import { BookDialog } from '../../session/book-session.ts';
import { t } from './strings.ts';

/** One field that names a place. What cannot be found is said, and stays in the field to be mended. */
abstract class GoToDialog extends BookDialog {
  protected abstract get field(): { readonly label: string; readonly hint: string };
  /** Gives a destination, or why there is none. */
  protected abstract interpret(typed: string): Destination | string;

  protected renderBody(): TemplateResult {
    return html`
      <form class="field-row" @submit=${this.onSubmit}>
        <label for="bellis-place">${this.field.label}</label>
        <input id="bellis-place" autofocus autocomplete="off" spellcheck="false" aria-describedby="bellis-place-hint" />
        <button class="primary">${t('Go')}</button>
      </form>
      <p class="hint" id="bellis-place-hint">${this.field.hint}</p>
      ${this.renderProblem()}
    `;
  }

  private onSubmit(event: Event): void {
    event.preventDefault();
    this.attempt(async () => {
      const input = this.querySelector('input');
      const destination = this.interpret(input?.value.trim() ?? '');
      input?.select();
      if (typeof destination === 'string') throw new Error(destination);
      this.session.go(destination);
      this.close();
    });
  }
}

export class GoToPageDialog extends GoToDialog {
  readonly name = 'go-to-page';

  protected get heading(): string {
    return t('Go to a page');
  }

  protected get field(): { label: string; hint: string } {
    const { pages } = this.session.summary.navigation;
    const range = t('The pages run from {first} to {last}.', {
      first: pages[0]?.label.text ?? '',
      last: pages.at(-1)?.label.text ?? '',
    });
    return {
      label: t('Page'),
      hint: pages.length > 0 ? [range, this.doubt].join(' ').trim() : t('This book has no page numbers.'),
    };
  }

  protected interpret(label: string): Destination | string {
    if (findPage(this.session.summary.navigation.pages, label)) return { kind: 'page', label };
    return label === ''
      ? t('Type a page, such as 12, xiv or A-3.')
      : this.doubt || t('This book has no page {label}.', { label });
  }

  private get doubt(): string {
    return this.session.headway.value?.pagesToRecognise
      ? t('Some pages have not been recognised yet, so their numbers are not sure.')
      : '';
  }
}

export class GoToTimeDialog extends GoToDialog {
  readonly name = 'go-to-time';

  protected get heading(): string {
    return t('Go to a time or percentage');
  }

  protected get field(): { label: string; hint: string } {
    return {
      label: t('Time or percentage'),
      hint: t('For instance 1:05:30, 20 for twenty minutes, or 50%.'),
    };
  }

  protected interpret(typed: string): Destination | string {
    const destination = parseTypedTime(typed);
    const duration = this.session.status.value?.duration ?? Infinity;
    if (!destination) return t('Type a time such as 1:05:30, or a percentage from 0% to 100%.');
    if (destination.kind !== 'time' || destination.time <= duration) return destination;
    return duration > 0
      ? t('This book ends at {time}.', { time: formatClock(duration) })
      : t('This book has no recorded time. Type a percentage.');
  }
}

customElements.define('bellis-go-to-page-dialog', GoToPageDialog);
customElements.define('bellis-go-to-time-dialog', GoToTimeDialog);
