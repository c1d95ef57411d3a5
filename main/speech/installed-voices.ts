import { readdir, readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import * as v from 'valibot';
import { CodedError, coded } from '../../player-core/book/coded-message.ts';
import type { VoiceEngine } from '../../player-core/speech/voice.ts';
import { dataFolder } from '../app-paths.ts';
import { md5Of } from '../files/md5.ts';
import { causeOf, isNotFound } from '../files/system-error.ts';
import type { VoiceFiles } from './piper/piper-model.ts';
import { voiceProcess } from './piper/voice-process.ts';

/** An id is also the name of a folder. */
export const VOICE_ID = /^[\p{L}\p{N}](?:[\p{L}\p{M}\p{N}_.-]{0,98}[\p{L}\p{M}\p{N}])?$/u;
export const RECORD_FILE = 'voice.json';

const recordSchema = v.object({
  version: v.literal(1),
  language: v.string(),
  size: v.number(),
  modelMd5: v.string(),
  configMd5: v.string(),
  /** What its samples are multiplied by. */
  gain: v.pipe(v.number(), v.gtValue(0)),
});

/** What was learnt of a voice when it was installed. */
export type VoiceRecord = v.InferOutput<typeof recordSchema>;

export function voicesFolder(): string {
  return join(dataFolder(), 'voices');
}

export function filesIn(
  folder: string,
  id: string,
  { modelMd5, configMd5 }: Pick<VoiceRecord, 'modelMd5' | 'configMd5'>,
): VoiceFiles {
  const model = join(folder, `${id}.onnx`);
  return { model: { path: model, md5: modelMd5 }, config: { path: `${model}.json`, md5: configMd5 } };
}

/** The ids of all that has a folder, whether or not it is whole. */
export async function installedIds(): Promise<string[]> {
  const entries = await readdir(voicesFolder(), { withFileTypes: true }).catch((error: unknown) => {
    if (isNotFound(error)) return [];
    throw new CodedError(coded('The list of voices cannot be read: {cause}.', { cause: causeOf(error) }));
  });
  return entries.filter((entry) => !entry.isFile() && VOICE_ID.test(entry.name)).map(({ name }) => name);
}

/** Undefined if it is missing or damaged. */
export async function recordOf(id: string): Promise<VoiceRecord | undefined> {
  const json =
    VOICE_ID.test(id) && (await readFile(join(voicesFolder(), id, RECORD_FILE), 'utf8').catch(() => ''));
  const { success, output } = v.safeParse(v.pipe(v.string(), v.parseJson(), recordSchema), json);
  return success ? output : undefined;
}

/** The checksums of files as they were last seen, since a model takes a while to read. */
const checksums = new Map<string, { readonly stamp: string; readonly md5: string }>();

/** Whether its files are there, and are as they were when it was installed. */
export async function isIntact(id: string): Promise<boolean> {
  const record = await recordOf(id);
  if (!record) return false;
  for (const { path, md5 } of Object.values(filesIn(join(voicesFolder(), id), id, record))) {
    if ((await checksumOf(path).catch(() => '')) !== md5) return false;
  }
  return true;
}

async function checksumOf(path: string): Promise<string> {
  const { size, ctimeMs } = await stat(path);
  const stamp = `${size} ${ctimeMs}`;
  const known = checksums.get(path);
  const md5 = known?.stamp === stamp ? known.md5 : await md5Of(path);
  checksums.set(path, { stamp, md5 });
  return md5;
}

/** The engine of the voices that are installed on this computer. */
export const installedVoices: VoiceEngine = {
  load: (id) => withVoice(id, (files) => voiceProcess.call('load', files)),
  plan: (id, text) => withVoice(id, (files) => voiceProcess.call('plan', files, text)),
  render: (id, features) =>
    withVoice(id, (files, gain) => voiceProcess.call('render', files, features, gain)),
};

async function withVoice<Result>(
  id: string,
  use: (files: VoiceFiles, gain: number) => Promise<Result>,
): Promise<Result> {
  try {
    const record = await recordOf(id);
    if (record) return await use(filesIn(join(voicesFolder(), id), id, record), record.gain);
    throw new CodedError(
      (await installedIds()).includes(id)
        ? coded('its files are damaged. Remove it, and then add it again')
        : coded('it is not installed'),
    );
  } catch (error) {
    throw new CodedError(
      coded('The voice {voice} cannot speak: {cause}.', { voice: id, cause: causeOf(error) }),
    );
  }
}
