import '../check/check-pane.ts';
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
import type { PlayerState } from '../../player-core/playback/player-status.ts';
import { commandById } from '../commands/command-table.ts';
import { contentsAreShown, focusNamedPane, isNarrow } from '../commands/panes.ts';
import { renderDialog } from '../dialogs/dialog-table.ts';
import { nativeShell } from '../host/host-client.ts';
import type { Wording } from '../language/wording.ts';
import { t } from '../language/wording.ts';
import type { OpenBook } from '../model/open-book.ts';
import type { Preferences } from '../model/preferences.ts';
import { commandButton } from './command-button.ts';
import { View } from './view.ts';

const STATES: Readonly<Record<PlayerState['kind'], Wording>> = {
  playing: 'Playing',
  paused: 'Paused',
  'producer-pause': 'Waiting',
  'needs-media': 'Waiting',
  ended: 'Finished',
};

/** The layout of the window. */
export class AppWindow extends View {
  /** It keeps the title, which a taskbar shows. */
  protected override readonly restsWhenHidden = false;
  /** What the focus was last put in. Null stands for the bookshelf. */
  private focused: OpenBook | null | undefined;
  private view: Preferences['view'] | undefined;

  protected override firstUpdated(): void {
    document.addEventListener('visibilitychange', () => this.app.changed());
    let wasNarrow = isNarrow();
    addEventListener('resize', () => {
      if (wasNarrow === isNarrow()) return;
      wasNarrow = !wasNarrow;
      this.app.showsContents = undefined;
      this.app.changed();
    });
  }

  protected override updated(): void {
    const { book, dialog } = this.app;
    const state = book && t(STATES[book.status?.state.kind ?? 'paused']);
    const title = [book?.summary.metadata.title.text, state, 'Bellis'].filter(Boolean).join(' – ');
    if (document.title !== title) document.title = title;
    const shown = book ?? (this.app.isOpening ? undefined : null);
    // A change of view may take away what had the focus.
    const isLost = document.activeElement === document.body && this.view !== this.app.preferences.view;
    if (dialog) return;
    this.view = this.app.preferences.view;
    if (shown === this.focused && !isLost) return;
    this.focused = shown;
    if (book && !isLost)
      this.app.selfVoicing.say([book.summary.metadata.title.audio ?? book.summary.metadata.title.text]);
    setTimeout(() => {
      focusNamedPane('reading');
      // Otherwise a screen reader goes on from the top of the window. Self-voicing has just said the title.
      if (book && !book.isPlaying && !this.app.preferences.selfVoicing)
        void book.settled().then(() => !book.isPlaying && book.textPane?.placeCursor());
    });
  }

  protected override render(): TemplateResult {
    const { app } = this;
    const { book } = app;
    const { title, authors = [] } = book?.summary.metadata ?? {};
    const hasBoth = book?.summary.metadata.hasAudio && book.summary.texts.length > 0;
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
          ${book ? commandButton(app, 'contents', { icon: 'contents', name: t('Contents'), showsName: true, expanded: showsContents }) : nothing}
          ${hasBoth ? commandButton(app, 'synthetic-voice', { icon: 'voice', showsName: true }) : nothing}
          ${book ? commandButton(app, 'find', { icon: 'find', name: t('Find') }) : nothing}
          ${book ? commandButton(app, 'display', { icon: 'letters', name: t('Text and colours') }) : nothing}
          ${book ? commandButton(app, 'shelf', { icon: 'shelf' }) : nothing}
          ${commandButton(app, 'open', { icon: 'folder', name: t('Open'), showsName: true, isPaneFocus: true })}
        </div>
      </header>
      <nav data-pane="contents" aria-labelledby="bellis-contents-title" ?hidden=${!showsContents}>
        <h2 id="bellis-contents-title">${t('Contents')}</h2>
        ${book && showsContents ? keyed(book, html`<bellis-contents-tree .app=${app}></bellis-contents-tree>`) : nothing}
      </nav>
      <main data-pane="reading">${keyed(book, this.renderBook())}${this.renderPicture()}</main>
      <aside class="check-pane" data-pane="check" aria-labelledby="bellis-check-title" ?hidden=${!book?.check.isShown}>
        ${book?.check.isShown ? keyed(book, html`<bellis-check-pane .app=${app}></bellis-check-pane>`) : nothing}
      </aside>
      <section class="messages" aria-label=${t('Messages')}><bellis-message-area .app=${app}></bellis-message-area></section>
      <section class="transport" data-pane="controls" aria-label=${t('Player controls')} ?hidden=${!book}>
        ${book ? html`<bellis-transport-bar .app=${app}></bellis-transport-bar>` : nothing}
      </section>
      ${renderDialog(app)}
    `;
  }

  /** Z39.86 §7.4.9: a picture that only the SMIL file names. */
  private renderPicture(): TemplateResult | typeof nothing {
    const { book } = this.app;
    const url = book?.status?.image && book.urlOf(book.status.image);
    if (!url) return nothing;
    const pictures = [...this.querySelectorAll<HTMLImageElement>('.book-text img')];
    if (pictures.some(({ src }) => src === url)) return nothing;
    return html`
      <button type="button" class="timed-picture" aria-label=${t('Enlarge the picture')} @click=${() => commandById('enlarge').run(this.app)}>
        <img src=${url} alt="" />
      </button>
    `;
  }

  private renderBook(): TemplateResult {
    const { app } = this;
    if (!app.book)
      return app.isOpening
        ? html`<p class="empty">${t('Opening…')}</p>`
        : html`<bellis-shelf-view .app=${app}></bellis-shelf-view>`;
    return app.book.summary.texts.length > 0 && app.preferences.view !== 'compact'
      ? html`<bellis-text-view .app=${app}></bellis-text-view>`
      : html`<bellis-now-playing .app=${app}></bellis-now-playing>`;
  }
}

customElements.define('bellis-window', AppWindow);
