import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { CodedError, coded } from '../../player-core/book/coded-message.ts';
import { causeOf } from '../files/system-error.ts';
import type { ListedVoice } from '../host-types.ts';
import { installedIds, isIntact, recordOf, voicesFolder } from '../speech/installed-voices.ts';
import { addOns, sizeOfAddOn } from './add-ons.ts';
import { discardDownload, unfinishedDownloads } from './fetch-add-on.ts';

const NOT_KNOWN = 'not known';
/** Piper's names have a language, a speaker and a quality. */
const PIPER_NAME = /^([a-z]{2,3}_[A-Z]{2})-(.+)-(?:x_low|low|medium|high)$/;

/** The voices that can be downloaded, and those that were added from files. */
export async function listVoices(): Promise<ListedVoice[]> {
  const installed = await installedIds();
  const known = addOns('voice').map((addOn) => ({
    ...namesOf(addOn.id),
    size: sizeOfAddOn(addOn),
    licence: addOn.licence ?? NOT_KNOWN,
    installed: installed.includes(addOn.id),
  }));
  const own = installed
    .filter((id) => !known.some((voice) => voice.id === id))
    .map(async (id) => {
      const names = namesOf(id);
      const { language = names.language, size = 0 } = (await recordOf(id)) ?? {};
      return { ...names, language, size, licence: NOT_KNOWN, installed: true };
    });
  const checked = async (voice: ListedVoice): Promise<ListedVoice> =>
    voice.installed && !(await isIntact(voice.id)) ? { ...voice, damaged: true } : voice;
  return Promise.all([...known, ...(await Promise.all(own))].map(checked));
}

export function namesOf(id: string): Pick<ListedVoice, 'id' | 'language' | 'name'> {
  const [, locale = 'und', speaker = id] = PIPER_NAME.exec(id) ?? [];
  const name = speaker
    .replace('ljspeech', 'LJ Speech')
    .replaceAll('_', ' ')
    .replace(/^./u, (first) => first.toUpperCase());
  return { id, language: locale.replace('_', '-'), name };
}

/** It also throws away what has come of an unfinished download. */
export async function removeVoice(id: string): Promise<void> {
  if (![...(await installedIds()), ...(await unfinishedDownloads())].includes(id))
    throw new CodedError(coded('The voice {voice} is not installed.', { voice: id }));
  try {
    await rm(join(voicesFolder(), id), { recursive: true, force: true });
    await discardDownload(id);
  } catch (error) {
    throw new CodedError(
      coded('The voice {voice} cannot be removed: {cause}.', { voice: id, cause: causeOf(error) }),
    );
  }
}
