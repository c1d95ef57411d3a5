import { html, type TemplateResult } from 'lit';
import { ModalDialog } from './modal-dialog.ts';

export class ExternalLinkDialog extends ModalDialog<'external-link'> {
  protected get heading(): string {
    return 'Open this link outside Bellis?';
  }

  protected renderBody(): TemplateResult {
    // Shown as the browser will read it, so that look-alike letters and hidden characters stand out.
    const address = URL.parse(this.request.url)?.href;
    const confirm = (): void => {
      this.close();
      open(address, '_blank', 'noopener,noreferrer');
    };
    return html`
      <p class="address" id="bellis-address">${address ?? `This is not a valid address: ${this.request.url}`}</p>
      <div class="dialog-buttons">
        <button type="button" autofocus aria-describedby="bellis-address" @click=${this.close}>Cancel</button>
        <button type="button" class="primary" ?disabled=${!address} @click=${confirm}>Open the link</button>
      </div>
    `;
  }
}

customElements.define('bellis-external-link-dialog', ExternalLinkDialog);
