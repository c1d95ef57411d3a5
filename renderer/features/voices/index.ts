import './voices.css';
import { html } from 'lit';
import * as v from 'valibot';
import { naturalAsides, naturalVoiceFor, voices } from '../../audio/voices.ts';
import { dialogs } from '../../services/dialogs.ts';
import { jobs } from '../../services/jobs.ts';
import { messages } from '../../services/messages.ts';
import { Preference, preferenceCheckbox } from '../../services/preferences.ts';
import type { BookSession } from '../../session/book-session.ts';
import { books } from '../../session/books.ts';
import { addFeature } from '../feature.ts';
import { VoiceOffer } from './offer.ts';
import { t } from './strings.ts';
import { choose, refreshListing, voiceName, wordChoice } from './voice-list.ts';
import { VoicesDialog } from './voices-dialog.ts';

/** The language of the last book that was opened, if it had no narrator. */
const lastUnnarrated = new Preference('lastUnnarratedLanguage', v.string(), '');

const offers = new WeakMap<BookSession, VoiceOffer>();

/** The list is there before the dialog, so that a screen reader says its first voice. */
async function openVoices(isOnTop: boolean): Promise<void> {
  await refreshListing();
  if (books.current) offers.get(books.current)?.end();
  if (isOnTop) dialogs.openOnTop(new VoicesDialog());
  else dialogs.open(new VoicesDialog());
}

/** A voice takes seconds to load, and most readers go on with their last book. A fault is told when the voice is to read. */
function loadLikelyVoice(): void {
  const voice = naturalVoiceFor(lastUnnarrated.value);
  if (voice) voices.natural.engine.load(voice).catch(() => {});
}

function noteOpened({ summary: { metadata } }: BookSession): void {
  const language = metadata.hasAudio ? '' : (metadata.language ?? 'en');
  if (language !== lastUnnarrated.value) lastUnnarrated.set(language);
}

jobs.define('add-voice', {
  nameOf: ({ input, subject: name }) =>
    'id' in input ? t('Downloading the voice {name}', { name }) : t('Adding the voice {name}', { name }),
  describe: (voice) => t('The voice {name} is on this computer.', { name: voiceName(voice) }),
  /** Whoever gets a voice wants to hear it. A book that is being read changes to it at a new sentence. */
  async onEnd({ result, tell }) {
    if (result) choose(result);
    tell(result && wordChoice(result));
    await refreshListing();
  },
  open: () => openVoices(false),
});

addFeature({
  t,
  start: loadLikelyVoice,
  perBook(session) {
    noteOpened(session);
    const offer = new VoiceOffer(session);
    offers.set(session, offer);
    return offer;
  },
  commands: [
    {
      id: 'natural-voices',
      label: 'Natural voices…',
      menu: 'Listen',
      group: 4,
      chord: 'Ctrl+F7',
      run: () => openVoices(false),
    },
  ],
  panes: {
    'speech-settings': () => html`
      <button type="button" class="voices-button" @click=${() => openVoices(true).catch(messages.warnOf)}>${t('Natural voices…')}</button>
      ${preferenceCheckbox(naturalAsides, t('Use the natural voice for menus and spelling too'))}
    `,
  },
  bookPanes: { messages: (_, bookOffer) => bookOffer.render() },
});
