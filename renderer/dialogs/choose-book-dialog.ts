import { html, type TemplateResult } from 'lit';
import { labelUrl } from '../host/host-client.ts';
import { t } from '../language/wording.ts';
import { playRecording } from '../sound/short-sounds.ts';
import { listBox } from './list-box.ts';
import { ModalDialog } from './modal-dialog.ts';

/** For a disc or folder with several books (Z39.86 §11.1). */
export class ChooseBookDialog extends ModalDialog<'choose-book'> {
  private active = 0;

  protected get heading(): string {
    return t('Choose a book');
  }

  protected renderBody(): TemplateResult {
    const { choices } = this.request;
    const onChoose = (index: number): void =>
      this.attempt(async () => {
        await this.app.open(choices[index]?.path ?? '');
        this.close();
      });
    const onMove = (index: number): void => {
      this.active = index;
      this.requestUpdate();
    };
    const onHear = (): void =>
      this.attempt(async () => {
        const title = choices[this.active]?.spokenTitle;
        if (!title) throw new Error(t('This book has no recorded title.'));
        this.app.speaker.wake();
        await playRecording(labelUrl(title));
      });
    const options = choices.map(({ title, authors }) => ({
      label: title,
      detail: authors.join(', '),
      icon: 'book' as const,
    }));
    return html`
      <div class="fill">${listBox({ label: t('Books'), options, active: this.active, onMove, onChoose, onHear })}</div>
      ${this.renderProblem()}
      <div class="dialog-buttons">
        <p class="hint">${t('Enter opens. Space plays the recorded title.')}</p>
        <button type="button" class="primary" @click=${() => onChoose(this.active)}>${t('Open')}</button>
      </div>
    `;
  }
}

customElements.define('bellis-choose-book-dialog', ChooseBookDialog);
