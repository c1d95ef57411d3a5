import '../text/text-view.ts';
import '../shelf/shelf-view.ts';
import './contents-tree.ts';
import './menu-bar.ts';
import './message-area.ts';
import './now-playing.ts';
import './transport-bar.ts';
import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import iconUrl from '../../assets/icon.svg';
import { commandById } from '../commands/command-table.ts';
import { contentsAreShown, focusNamedPane, NARROW } from '../commands/panes.ts';
import { renderDialog } from '../dialogs/dialog-table.ts';
import { nativeShell } from '../host/host-client.ts';
import type { OpenBook } from '../model/open-book.ts';
import { commandButton } from './command-button.ts';
import { View } from './view.ts';

/** The layout of the window. */
export class AppWindow extends View {
  /** What the focus was last put in. Null stands for the bookshelf. */
  private focused: OpenBook | null | undefined;

  protected override firstUpdated(): void {
    matchMedia(NARROW).addEventListener('change', () => {
      this.app.showsContents = undefined;
      this.app.changed();
    });
  }

  protected override updated(): void {
    const { book, dialog } = this.app;
    const title = book ? `${book.summary.metadata.title.text} – Bellis` : 'Bellis';
    if (document.title !== title) document.title = title;
    const shown = book ?? (this.app.isOpening ? undefined : null);
    if (shown === this.focused || dialog) return;
    this.focused = shown;
    setTimeout(() => focusNamedPane('reading'));
  }

  protected override render(): TemplateResult {
    const { app } = this;
    const { book } = app;
    const { title, authors = [] } = book?.summary.metadata ?? {};
    const showsContents = book !== undefined && contentsAreShown(app);
    return html`
      <header data-pane="menus">
        <img class="emblem" src=${iconUrl} alt="" />
        <div class="book-name">
          <h1 dir="auto">${title?.text ?? 'Bellis'}</h1>
          ${authors.length > 0 ? html`<p dir="auto">${authors.join(', ')}</p>` : nothing}
        </div>
        ${nativeShell ? nothing : html`<bellis-menu-bar .app=${app}></bellis-menu-bar>`}
        <div class="header-buttons">
          ${book ? commandButton(app, 'contents', { icon: 'contents', name: 'Contents', showsName: true, expanded: showsContents }) : nothing}
          ${book ? commandButton(app, 'shelf', { icon: 'shelf' }) : nothing}
          ${commandButton(app, 'open', { icon: 'folder', name: 'Open', showsName: true, isPaneFocus: true })}
        </div>
      </header>
      <nav data-pane="contents" aria-labelledby="bellis-contents-title" ?hidden=${!showsContents}>
        <h2 id="bellis-contents-title">Contents</h2>
        ${book && showsContents ? keyed(book, html`<bellis-contents-tree .app=${app}></bellis-contents-tree>`) : nothing}
      </nav>
      <main data-pane="reading">${keyed(book, this.renderBook())}${this.renderPicture()}</main>
      <section class="messages" aria-label="Messages"><bellis-message-area .app=${app}></bellis-message-area></section>
      <section class="transport" data-pane="controls" aria-label="Player controls" ?hidden=${!book}>
        ${book ? html`<bellis-transport-bar .app=${app}></bellis-transport-bar>` : nothing}
      </section>
      ${renderDialog(app)}
    `;
  }

  /** Z39.86 §7.4.9: a picture that only the SMIL file names. */
  private renderPicture(): TemplateResult | typeof nothing {
    const { book } = this.app;
    const url = book?.status?.image && book.urlOf(book.status.image);
    const isInText = [...this.querySelectorAll<HTMLImageElement>('.book-text img')].some(
      ({ src }) => src === url,
    );
    if (!url || isInText) return nothing;
    return html`
      <button type="button" class="timed-picture" aria-label="Enlarge the picture" @click=${() => commandById('enlarge').run(this.app)}>
        <img src=${url} alt="" />
      </button>
    `;
  }

  private renderBook(): TemplateResult {
    const { app } = this;
    if (!app.book)
      return app.isOpening
        ? html`<p class="empty">Opening…</p>`
        : html`<bellis-shelf-view .app=${app}></bellis-shelf-view>`;
    return app.book.summary.texts.length > 0
      ? html`<bellis-text-view .app=${app}></bellis-text-view>`
      : html`<bellis-now-playing .app=${app}></bellis-now-playing>`;
  }
}

customElements.define('bellis-window', AppWindow);
