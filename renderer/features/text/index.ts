import './book-text.css';
import './highlights.css';
import { html, type TemplateResult } from 'lit';
import { delay } from '../../base/waiting.ts';
import { commands } from '../../services/commands.ts';
import { dialogs } from '../../services/dialogs.ts';
import { messages } from '../../services/messages.ts';
import { focusPane, isNarrow, isPaneVisible, readingView } from '../../services/panes.ts';
import { onOrOff, preferenceChoice } from '../../services/preferences.ts';
import type { BookSession } from '../../session/book-session.ts';
import { addFeature, toggles, view } from '../feature.ts';
import { NowPlaying } from './now-playing.ts';
import { enlargePicture, explainPictureFaults, renderTimedPicture } from './pictures.ts';
import { producerStyles } from './producer-styles.ts';
import { t } from './strings.ts';
import { edition, TextView } from './text-view.ts';

const lightsWords = onOrOff('lightsWords', true);

async function returnToPhrase(session: BookSession): Promise<void> {
  if (!(await dialogs.closeAsking())) return;
  if (isNarrow() && isPaneVisible('contents')) await commands.run('contents');
  // The contents give the focus back as they go.
  await delay();
  const hasMoved = await session.textPane?.placeCursor(true);
  const ref = session.status.value?.text;
  if (!session.textPane || !ref) focusPane('reading');
  if (!ref) return session.send({ kind: 'where-am-i' });
  const words = await session.text.wordsOf(ref);
  if (session.isPlaying) return;
  if (hasMoved) messages.voice([words]);
  else messages.announce(words);
}

async function readFromCursor(session: BookSession): Promise<void> {
  if (session.textPane) session.textPane.readFromCursor();
  else await session.send({ kind: 'play' });
}

function renderReading(session: BookSession): TemplateResult {
  const showsText = session.summary.texts.length > 0 && readingView.value !== 'compact';
  return html`${showsText ? view(TextView, session) : view(NowPlaying, session)}${renderTimedPicture(session)}`;
}

// biome-ignore format: one command to a line
addFeature({
  t,
  perBook: explainPictureFaults,
  playerSettings: () => ({ lightsWords: lightsWords.value && readingView.value !== 'compact' }),
  commands: [
    { id: 'light-words', menu: 'View', group: 1, ...toggles(lightsWords, 'Highlight the narrator’s word', t) },
    { id: 'to-phrase', label: 'Return to the current phrase', menu: 'Go', group: 1, chord: 'Ctrl+J', runInBook: returnToPhrase },
    { id: 'read-from-cursor', label: 'Read from the cursor or selection', menu: 'Go', group: 1, chord: 'Ctrl+Enter', runInBook: readFromCursor },
    { id: 'enlarge', label: 'Enlarge the picture…', menu: 'View', group: 1, chord: 'Ctrl+P', runInBook: enlargePicture },
  ],
  bookPanes: { reading: renderReading },
  panes: {
    'text-settings': () => [
      preferenceChoice(producerStyles, t('The book’s own styles'), [
        ['all', t('Use them')],
        ['layout', t('Use all but colours and fonts')],
        ['none', t('Leave them out')],
      ]),
      preferenceChoice(edition, t('Show the text meant for'), [
        ['print', t('Print')],
        ['large-print', t('Large print')],
        ['braille', t('Braille')],
      ]),
    ],
  },
});
