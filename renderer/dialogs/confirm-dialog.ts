import { html, type TemplateResult } from 'lit';
import { ModalDialog } from './modal-dialog.ts';

/** A question whose safe answer has the focus. */
export class ConfirmDialog extends ModalDialog<'confirm'> {
  protected get heading(): string {
    return this.request.question;
  }

  protected renderBody(): TemplateResult {
    const { detail, yes, no, onYes } = this.request;
    const confirm = (): void =>
      this.attempt(async () => {
        await onYes();
        this.close();
      });
    return html`
      <p class="detail" id="bellis-detail">${detail}</p>
      ${this.renderProblem()}
      <div class="dialog-buttons">
        <button type="button" autofocus aria-describedby="bellis-detail" @click=${this.close}>${no}</button>
        <button type="button" class="primary" @click=${confirm}>${yes}</button>
      </div>
    `;
  }
}

customElements.define('bellis-confirm-dialog', ConfirmDialog);
