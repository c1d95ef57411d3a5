import './contents.css';
import { signal } from '@preact/signals-core';
import { html, nothing } from 'lit';
import { commandButton } from '../../services/command-button.ts';
import { messages } from '../../services/messages.ts';
import { focusPane, isNarrow, isSidePaneShown, readingView } from '../../services/panes.ts';
import type { BookSession } from '../../session/book-session.ts';
import { viewsDrawn } from '../../ui/view.ts';
import { addFeature, view } from '../feature.ts';
import { ContentsTree } from './contents-tree.ts';
import { t } from './strings.ts';

/** What the reader has asked for. Undefined leaves it to the room that the window has. */
const wanted = signal<boolean | undefined>(undefined);
const isWide = signal(true);

function hasRoom(): boolean {
  return readingView.value === 'text' && isWide.value && !isSidePaneShown.value;
}

function isShown(): boolean {
  return wanted.value ?? hasRoom();
}

async function toggle(): Promise<void> {
  const shown = !isShown();
  wanted.value = shown === hasRoom() ? undefined : shown;
  await viewsDrawn();
  focusPane(shown ? 'contents' : 'reading');
  if (!shown) messages.announce(t('The contents are hidden.'));
}

/** The header is observed because it changes both with the window and with the size of the controls. */
function followWidth(): void {
  const measure = (): void => {
    if (isWide.value === !isNarrow()) return;
    isWide.value = !isNarrow();
    wanted.value = undefined;
  };
  measure();
  new ResizeObserver(measure).observe(document.querySelector('header') ?? document.body);
}

function renderPane(session: BookSession): unknown {
  if (!isShown()) return nothing;
  return html`
    <nav data-pane="contents" aria-labelledby="bellis-contents-title">
      <h2 id="bellis-contents-title">${t('Contents')}</h2>
      ${view(ContentsTree, session)}
    </nav>
  `;
}

addFeature({
  t,
  start: followWidth,
  commands: [
    {
      id: 'contents',
      label: 'Show or hide the contents',
      menu: 'View',
      group: 1,
      chord: 'Ctrl+E',
      run: toggle,
    },
  ],
  bookPanes: {
    header: () =>
      commandButton('contents', {
        icon: 'contents',
        name: t('Contents'),
        showsName: true,
        expanded: isShown(),
      }),
    'before-reading': renderPane,
  },
});
