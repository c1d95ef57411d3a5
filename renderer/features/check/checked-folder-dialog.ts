import { signal } from '@preact/signals-core';
import { html, type TemplateResult } from 'lit';
import type { CheckedFolder } from '../../../main/host-types.ts';
import { countOf, firstToMend, howItPlays } from '../../../player-core/check/index.ts';
import { spokenTime } from '../../base/translation.ts';
import { Dialog } from '../../services/dialogs.ts';
import { books } from '../../session/books.ts';
import { type ListOption, listBox, movedBy } from '../../ui/list-box.ts';
import { t } from './strings.ts';

export class CheckedFolderDialog extends Dialog {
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

customElements.define('bellis-checked-folder-dialog', CheckedFolderDialog);
