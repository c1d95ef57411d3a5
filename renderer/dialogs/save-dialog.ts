import { html, type TemplateResult } from 'lit';
import { safeFileStem } from '../../player-core/marks/bookmark-set.ts';
import { t } from '../language/wording.ts';
import { ModalDialog } from './modal-dialog.ts';

/** Asks for the path of a file to write, and asks again before it replaces one. */
export abstract class SaveDialog extends ModalDialog {
  /** The path that the reader has been told is taken. */
  private taken: string | undefined;

  /** Gives the path of the file that is in the way, if there is one. */
  protected abstract save(path: string, replaces: boolean): Promise<string | undefined>;

  protected get field(): HTMLInputElement {
    return this.querySelector('input') as HTMLInputElement;
  }

  protected renderPath(ending: string): TemplateResult {
    const suggestion = `${this.app.about?.documents}${safeFileStem(this.book.summary.identity)}${ending}`;
    return html`
      <form class="field-row" @submit=${this.onSubmit}>
        <label for="bellis-path">${t('File')}</label>
        <input id="bellis-path" dir="ltr" required spellcheck="false" autocomplete="off" autofocus value=${suggestion} />
        <button class="primary">${t('Export')}</button>
      </form>
    `;
  }

  private onSubmit(event: Event): void {
    event.preventDefault();
    const path = this.field.value.trim();
    this.attempt(async () => {
      const file = await this.save(path, this.taken === path);
      if (file === undefined) return;
      this.taken = path;
      throw new Error(
        t('{file} is there already. Export again to replace it, or give another name.', { file }),
      );
    });
  }
}
