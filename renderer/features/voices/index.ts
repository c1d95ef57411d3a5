import './voices.css';
import { html } from 'lit';
import { naturalAsides } from '../../audio/voices.ts';
import { dialogs } from '../../services/dialogs.ts';
import { jobs } from '../../services/jobs.ts';
import { messages } from '../../services/messages.ts';
import { preferenceCheckbox } from '../../services/preferences.ts';
import { addFeature } from '../feature.ts';
import { VoiceOffer } from './offer.ts';
import { t } from './strings.ts';
import { choose, refreshListing, voiceName, wordChoice } from './voice-list.ts';
import { VoicesDialog } from './voices-dialog.ts';

let offer: VoiceOffer | undefined;

/** The list is there before the dialog, so that a screen reader says its first voice. */
async function openVoices(isOnTop: boolean): Promise<void> {
  await refreshListing();
  offer?.end();
  if (isOnTop) dialogs.openOnTop(new VoicesDialog());
  else dialogs.open(new VoicesDialog());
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
  perBook(session) {
    offer = new VoiceOffer(session);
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
