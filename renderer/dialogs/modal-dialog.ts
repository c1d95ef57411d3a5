import { html, type TemplateResult } from 'lit';
import { icon } from '../components/icons.ts';
import { View } from '../components/view.ts';

/** A native modal dialog, which keeps the focus inside and gives it back when it closes. */
export abstract class ModalDialog extends View {
  protected abstract get heading(): string;
  protected abstract renderBody(): TemplateResult;

  protected override firstUpdated(): void {
    this.querySelector('dialog')?.showModal();
  }

  protected close(): void {
    this.querySelector('dialog')?.close();
    this.app.showDialog(undefined);
  }

  protected override render(): TemplateResult {
    const onCancel = (event: Event): void => {
      event.preventDefault();
      this.close();
    };
    return html`
      <dialog aria-labelledby="bellis-dialog-title" @cancel=${onCancel}>
        <h2 id="bellis-dialog-title">${this.heading}</h2>
        ${this.renderBody()}
        <button type="button" class="dialog-close" aria-label="Close" @click=${this.close}>${icon('close')}</button>
      </dialog>
    `;
  }
}
