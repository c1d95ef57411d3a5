import { html, type TemplateResult } from 'lit';
import type { ShelvedBook } from '../../main/host-types.ts';
import { commandById } from '../commands/command-table.ts';
import { View } from '../components/view.ts';
import { type ListOption, listBox } from '../dialogs/list-box.ts';
import { coverUrl, labelUrl } from '../host/host-client.ts';
import { t } from '../language/wording.ts';
import { playRecording } from '../sound/short-sounds.ts';

/** The start screen. */
export class ShelfView extends View {
  private query = '';
  private active = 0;

  protected override render(): TemplateResult {
    const { app } = this;
    const books = app.shelf.search(this.query);
    const active = Math.max(0, Math.min(this.active, books.length - 1));
    const empty = this.query
      ? t('No book matches.')
      : t('The shelf is empty. Open a book, or add a folder of them.');
    const onMove = (index: number): void => {
      this.active = index;
      this.requestUpdate();
    };
    const open = (index: number): void => void (books[index] && app.openShelved(books[index]));
    const remove = (): void => void (books[active] && app.shelf.remove(books[active]));
    const hear = (): void => this.hear(books[active]);
    const options = books.length > 0 ? books.map(describe) : [{ label: empty }];
    return html`
      <div class="shelf">
        <div class="shelf-top">
          <h2>${t('Bookshelf')}</h2>
          <input type="search" aria-label=${t('Search by title or author')} placeholder=${t('Search')} @input=${this.onSearch} />
          <button type="button" @click=${() => commandById('add-folder').run(app)}>${t('Add a folder…')}</button>
        </div>
        <div class="fill" @keydown=${({ key }: KeyboardEvent) => key === 'Delete' && remove()}>
          ${listBox({ label: t('Books'), options, active, onMove, onChoose: open, onHear: hear, isPaneFocus: true })}
        </div>
        <div class="dialog-buttons">
          <p class="hint">${t('Enter opens. Space plays the recorded title. F5 resumes the last book.')}</p>
          <button type="button" @click=${hear}>${t('Hear the title')}</button>
          <button type="button" @click=${remove}>${t('Remove')}</button>
          <button type="button" class="primary" @click=${() => commandById('resume').run(app)}>${t('Resume the last book')}</button>
        </div>
      </div>
    `;
  }

  private onSearch(event: Event): void {
    this.query = (event.target as HTMLInputElement).value;
    this.active = 0;
    this.app.messages.announce(
      t('{count, plural, one {# book} other {# books}}', { count: this.app.shelf.search(this.query).length }),
    );
  }

  private hear(chosen: ShelvedBook | undefined): void {
    const { messages, speaker } = this.app;
    const { path = '', spokenTitle } = chosen?.shelf ?? {};
    speaker.wake();
    if (spokenTitle) void playRecording(labelUrl({ folder: `${path}/..`, ...spokenTitle }));
    else messages.say(t('This book has no recorded title.'));
  }
}

function describe({ book, shelf, progress }: ShelvedBook): ListOption {
  const started = shelf.openedAt ? t('Opened') : t('Not opened yet');
  const read =
    progress === 1 ? t('Finished') : t('{percent}% read', { percent: Math.floor((progress ?? 0) * 100) });
  return {
    label: book.title,
    lines: [book.authors.join(', ')],
    detail: progress === undefined ? started : read,
    icon: 'book',
    picture: shelf.cover && coverUrl(shelf.path, shelf.cover),
  };
}

customElements.define('bellis-shelf-view', ShelfView);
