import { signal } from '@preact/signals-core';
import type { JobStatus, ListedVoice, VoiceListing } from '../../../main/host-types.ts';
import { voiceLanguageOf } from '../../../player-core/speech/index.ts';
import { chosenVoice, forgetVoiceTrouble, naturalChoices, naturalVoiceFor } from '../../audio/voices.ts';
import { askHost } from '../../base/host-client.ts';
import { capitalised, formatNumber, language } from '../../base/translation.ts';
import { jobs } from '../../services/jobs.ts';
import { messages } from '../../services/messages.ts';
import { books } from '../../session/books.ts';
import { t } from './strings.ts';

/** Undefined until the host has first been asked, which is not at the start. */
export const listing = signal<VoiceListing | undefined>(undefined);

export async function refreshListing(): Promise<VoiceListing> {
  listing.value = await askHost('GET voices', {});
  return listing.value;
}

export function isChosen(voice: ListedVoice): boolean {
  return naturalVoiceFor(voice.language) === voice.id;
}

export function isUsable({ installed, damaged }: ListedVoice): boolean {
  return installed && !damaged;
}

/** The job that is downloading it, if there is one. */
export function downloadOf({ id }: ListedVoice): JobStatus | undefined {
  return jobs.underWay('add-voice').find(({ input }) => 'id' in input && input.id === id);
}

/** The voice that Bellis suggests for a language: one that is installed, or else the first. */
export function suggestedFor(tag: string, voices: readonly ListedVoice[]): ListedVoice | undefined {
  const able = voices.filter((voice) => voiceLanguageOf(voice.language) === voiceLanguageOf(tag));
  return able.find(isChosen) ?? able.find(isUsable) ?? able[0];
}

export function choose(voice: ListedVoice): void {
  naturalChoices.set({ ...naturalChoices.value, [voiceLanguageOf(voice.language)]: voice.id });
  chosenVoice.set('best');
  forgetVoiceTrouble();
}

export function stopUsing({ id }: ListedVoice): void {
  naturalChoices.set(
    Object.fromEntries(Object.entries(naturalChoices.value).filter(([, chosen]) => chosen !== id)),
  );
  forgetVoiceTrouble();
}

/** Downloads a voice, or else lets it read its language from the word that is being read. */
export async function getOrUse(voice: ListedVoice): Promise<void> {
  if (!isUsable(voice))
    return jobs.sayStarted(await jobs.start('add-voice', { id: voice.id }, voiceName(voice)));
  choose(voice);
  messages.say(wordChoice(voice));
  await books.current?.player.restartSound();
}

export function wordChoice(voice: ListedVoice): string {
  return t('The voice {name} now reads text in {language}.', {
    name: voiceName(voice),
    language: languageName(voiceLanguageOf(voice.language)),
  });
}

/** One speaker may have a voice of each quality. */
export function voiceName({ id, name }: ListedVoice): string {
  return id.endsWith('-high') ? t('{name}, high quality', { name }) : name;
}

export function sizeName({ size }: ListedVoice): string {
  const megabytes = Math.max(1, Math.round(size / 1e6));
  return formatNumber(megabytes, { style: 'unit', unit: 'megabyte', unitDisplay: 'long' });
}

export function licenceName({ licence }: ListedVoice): string {
  if (licence === 'public domain') return t('Public domain');
  return licence === 'not known' ? t('Licence not known') : t('Licence: {licence}', { licence });
}

export function languageName(tag: string, inLanguage = language()): string {
  return new Intl.DisplayNames(inLanguage, { type: 'language', languageDisplay: 'standard' }).of(tag) ?? tag;
}

export function voiceLabel(voice: ListedVoice): string {
  return t('{language}: {name}', {
    language: capitalised(languageName(voice.language)),
    name: voiceName(voice),
  });
}
