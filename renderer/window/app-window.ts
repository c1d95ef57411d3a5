import './menu-bar.ts';
import { computed, effect, signal } from '@preact/signals-core';
import { html, nothing, type TemplateResult } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import iconUrl from '../../assets/icon.svg';
import { CodedError } from '../../player-core/book/index.ts';
import type { PlayerState } from '../../player-core/playback/index.ts';
import { speaker } from '../audio/speaker.ts';
import { about, askHost } from '../base/host-client.ts';
import { chooseLanguage, language, writingDirection } from '../base/translation.ts';
import { Cancelled, delay } from '../base/waiting.ts';
import { addFeature, startFeatures } from '../features/feature.ts';
import { commands } from '../services/commands.ts';
import { dialogs } from '../services/dialogs.ts';
import { messages } from '../services/messages.ts';
import { focusNextPane, focusPane, readingView, renderSlot } from '../services/panes.ts';
import { loadPreferences, readersLanguages } from '../services/preferences.ts';
import type { BookSession } from '../session/book-session.ts';
import { prepareWorkers } from '../session/book-workers.ts';
import { books } from '../session/books.ts';
import { icon } from '../ui/icons.ts';
import { View, viewsDrawn, viewsRest } from '../ui/view.ts';
import { guardFocus } from './focus-guard.ts';
import { listenForKeys } from './keyboard.ts';
import { keepOrcaInFocusMode } from './orca-focus-mode.ts';
import { connectShell, hasSystemMenus } from './shell.ts';
import { t, type Wording } from './strings.ts';

const STATES: Readonly<Record<PlayerState['kind'], Wording>> = {
  playing: 'Playing',
  paused: 'Paused',
  'producer-pause': 'Waiting',
  'needs-media': 'Waiting',
  ended: 'Finished',
};

const MOST_WARNINGS_SHOWN = 3;

const isNarrating = computed(() => books.current?.isPlaying === true);

// biome-ignore format: one command to a line
addFeature({
  t,
  commands: [
    { id: 'next-pane', label: 'Next pane', menu: 'View', group: 3, chord: 'F6', run: () => focusNextPane(1) },
    { id: 'previous-pane', label: 'Previous pane', menu: 'View', group: 3, chord: 'Shift+F6', run: () => focusNextPane(-1) },
  ],
});

/** The frame of the window. The features fill its slots. */
class AppWindow extends View {
  /** What the focus was last put in. Null stands for the bookshelf. */
  private focused: BookSession | null | undefined;
  private focusedView: string | undefined;

  override connectedCallback(): void {
    super.connectedCallback();
    this.start().catch(messages.warnOf);
  }

  protected override firstUpdated(): void {
    dialogs.container = this.querySelector('.dialogs') ?? undefined;
  }

  protected override updated(): void {
    const session = books.current;
    const shown = session ?? (books.isStarting.value ? undefined : null);
    // A change of view may take away what had the focus.
    const isLost = this.focusedView !== readingView.value && document.activeElement === document.body;
    if (!dialogs.isEmpty) return;
    this.focusedView = readingView.value;
    if (shown === this.focused && !isLost) return;
    const isFirst = this.focused === undefined;
    this.focused = shown;
    const title = session?.summary.metadata.title;
    if (title && isFirst) messages.announce(title.text, [title.audio ?? title.text]);
    else if (title && !isLost) messages.voice([title.audio ?? title.text]);
    // A key can overtake a timer. A book's keys work wherever the focus is, but the bookshelf's need its list to have it.
    const shownInFull = session ? delay(0) : viewsDrawn();
    shownInFull.then(() => focusReading(session)).catch(messages.warnOf);
  }

  /** The header is inert at first, since a screen reader reads the top line of a page that has loaded, menus and all. */
  protected override render(): TemplateResult {
    const { title, authors = [] } = books.current?.summary.metadata ?? {};
    return html`
      <header data-pane="menus" ?inert=${books.isStarting.value}>
        <img class="emblem" src=${iconUrl} alt="" />
        <div class="book-name">
          <h1 dir="auto">${title?.text ?? 'Bellis'}</h1>
          ${authors.length > 0 ? html`<p dir="auto">${authors.join(', ')}</p>` : nothing}
        </div>
        ${hasSystemMenus ? nothing : html`<bellis-menu-bar></bellis-menu-bar>`}
        <div class="header-buttons">${renderSlot('header')}</div>
      </header>
      ${renderSlot('before-reading')}
      <main data-pane="reading">
        ${books.isStarting.value ? html`<p class="empty">${t('Opening…')}</p>` : renderSlot('reading')}
      </main>
      ${renderSlot('after-reading')}
      <section class="messages" aria-label=${t('Messages')}>
        ${renderWarnings()}${renderSlot('messages')}${messages.statusLine(dialogs.isEmpty)}
      </section>
      ${renderSlot('controls')}
      <div class="dialogs"><div role="group"></div><div role="group"></div></div>
    `;
  }

  private async start(): Promise<void> {
    const isHidden = signal(document.hidden);
    document.addEventListener('visibilitychange', () => {
      isHidden.value = document.hidden;
    });
    addEventListener('unhandledrejection', (event) => {
      if (event.reason instanceof Cancelled || event.reason instanceof CodedError) event.preventDefault();
      messages.warnOf(event.reason);
    });
    effect(() => void chooseLanguage(readersLanguages()).catch(messages.warnOf));
    effect(() => {
      Object.assign(document.documentElement, { lang: language(), dir: writingDirection() });
    });
    effect(showTitle);
    effect(() => {
      if (isNarrating.value) messages.holdNews();
      else void releaseNewsAfterPause();
    });
    // Nobody sees a hidden window follow the narrator, and drawing it would cost a laptop its battery.
    effect(() => {
      viewsRest.value = isHidden.value && isNarrating.value;
    });
    speaker.start();
    prepareWorkers();
    listenForKeys();
    keepOrcaInFocusMode();
    guardFocus();
    connectShell();
    about.value = await askHost('GET start', {});
    await loadPreferences().catch(messages.warnOf);
    await chooseLanguage(readersLanguages()).catch(messages.warnOf);
    if (about.value.command) return commands.run(about.value.command);
    await startFeatures();
    books.isStarting.value = false;
  }
}

/** A taskbar shows the title, so it is kept current while the views rest. */
function showTitle(): void {
  const session = books.current;
  const parts = [session?.summary.metadata.title.text, session && t(STATES[session.state]), 'Bellis'];
  document.title = parts.filter(Boolean).join(' – ');
}

/** A pause moves the screen reader's cursor, which would cut off any news that came before it. */
async function releaseNewsAfterPause(): Promise<void> {
  await commands.whenDone('play');
  if (!isNarrating.value) messages.releaseNews();
}

async function focusReading(session: BookSession | undefined): Promise<void> {
  if (!dialogs.isEmpty) return;
  focusPane('reading');
  // Without the cursor a screen reader goes on from the top of the window. Self-voicing has just said the title.
  if (!session || session.isPlaying || messages.ownVoice) return;
  await session.settled();
  if (!session.isPlaying) await session.textPane?.placeCursor();
}

/** The live region is on the page from the start, or screen readers would miss its first words. */
function renderWarnings(): TemplateResult {
  const warnings = messages.warnings.value;
  // All are spoken. The older ones come onto the screen as the newer ones go.
  const shown = warnings.slice(-MOST_WARNINGS_SHOWN);
  const dismiss = (): void => {
    messages.dismissWarnings((text) => shown.includes(text));
    if (warnings.length === shown.length) focusPane('reading');
  };
  return html`
    <div class="warnings" ?data-shown=${warnings.length > 0}>
      <div role="alert" aria-atomic="false">${repeat(
        warnings,
        (text) => text,
        (text) => html`<p class=${shown.includes(text) ? nothing : 'unseen'}>${text}</p>`,
      )}</div>
      ${warnings.length > 0 ? html`<button type="button" aria-label=${t('Dismiss')} @click=${dismiss}>${icon('close')}</button>` : nothing}
    </div>
  `;
}

// The window's first words are in the system's language. If that cannot be loaded, `start` says so.
void chooseLanguage(readersLanguages())
  .catch(() => {})
  .then(() => customElements.define('bellis-window', AppWindow));
