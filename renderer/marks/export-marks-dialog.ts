import { html, type TemplateResult } from 'lit';
import type { ExportedMarks } from '../../main/host-types.ts';
import { choice } from '../dialogs/fields.ts';
import { SaveDialog } from '../dialogs/save-dialog.ts';
import { askStore } from '../host/host-client.ts';
import { retell } from '../language/retell.ts';
import { t } from '../language/wording.ts';

export class ExportMarksDialog extends SaveDialog {
  private format: 'bmk' | 'md' = 'bmk';

  protected get heading(): string {
    return t('Export marks');
  }

  protected renderBody(): TemplateResult {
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
      ${this.renderPath('.bmk')}
      <p class="hint">${t('Audio notes are written beside it, as WAV files.')}</p>
      ${this.renderProblem()}
    `;
  }

  protected async save(path: string, replaces: boolean): Promise<string | undefined> {
    const { book } = this;
    const { messages } = this.app;
    await book.lastMark.save();
    await book.record.change();
    const request = { book: book.path, path, record: book.record.value, replaces };
    const result = await askStore<ExportedMarks | { taken: string }>('marks/export', messages, request);
    if ('taken' in result) return result.taken;
    this.close();
    messages.say(
      t('Exported {count, plural, one {# mark} other {# marks}} to {file}.', {
        count: result.count,
        file: result.path,
      }),
    );
    for (const warning of result.warnings) messages.warn(retell(warning));
    return undefined;
  }
}

customElements.define('bellis-export-marks-dialog', ExportMarksDialog);
