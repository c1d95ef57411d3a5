import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { icon } from '../components/icons.ts';
import { statusLine } from '../components/message-area.ts';
import { View } from '../components/view.ts';
import { retell } from '../language/retell.ts';
import { t } from '../language/wording.ts';
import type { DialogRequest } from '../model/dialog-request.ts';
import type { OpenBook } from '../model/open-book.ts';
import { trapFocus } from './focus-trap.ts';

/**
 * A dialog that keeps the focus inside, and gives it back when it closes. It is not shown by `showModal`, which
 * takes the whole text out of the accessibility tree. Orca does not find its place again when that is put back.
 */
export abstract class ModalDialog<Name extends DialogRequest['name'] = DialogRequest['name']> extends View {
  declare request: DialogRequest & { name: Name };
  private problem: Error | undefined;
  private cameFrom: Element | null = null;
  private readonly leaving = new AbortController();

  protected abstract get heading(): string;
  protected abstract renderBody(): TemplateResult;

  /** For the dialogs that open only when a book is. */
  protected get book(): OpenBook {
    return this.app.book as OpenBook;
  }

  protected override firstUpdated(): void {
    // Left to itself the browser focuses a box that scrolls, and a screen reader reads all that is in it.
    if (!this.querySelector('[autofocus]'))
      this.querySelector('input, select')?.setAttribute('autofocus', '');
    const dialog = this.querySelector('dialog') as HTMLDialogElement;
    this.cameFrom = document.activeElement;
    dialog.show();
    trapFocus(dialog, this.leaving.signal, () => this.close());
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.giveFocusBack();
  }

  protected close(): void {
    this.giveFocusBack();
    if (this.app.dialog === this.request) this.app.showDialog(undefined);
  }

  /** A failure is shown by `renderProblem`, and the dialog stays open. */
  protected attempt(work: () => Promise<unknown>): void {
    void work()
      .then(
        () => undefined,
        (error: unknown) => new Error(retell(error)),
      )
      .then((problem) => {
        this.problem = problem;
        if (problem) this.app.selfVoicing.say([problem.message]);
        this.requestUpdate();
      });
  }

  /** Each new problem is spoken, even if it has the same words as the last. */
  protected renderProblem(): TemplateResult {
    const { problem } = this;
    return html`<div role="alert">${problem ? keyed(problem, html`<p class="problem">${problem.message}</p>`) : nothing}</div>`;
  }

  /** A screen reader may ignore the live regions outside a modal dialog, so it has one of its own. */
  protected override render(): TemplateResult {
    return html`
      <div class="backdrop" @pointerdown=${(event: Event) => event.preventDefault()}></div>
      <dialog class="dialog-${this.request.name}" aria-modal="true" aria-labelledby="bellis-dialog-title">
        <h2 id="bellis-dialog-title">${this.heading}</h2>
        ${this.renderBody()}
        <button type="button" class="dialog-close" aria-label=${t('Close')} @click=${this.close}>${icon('close')}</button>
        ${statusLine(this.app.messages, true)}
      </dialog>
    `;
  }

  private giveFocusBack(): void {
    if (this.leaving.signal.aborted) return;
    this.leaving.abort();
    if (this.cameFrom instanceof HTMLElement) this.cameFrom.focus({ preventScroll: true });
    this.querySelector('dialog')?.close();
    this.querySelector('.backdrop')?.setAttribute('hidden', '');
  }
}
