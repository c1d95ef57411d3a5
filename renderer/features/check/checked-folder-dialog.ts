import { signal } from '@preact/signals-core';
import { html, nothing, type TemplateResult } from 'lit';
import type { CheckedFolder } from '../../../main/host-types.ts';
import { firstToMend, howItPlays, secondsMissing } from '../../../player-core/check/index.ts';
import { spokenTime } from '../../base/translation.ts';
import { Dialog } from '../../services/dialogs.ts';
import { books } from '../../session/books.ts';
import { type ListOption, listBox, movedBy } from '../../ui/list-box.ts';
import { t } from './strings.ts';
import { countsOf, verdictSentence } from './verdict-words.ts';

export class CheckedFolderDialog extends Dialog {
  readonly name = 'checked-folder';
  private readonly active = signal(0);

  constructor(private readonly result: CheckedFolder) {
    super();
  }

  protected get heading(): string {
    return this.result.stoppedOf === undefined
      ? t('Check a folder of books')
      : t('Partial check of a folder of books');
  }

  protected renderBody(): TemplateResult {
    const { books: checked, report, stoppedOf } = this.result;
    const onChoose = (index: number): void =>
      this.attempt(() => books.open(checked[index]?.book ?? '').then(() => this.close()));
    const partial =
      stoppedOf === undefined
        ? nothing
        : html`<p><strong>${t('This list is partial. The check was cancelled, with {done} of {total} done.', { done: checked.length, total: stoppedOf })}</strong></p>`;
    return html`
      ${partial}
      ${checked.length > 0 ? html`<div class="fill">${listBox({ label: t('Books, the worst first'), options: checked.map(describe), ...movedBy(this.active), onChoose })}</div>` : nothing}
      ${this.renderProblem()}
      <p class="hint">${t('The report is in {file}.', { file: report })}</p>
    `;
  }
}

function describe(book: CheckedFolder['books'][number]): ListOption {
  const missing = secondsMissing(book) ?? 0;
  const plays = {
    yes: t('Plays'),
    no: t('Does not play'),
    partly: missing < 1 ? t('Plays in part') : t('Missing: {time}', { time: spokenTime(missing) }),
    unknown: undefined,
  };
  return {
    label: book.title,
    detail: plays[howItPlays(book)],
    lines: [
      verdictSentence(book),
      (book.overview && firstToMend(book)?.message) ?? '',
      countsOf(book.findings),
      book.book,
    ].filter(Boolean),
  };
}

customElements.define('bellis-checked-folder-dialog', CheckedFolderDialog);
