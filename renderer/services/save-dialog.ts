import { html, type TemplateResult } from 'lit';
import { about } from '../base/host-client.ts';
import { Dialog, type DialogOwner } from './dialogs.ts';
import { t } from './strings.ts';

/** Asks for the path of a file to write, and asks again before it replaces one. */
export abstract class SaveDialog extends Dialog {
  /** The path that the reader has been told is taken. */
  private taken: string | undefined;

  constructor(
    owner: DialogOwner,
    private readonly suggestedName: string,
  ) {
    super(owner);
  }

  /** Gives the path of the file that is in the way, if there is one. */
  protected abstract save(path: string, replaces: boolean): Promise<string | undefined>;

  protected get field(): HTMLInputElement {
    return this.querySelector('input') as HTMLInputElement;
  }

  /** What the reader types takes the place of the suggestion. */
  protected override firstUpdated(): void {
    super.firstUpdated();
    this.field.select();
  }

  protected renderPath(): TemplateResult {
    const suggestion = `${about.value?.documents}${this.suggestedName}`;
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
