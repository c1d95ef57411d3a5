import { html, type TemplateResult } from 'lit';
import { writeReport } from '../../player-core/check/html-report.ts';
import { SaveDialog } from '../dialogs/save-dialog.ts';
import { sendReport } from '../host/host-client.ts';
import { t } from '../language/wording.ts';

export class SaveReportDialog extends SaveDialog {
  protected get heading(): string {
    return t('Save the report');
  }

  protected renderBody(): TemplateResult {
    return html`${this.renderPath('-check.html')}${this.renderProblem()}`;
  }

  protected async save(path: string, replaces: boolean): Promise<string | undefined> {
    const { check, summary, path: book } = this.book;
    const report = writeReport([
      {
        book,
        title: summary.metadata.title.text,
        findings: check.findings,
        loudness: check.result?.loudness ?? [],
      },
    ]);
    const saved = await sendReport(path, report, replaces);
    if (saved.isTaken) return saved.path;
    this.close();
    this.app.messages.say(t('The report is in {file}.', { file: saved.path }));
    return undefined;
  }
}

customElements.define('bellis-save-report-dialog', SaveReportDialog);
