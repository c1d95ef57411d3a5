import { signal } from '@preact/signals-core';
import { html, type TemplateResult } from 'lit';
import type { CheckedFolder } from '../../../main/host-types.ts';
import { countOf, firstToMend, howItPlays } from '../../../player-core/check/index.ts';
import { askHost } from '../../base/host-client.ts';
import { spokenTime } from '../../base/translation.ts';
import { until } from '../../base/waiting.ts';
import { BrowseDialog, type Purpose } from '../../services/browse-dialog.ts';
import { Dialog, dialogs } from '../../services/dialogs.ts';
import { HostJob } from '../../services/host-job.ts';
import { messages } from '../../services/messages.ts';
import { books } from '../../session/books.ts';
import { type ListOption, listBox, movedBy } from '../../ui/list-box.ts';
import { t } from './strings.ts';

export const folderCheck = new HostJob(
  () => askHost('GET check/progress', {}),
  (percent) => t('Checking… {percent}%', { percent }),
);

export async function checkFolder(): Promise<void> {
  if (!folderCheck.isRunning) return dialogs.open(new FolderDialog({}));
  const answers = { continue: t('Go on'), stop: t('Cancel the check') };
  const answer = await dialogs.ask({
    question: folderCheck.wording,
    detail: t('If you cancel, the report has the books that are done.'),
    answers,
  });
  if (answer === 'stop') await askHost('POST check/cancel', {});
}

/** The result waits for a pause, so that it breaks into neither the narration nor another dialog. */
async function run(path: string): Promise<void> {
  const checking = folderCheck.follow(askHost('POST check/folder', { path }));
  messages.say(folderCheck.wording);
  const result = await checking;
  await until(() => dialogs.isEmpty && !books.current?.isPlaying);
  dialogs.open(new ResultDialog(result));
}

class FolderDialog extends BrowseDialog {
  readonly name = 'check-folder';
  protected readonly purpose: Purpose = {
    heading: t('Check a folder of books'),
    field: t('Folder'),
    verb: t('Check this folder'),
    takes: 'folder',
  };

  protected async take(path: string): Promise<void> {
    run(path).catch(messages.warnOf);
  }
}

class ResultDialog extends Dialog {
  readonly name = 'checked-folder';
  private readonly active = signal(0);

  constructor(private readonly result: CheckedFolder) {
    super();
  }

  protected get heading(): string {
    return t('Check a folder of books');
  }

  protected renderBody(): TemplateResult {
    const { books: checked, report } = this.result;
    const onChoose = (index: number): void =>
      this.attempt(() => books.open(checked[index]?.book ?? '').then(() => this.close()));
    return html`
      <div class="fill">${listBox({ label: t('Books, the worst first'), options: checked.map(describe), ...movedBy(this.active), onChoose })}</div>
      ${this.renderProblem()}
      <p class="hint">${t('The report is in {file}.', { file: report })}</p>
    `;
  }
}

function describe(book: CheckedFolder['books'][number]): ListOption {
  const [plays, missing] = [howItPlays(book), book.overview?.missing ?? 0];
  const verdict = {
    yes: t('Plays'),
    no: t('Does not play'),
    partly: missing < 1 ? t('Plays in part') : t('Missing: {time}', { time: spokenTime(missing) }),
  };
  const [errors = 0, warnings = 0, notes = 0] = (['error', 'warning', 'note'] as const).map((severity) =>
    countOf(book.findings, severity),
  );
  const counts = t('Errors: {errors}. Warnings: {warnings}. Notes: {notes}.', { errors, warnings, notes });
  return {
    label: book.title,
    detail: verdict[plays],
    lines: [firstToMend(book)?.message ?? '', counts, book.book],
  };
}

customElements.define('bellis-check-folder-dialog', FolderDialog);
customElements.define('bellis-checked-folder-dialog', ResultDialog);
