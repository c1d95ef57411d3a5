import { html, type TemplateResult } from 'lit';
import { fileNameOf } from '../../../player-core/book/index.ts';
import { translateMessage } from '../../base/translation.ts';
import { messages } from '../../services/messages.ts';
import { SaveDialog } from '../../services/save-dialog.ts';
import { askStore } from '../../services/store-client.ts';
import type { BookSession } from '../../session/book-session.ts';
import { choice } from '../../ui/fields.ts';
import { t } from './strings.ts';

export class ExportMarksDialog extends SaveDialog {
  readonly name = 'export-marks';
  private format: 'bmk' | 'md' = 'bmk';

  constructor(private readonly session: BookSession) {
    super(session, `${fileNameOf(session.summary.identity.title)}.bmk`);
  }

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
      ${this.renderPath()}
      <p class="hint">${t('Audio notes are written beside it, as WAV files.')} ${t('Give only a folder to name the file after the book’s identifier, as some players need.')}</p>
      ${this.renderProblem()}
    `;
  }

  protected async save(path: string, replaces: boolean): Promise<string | undefined> {
    const { record, location } = this.session;
    this.session.savePlace();
    await record.reload();
    const result = await askStore('POST store/marks/export', {
      book: location.path,
      path,
      record: record.value,
      replaces,
    });
    if ('taken' in result) return result.taken;
    if (result.digest) await record.change({ kind: 'offered', digest: result.digest });
    this.close();
    messages.say(
      t('Exported {count, plural, one {# mark} other {# marks}} to {file}.', {
        count: result.count,
        file: result.path,
      }),
    );
    for (const warning of result.warnings) messages.warn(translateMessage(warning));
    return undefined;
  }
}

customElements.define('bellis-export-marks-dialog', ExportMarksDialog);
