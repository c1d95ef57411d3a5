import { html, nothing, type TemplateResult } from 'lit';
import { playRecording, stopRecording } from '../../audio/short-sounds.ts';
import { coverUrl, labelUrl } from '../../base/host-client.ts';
import { commands } from '../../services/commands.ts';
import { messages } from '../../services/messages.ts';
import { type ListOption, listBox } from '../../ui/list-box.ts';
import { View } from '../../ui/view.ts';
import { media } from './media.ts';
import { shelf } from './shelf.ts';
import type { ShelfRow } from './shelf-rows.ts';
import { t } from './strings.ts';

/** The start screen. */
export class ShelfView extends View {
  private query = '';
  private active = 0;
  /** The book that the reader has chosen. It stays chosen if the rows change their order. */
  private activeKey: string | undefined;
  private watching = new AbortController();

  override connectedCallback(): void {
    super.connectedCallback();
    this.watching = new AbortController();
    void media.watch(this.watching.signal);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.watching.abort();
    stopRecording();
  }

  protected override render(): TemplateResult {
    const books = shelf.search(this.query);
    const movedTo = books.findIndex((row) => keyOf(row) === this.activeKey);
    if (movedTo >= 0) this.active = movedTo;
    const active = Math.max(0, Math.min(this.active, books.length - 1));
    const empty = this.query
      ? t('No book matches.')
      : t('The shelf is empty. Open a book, or add a folder of them.');
    const onMove = (index: number): void => {
      this.active = index;
      this.activeKey = books[index] && keyOf(books[index]);
      this.requestUpdate();
    };
    const open = (index: number): void => void (books[index] && shelf.open(books[index]));
    const remove = (): void => void (books[active] && shelf.remove(books[active]));
    const hear = (): void => this.hear(books[active]);
    return html`
      <div class="shelf">
        <div class="shelf-top">
          <h2>${t('Bookshelf')}</h2>
          <input type="search" aria-label=${t('Search by title or author')} placeholder=${t('Search')} @input=${this.onSearch} />
          <button type="button" @click=${() => commands.run('add-folder')}>${t('Add a folder…')}</button>
        </div>
        <div class="fill" @keydown=${({ key }: KeyboardEvent) => key === 'Delete' && remove()}>
          ${listBox({ label: t('Books'), options: books.map(describe), whenEmpty: empty, active, onMove, onChoose: open, onHear: hear, isPaneFocus: true })}
        </div>
        <div class="dialog-buttons">
          <p class="hint">${t('Enter opens. Space plays the recorded title. F5 resumes the last book.')}</p>
          ${books.some(({ kind }) => kind === 'on-medium') ? html`<button type="button" @click=${() => commands.run('copy-to-computer')}>${t('Copy to the computer')}</button>` : nothing}
          <button type="button" @click=${hear}>${t('Hear the title')}</button>
          <button type="button" @click=${remove}>${t('Remove')}</button>
          <button type="button" class="primary" @click=${() => commands.run('resume')}>${t('Resume the last book')}</button>
        </div>
      </div>
    `;
  }

  private onSearch(event: Event): void {
    this.query = (event.target as HTMLInputElement).value;
    this.active = 0;
    this.activeKey = undefined;
    this.requestUpdate();
    messages.announce(
      t('{count, plural, one {# book} other {# books}}', { count: shelf.search(this.query).length }),
    );
  }

  private hear(chosen: ShelfRow | undefined): void {
    const { path = '', spokenTitle } = chosen && chosen.kind !== 'offered' ? chosen.shelf : {};
    if (spokenTitle) void playRecording(labelUrl({ folder: `${path}/..`, ...spokenTitle }));
    else messages.say(t('This book has no recorded title.'));
  }
}

function keyOf(row: ShelfRow): string {
  if (row.kind === 'offered') return row.loan.key;
  return (row.kind === 'shelved' ? row.loan?.key : undefined) ?? row.shelf.path;
}

function describe(row: ShelfRow): ListOption {
  if (row.kind === 'offered') {
    const { title, line, detail, isWhole } = row.loan;
    return { label: title, lines: [line], detail: isWhole ? t('Not opened yet') : detail, icon: 'book' };
  }
  const { book, shelf: entry, progress } = row;
  const loan = row.kind === 'shelved' ? row.loan : undefined;
  const medium = row.kind === 'on-medium' ? row.medium : undefined;
  const started = entry.openedAt ? t('Opened') : t('Not opened yet');
  const read =
    progress === 1 ? t('Finished') : t('{percent}% read', { percent: Math.round((progress ?? 0) * 100) });
  return {
    label: book.title,
    lines: [
      book.authors.join(', '),
      ...(loan ? [loan.line] : []),
      ...(medium ? [t('On {name}', { name: medium })] : []),
    ],
    detail: loan && !loan.isWhole ? loan.detail : progress === undefined ? started : read,
    icon: medium ? 'disc' : 'book',
    picture: entry.cover && coverUrl(entry.path, entry.cover),
  };
}

customElements.define('bellis-shelf-view', ShelfView);
