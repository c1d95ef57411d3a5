import { signal } from '@preact/signals-core';
import { html, nothing } from 'lit';
import * as v from 'valibot';
import type { ListedVoice } from '../../../main/host-types.ts';
import { voiceLanguageOf } from '../../../player-core/speech/index.ts';
import { chosenVoice, naturalVoiceFor } from '../../audio/voices.ts';
import { until } from '../../base/waiting.ts';
import { commands } from '../../services/commands.ts';
import { dialogs } from '../../services/dialogs.ts';
import { messages } from '../../services/messages.ts';
import { focusPane } from '../../services/panes.ts';
import { Preference } from '../../services/preferences.ts';
import type { BookSession } from '../../session/book-session.ts';
import { shownKey } from '../../ui/key-names.ts';
import { t } from './strings.ts';
import {
  downloadOf,
  getOrUse,
  isUsable,
  languageName,
  refreshListing,
  sizeName,
  suggestedFor,
} from './voice-list.ts';

/** The languages for which the reader has had the offer. */
const offeredLanguages = new Preference<readonly string[]>('offeredVoices', v.array(v.string()), []);

/**
 * The offer of a natural voice for a book's language, when the book first needs a synthetic one. It takes no focus and
 * stops no sound. It is shown at once and spoken when the book is at rest, and from then on it counts as made.
 */
export class VoiceOffer {
  private readonly voice = signal<ListedVoice | undefined>(undefined);
  private readonly language: string;

  constructor(private readonly session: BookSession) {
    this.language = voiceLanguageOf(session.summary.metadata.language ?? 'en');
    // The guide must not use up the offer, which is for a book of the reader's own.
    if (session.summary.texts.length > 0 && !session.isBuiltIn && this.isDue)
      this.make().catch(messages.warnOf);
  }

  private get isDue(): boolean {
    return this.isWanted && !offeredLanguages.value.includes(this.language);
  }

  /** A reader who has picked a voice of any kind has what they want. */
  private get isWanted(): boolean {
    return chosenVoice.isUsual && !naturalVoiceFor(this.language);
  }

  /** The reader has answered, or has gone to the list of voices. */
  end(): void {
    if (this.voice.value) this.remember();
    this.voice.value = undefined;
  }

  render(): unknown {
    const voice = this.voice.value;
    if (!voice || !this.isWanted || downloadOf(voice)) return nothing;
    const answer = (takes: boolean): void => {
      this.end();
      focusPane('reading');
      if (takes) getOrUse(voice).catch(messages.warnOf);
    };
    return html`
      <div class="waiting voice-offer" role="group" aria-label=${t('Natural voices')}>
        <p>${this.wordsOf(voice)}</p>
        <button type="button" class="primary" @click=${() => answer(true)}>${isUsable(voice) ? t('Use it') : t('Download')}</button>
        <button type="button" @click=${() => answer(false)}>${t('No, thank you')}</button>
      </div>
    `;
  }

  private async make(): Promise<void> {
    const { session } = this;
    const needsVoice = (): boolean =>
      !session.summary.metadata.hasAudio ||
      (session.isPlaying && session.status.value?.state.at.charOffset !== undefined);
    await until(() => session.status.value !== undefined && needsVoice());
    const voice = suggestedFor(this.language, (await refreshListing()).voices);
    if (!voice || session.hasEnded || !this.isDue) return;
    this.voice.value = voice;
    await until(() => !session.isPlaying && dialogs.isEmpty);
    if (session.hasEnded || !this.isDue || downloadOf(voice)) return;
    const command = commands.byId('natural-voices');
    const chord = command && commands.keysOf(command).chord;
    const how = chord
      ? t('To take it, press {key} and then Enter.', { key: shownKey(chord) })
      : t('It is in Settings.');
    messages.announceNews(`${this.wordsOf(voice)} ${how}`);
    this.remember();
  }

  private wordsOf(voice: ListedVoice): string {
    const values = { language: languageName(this.language), size: sizeName(voice) };
    return isUsable(voice)
      ? t('A natural voice for {language} is on this computer, and can read this book.', values)
      : t('A natural voice for {language} can read this book. It is a free download of {size}.', values);
  }

  private remember(): void {
    offeredLanguages.set([...new Set([...offeredLanguages.value, this.language])]);
  }
}
