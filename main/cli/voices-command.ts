import { existsSync } from 'node:fs';
import { voiceLanguageOf } from '../../player-core/speech/voice.ts';
import { listVoices, removeVoice } from '../add-ons/voice-list.ts';
import type { ListedVoice } from '../host-types.ts';
import { addVoice } from '../jobs/kinds/add-voice.ts';
import { BUILT_IN, installedVoice, languageName, readersChoices, saveChoices } from './chosen-voices.ts';
import { runJob } from './run-job.ts';
import { print, printJson, tell } from './terminal.ts';

export async function list({ json }: { json?: boolean }): Promise<void> {
  const chosen = Object.values((await readersChoices()).voices);
  const voices = await listVoices();
  if (json)
    return printJson(voices.map((voice) => (chosen.includes(voice.id) ? { ...voice, chosen: true } : voice)));
  const lineOf = ({ id, language, size, licence, installed, damaged }: ListedVoice): string => {
    const state = damaged
      ? 'damaged'
      : installed && (chosen.includes(id) ? 'installed and chosen' : 'installed');
    const facts = [`${Math.round(size / 1e6)} MB`, `licence ${licence}`, state].filter(Boolean);
    return `${languageName(language)}: ${id}, ${facts.join(', ')}`;
  };
  for (const line of voices.map(lineOf).sort(new Intl.Collator('en').compare)) print(line);
}

export async function add(given: string, { json }: { json?: boolean }): Promise<void> {
  const isListed = (await listVoices()).some(({ id }) => id === given);
  const isPath = /[/\\]|\.(onnx|json)$/i.test(given) || (!isListed && existsSync(given));
  const whenCancelled = isPath
    ? 'Cancelled. The voice was not added.'
    : 'Cancelled. The same command goes on from where this one stopped.';
  const voice = await runJob({ label: 'Adding the voice', whenCancelled }, (job) =>
    addVoice(isPath ? { path: given } : { id: given }, job),
  );
  if (json) return printJson(voice);
  print(voice.id);
  if (Object.values((await readersChoices()).voices).includes(voice.id))
    return tell('It is installed and chosen.');
  tell(
    `It is installed. To read ${languageName(voiceLanguageOf(voice.language))} with it, run: bellis voices choose ${voice.id}`,
  );
}

export async function choose(id: string): Promise<void> {
  if (id === BUILT_IN) {
    await saveChoices(() => ({}));
    return tell('No natural voice is chosen now.');
  }
  const language = voiceLanguageOf((await installedVoice(id)).language);
  await saveChoices((voices) => ({ ...voices, [language]: id }), { voice: 'best' });
  tell(`${languageName(language)} is now read by ${id}.`);
}

export async function remove(id: string): Promise<void> {
  await removeVoice(id);
  await saveChoices((voices) =>
    Object.fromEntries(Object.entries(voices).filter(([, chosen]) => chosen !== id)),
  );
  tell(`Removed ${id}.`);
}
