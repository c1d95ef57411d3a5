import * as v from 'valibot';
import { pronouncing, readPronunciations } from '../../player-core/speech/pronunciations.ts';
import type { ChosenVoice, Pronunciations, Voices } from '../../player-core/speech/voice.ts';
import { voiceLanguageOf } from '../../player-core/speech/voice.ts';
import { listVoices } from '../add-ons/voice-list.ts';
import { dataFolder } from '../app-paths.ts';
import type { ListedVoice } from '../host-types.ts';
import { builtInVoices } from '../speech/built-in-voices.ts';
import { installedVoices } from '../speech/installed-voices.ts';
import { Store } from '../store/store.ts';
import { tell } from './terminal.ts';

/** The id of a voice for each language. */
type Choices = Readonly<Record<string, string>>;

/** The window's preferences about voices. */
const preferencesSchema = v.object({
  voice: v.fallback(v.string(), 'best'),
  naturalVoices: v.fallback(v.record(v.string(), v.string()), {}),
  pronunciations: v.fallback(v.string(), ''),
});

export const BUILT_IN = 'espeak';

export async function readersChoices(): Promise<{ voices: Choices; pronunciations: Pronunciations }> {
  // An export needs no data folder, so one that cannot be read holds no choices.
  const stored = await new Store(dataFolder(), tell).preferences().catch(() => ({}));
  const { voice, naturalVoices, pronunciations } = v.parse(preferencesSchema, stored);
  return {
    voices: voice === 'best' ? naturalVoices : {},
    pronunciations: readPronunciations(pronunciations),
  };
}

export async function saveChoices(change: (voices: Choices) => Choices, others: object = {}): Promise<void> {
  const store = new Store(dataFolder(), tell);
  const { naturalVoices } = v.parse(preferencesSchema, await store.preferences());
  await store.setPreferences({ ...others, naturalVoices: change(naturalVoices) });
}

export async function installedVoice(id: string): Promise<ListedVoice> {
  const voice = (await listVoices()).find((listed) => listed.id === id.normalize());
  if (voice?.damaged) throw new Error(`The voice ${id} cannot speak: its files are damaged. Add it again.`);
  if (voice?.installed) return voice;
  throw new Error(
    voice
      ? `The voice ${id} is not installed. "bellis voices add ${id}" downloads it.`
      : `Bellis knows no voice called ${id}. "bellis voices list" shows them all.`,
  );
}

export function languageName(tag: string): string {
  try {
    return new Intl.DisplayNames('en', { type: 'language', languageDisplay: 'standard' }).of(tag) ?? tag;
  } catch {
    return tag;
  }
}

/** The voices of an export. The one that is named reads its own language, in place of the reader's choice. */
export async function voicesForExport(
  named: string | undefined,
): Promise<{ voices: Voices; tellIfUnused(): void }> {
  const { voices: chosen, pronunciations } = await readersChoices();
  const { builtIn, mathToWords } = builtInVoices();
  const voice = named === undefined || named === BUILT_IN ? undefined : await installedVoice(named);
  const ids =
    named === BUILT_IN ? {} : { ...chosen, ...(voice && { [voiceLanguageOf(voice.language)]: voice.id }) };
  const byLanguage = new Map(Object.entries(ids));
  let isUsed = false;
  const voiceFor = async (language: string): Promise<ChosenVoice | undefined> => {
    const id = byLanguage.get(voiceLanguageOf(language));
    isUsed ||= id === voice?.id;
    return id ? { id, pronunciations } : undefined;
  };
  return {
    voices: {
      builtIn: pronouncing(builtIn, pronunciations),
      mathToWords,
      natural: { engine: installedVoices, voiceFor },
    },
    tellIfUnused() {
      if (voice && !isUsed)
        tell(
          `${voice.id} read nothing. It reads only text in ${languageName(voiceLanguageOf(voice.language))}, and takes the place of a narrator only with --synthetic.`,
        );
    },
  };
}
