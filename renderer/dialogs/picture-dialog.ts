import { html, type TemplateResult } from 'lit';
import { t } from '../language/wording.ts';
import { ModalDialog } from './modal-dialog.ts';

const LARGEST_ZOOM = 8;
const ZOOM_STEP = 1.5;

export class PictureDialog extends ModalDialog<'picture'> {
  private zoom = 1;

  protected get heading(): string {
    return t('Picture');
  }

  protected renderBody(): TemplateResult {
    const { url, description } = this.request;
    return html`
      <div class="picture-frame" role="group" aria-label=${t('Enlarged picture')} tabindex="0" autofocus @keydown=${this.onKey}>
        <img src=${url} alt=${description || t('A picture with no description')} />
      </div>
      <div class="dialog-buttons">
        <p class="hint">${description || t('Plus and minus zoom. The arrow keys scroll.')}</p>
        <button type="button" @click=${() => this.zoomBy(1 / ZOOM_STEP)}>${t('Smaller')}</button>
        <button type="button" @click=${() => this.zoomBy(ZOOM_STEP)}>${t('Larger')}</button>
      </div>
    `;
  }

  private onKey({ key }: KeyboardEvent): void {
    if (key === '+' || key === '=') this.zoomBy(ZOOM_STEP);
    if (key === '-') this.zoomBy(1 / ZOOM_STEP);
  }

  private zoomBy(factor: number): void {
    this.zoom = Math.max(1, Math.min(LARGEST_ZOOM, this.zoom * factor));
    this.querySelector('img')?.style.setProperty('--zoom', String(this.zoom));
    this.app.messages.announce(`${Math.round(this.zoom * 100)}%`);
  }
}

customElements.define('bellis-picture-dialog', PictureDialog);
