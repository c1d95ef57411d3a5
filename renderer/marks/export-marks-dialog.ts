import { html, type TemplateResult } from 'lit';
import type { ExportedMarks } from '../../main/host/host-types.ts';
import { safeFileStem } from '../../player-core/marks/bookmark-set.ts';
import { choice } from '../dialogs/fields.ts';
import { ModalDialog } from '../dialogs/modal-dialog.ts';
import { askStore } from '../host/host-client.ts';
import { retell } from '../language/retell.ts';
import { t } from '../language/wording.ts';

export class ExportMarksDialog extends ModalDialog {
  private format: 'bmk' | 'md' = 'bmk';
  /** The path that the reader has been told is taken. Exporting to it again replaces the file. */
  private taken: string | undefined;

  protected get heading(): string {
    return t('Export marks');
  }

  private get field(): HTMLInputElement {
    return this.querySelector('input') as HTMLInputElement;
  }

  protected renderBody(): TemplateResult {
    const suggestion = `${this.app.about?.documents}${safeFileStem(this.book.summary.identity)}.bmk`;
    const formats = [
      ['bmk', t('A bookmark file, for any player')],
      ['md', t('Markdown, to read')],
    ] as const;
    const setFormat = (format: 'bmk' | 'md'): void => {
      this.format = format;
      this.field.value = `${this.field.value.replace(/\.(bmk|md)$/i, '')}.${format}`;
    };
    return html`
      ${choice(t('Format'), formats, this.format, setFormat)}
      <form class="field-row" @submit=${this.onSubmit}>
        <label for="bellis-path">${t('File')}</label>
        <input id="bellis-path" dir="ltr" required spellcheck="false" autocomplete="off" autofocus value=${suggestion} />
        <button class="primary">${t('Export')}</button>
      </form>
      <p class="hint">${t('Audio notes are written beside it, as WAV files.')}</p>
      ${this.renderProblem()}
    `;
  }

  private onSubmit(event: Event): void {
    event.preventDefault();
    const { book } = this;
    const { messages } = this.app;
    const path = this.field.value.trim();
    this.attempt(async () => {
      await book.lastMark.save();
      await book.record.change();
      const request = { book: book.path, path, record: book.record.value, replaces: this.taken === path };
      const result = await askStore<ExportedMarks | { taken: string }>('marks/export', messages, request);
      if ('taken' in result) {
        this.taken = path;
        throw new Error(
          t('{file} is there already. Export again to replace it, or give another name.', {
            file: result.taken,
          }),
        );
      }
      this.close();
      messages.say(
        t('Exported {count, plural, one {# mark} other {# marks}} to {file}.', {
          count: result.count,
          file: result.path,
        }),
      );
      for (const warning of result.warnings) messages.warn(retell(warning));
    });
  }
}

customElements.define('bellis-export-marks-dialog', ExportMarksDialog);
