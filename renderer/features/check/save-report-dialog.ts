import { html, type TemplateResult } from 'lit';
import { fileNameOf } from '../../../player-core/book/index.ts';
import { askHost } from '../../base/host-client.ts';
import { messages } from '../../services/messages.ts';
import { SaveDialog } from '../../services/save-dialog.ts';
import type { BookSession } from '../../session/book-session.ts';
import type { BookCheck } from './book-check.ts';
import { t } from './strings.ts';

export class SaveReportDialog extends SaveDialog {
  readonly name = 'save-report';

  constructor(
    private readonly session: BookSession,
    private readonly check: BookCheck,
  ) {
    super(session, `${fileNameOf(session.summary.identity.title)}-check.html`);
  }

  protected get heading(): string {
    return t('Save the report');
  }

  protected renderBody(): TemplateResult {
    return html`${this.renderPath()}${this.renderProblem()}`;
  }

  protected async save(path: string, replaces: boolean): Promise<string | undefined> {
    const { session, check } = this;
    const result = check.result.value;
    const book = {
      ...result,
      book: session.location.path,
      title: session.summary.metadata.title.text,
      findings: check.findings,
      loudness: result?.loudness ?? [],
      narration: result?.narration ?? 'not-asked',
    };
    const saved = await askHost('POST report', { path, book, replaces });
    if ('taken' in saved) return saved.taken;
    this.close();
    messages.say(t('The report is in {file}.', { file: saved.path }));
    return undefined;
  }
}

customElements.define('bellis-save-report-dialog', SaveReportDialog);
