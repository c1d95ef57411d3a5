import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { icon } from '../components/icons.ts';
import { statusLine } from '../components/message-area.ts';
import { View } from '../components/view.ts';
import { retell } from '../language/retell.ts';
import { t } from '../language/wording.ts';
import type { DialogRequest } from '../model/dialog-request.ts';
import type { OpenBook } from '../model/open-book.ts';

/** A native modal dialog, which keeps the focus inside and gives it back when it closes. */
export abstract class ModalDialog<Name extends DialogRequest['name'] = DialogRequest['name']> extends View {
  declare request: DialogRequest & { name: Name };
  private problem: Error | undefined;

  protected abstract get heading(): string;
  protected abstract renderBody(): TemplateResult;

  /** For the dialogs that open only when a book is. */
  protected get book(): OpenBook {
    return this.app.book as OpenBook;
  }

  protected override firstUpdated(): void {
    this.querySelector('dialog')?.showModal();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.querySelector('dialog')?.close();
  }

  protected close(): void {
    this.querySelector('dialog')?.close();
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

  /** The rest of the page is inert meanwhile, its live regions too, so the dialog has one of its own. */
  protected override render(): TemplateResult {
    const onCancel = (event: Event): void => {
      event.preventDefault();
      this.close();
    };
    return html`
      <dialog class="dialog-${this.request.name}" aria-labelledby="bellis-dialog-title" @cancel=${onCancel}>
        <h2 id="bellis-dialog-title">${this.heading}</h2>
        ${this.renderBody()}
        <button type="button" class="dialog-close" aria-label=${t('Close')} @click=${this.close}>${icon('close')}</button>
        ${statusLine(this.app.messages, true)}
      </dialog>
    `;
  }
}
