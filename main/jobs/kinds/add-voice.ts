import { randomUUID } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { mkdir, readdir, readFile, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { CodedError, coded } from '../../../player-core/book/coded-message.ts';
import { type AddOn, addOns } from '../../add-ons/add-ons.ts';
import { fetchAddOn, type Transfer } from '../../add-ons/fetch-add-on.ts';
import { listVoices, namesOf } from '../../add-ons/voice-list.ts';
import { dataFolder } from '../../app-paths.ts';
import { writeDurably } from '../../files/durable-write.ts';
import { noteUnfinished } from '../../files/leftovers.ts';
import { md5Of } from '../../files/md5.ts';
import { causeOf, isSystemError, statOfGiven } from '../../files/system-error.ts';
import type { InputOf, ListedVoice } from '../../host-types.ts';
import {
  filesIn,
  isIntact,
  RECORD_FILE,
  recordOf,
  VOICE_ID,
  type VoiceRecord,
  voicesFolder,
} from '../../speech/installed-voices.ts';
import { type PiperConfig, readPiperConfig } from '../../speech/piper/piper-config.ts';
import { voiceProcess } from '../../speech/piper/voice-process.ts';
import { withLock } from '../../store/folder-lock.ts';
import type { JobContext } from '../job.ts';

/** Piper's largest model has about an eighth of this, and its settings a few thousand bytes. */
const LARGEST_MODEL = 2 ** 30;
const LARGEST_CONFIG = 2 ** 22;

interface VoiceSource {
  readonly model: string;
  readonly config: string;
}

/** Rejects at once for a name that is not known, or a file that is not there. */
export async function admitVoice(input: InputOf<'add-voice'>): Promise<void> {
  if ('path' in input) await sourceAt(input.path);
  else addOnOf(input.id);
}

/** Downloads a voice or takes it from its files. It is installed only once it has been checked, and has spoken. */
export async function addVoice(input: InputOf<'add-voice'>, job: JobContext): Promise<ListedVoice> {
  await mkdir(voicesFolder(), { recursive: true }).catch((error: unknown) => {
    throw new CodedError(
      coded('{file} cannot be written: {cause}.', { file: voicesFolder(), cause: causeOf(error) }),
    );
  });
  const id =
    'path' in input
      ? await install(await sourceAt(input.path), job.signal)
      : await download(addOnOf(input.id), job);
  const addOn = addOns('voice').find((known) => known.id === id);
  if (addOn && !(await isAsListed(addOn)))
    job.warn(
      coded(
        'The file of settings is not the one that Bellis knows for {voice}. If the voice sounds wrong, get both files again.',
        { voice: id },
      ),
    );
  const voice = (await listVoices()).find((listed) => listed.id === id);
  if (!voice) throw new CodedError(coded('The voice {voice} is not installed.', { voice: id }));
  return voice;
}

function addOnOf(id: string): AddOn {
  const addOn = addOns('voice').find((known) => known.id === id.normalize());
  if (addOn) return addOn;
  throw new CodedError(
    coded(
      'Bellis knows no voice called {voice}. Choose one from its list of voices, or give the path of a file that ends in .onnx.',
      { voice: id },
    ),
  );
}

async function download(addOn: AddOn, job: Transfer): Promise<string> {
  const { id } = addOn;
  if (await isAsListed(addOn)) return id;
  await voiceProcess.call('checkRuntime').catch((error: unknown) => {
    throw cannotAdd(id, error);
  });
  const installFrom = (folder: string): Promise<string> =>
    install({ model: join(folder, `${id}.onnx`), config: join(folder, `${id}.onnx.json`) }, job.signal);
  await fetchAddOn(addOn, job, installFrom).catch((error: unknown) => {
    throw isSystemError(error) ? cannotAdd(id, error) : error;
  });
  return id;
}

/** Whether a voice is installed, with the very files of the table. */
async function isAsListed({ id, files }: AddOn): Promise<boolean> {
  const record = await recordOf(id);
  return files.every(({ md5 }) => md5 === record?.modelMd5 || md5 === record?.configMd5) && isIntact(id);
}

/** The path may be that of either file, or of a folder that holds one voice. */
async function sourceAt(path: string): Promise<VoiceSource> {
  const stats = await statOfGiven(path);
  const folder = stats.isDirectory() ? path : dirname(path);
  const names = await readdir(folder);
  const wanted = basename(path)
    .replace(/(\.onnx)?(\.json)?$/i, '.onnx')
    .toLowerCase();
  const [name, ...others] = names.filter((one) =>
    stats.isDirectory() ? /^[^.].*\.onnx$/i.test(one) : one.toLowerCase() === wanted,
  );
  if (!name || others.length > 0)
    throw new CodedError(
      coded('{path} is not a voice. Choose the file of one voice, whose name ends in .onnx.', { path }),
    );
  const endings = [`${name}.json`, name.replace(/onnx$/i, 'json')].map((ending) => ending.toLowerCase());
  // A browser may put the hub's folders before the name of this file.
  const config =
    names.find((one) => endings.includes(one.toLowerCase())) ??
    names.find((one) => one.toLowerCase().endsWith(`_${endings[0]}`));
  if (!config)
    throw new CodedError(
      coded('A voice has two files. Put {missing} beside {model}, and try again.', {
        missing: `${name}.json`,
        model: name,
      }),
    );
  return { model: join(folder, name), config: join(folder, config) };
}

/** Gives the id. */
async function install(source: VoiceSource, signal: AbortSignal): Promise<string> {
  const stage = join(voicesFolder(), `.adding-${randomUUID()}`);
  const forget = noteUnfinished(stage);
  try {
    const [modelBytes = 0, configBytes = 0] = await Promise.all(
      [source.model, source.config].map(async (path) => (await stat(path)).size),
    );
    if (modelBytes > LARGEST_MODEL || configBytes > LARGEST_CONFIG)
      throw new CodedError(coded('its files are far too large for a voice'));
    const config = readPiperConfig(await readFile(source.config));
    const sums = {
      modelMd5: await md5Of(source.model, signal),
      configMd5: await md5Of(source.config, signal),
    };
    const id = await idFor(basename(source.model), sums.modelMd5);
    const draft = join(stage, 'new');
    const files = filesIn(draft, id, sums);
    await mkdir(draft, { recursive: true });
    for (const part of ['model', 'config'] as const)
      await pipeline(createReadStream(source[part]), createWriteStream(files[part].path, { flush: true }), {
        signal,
      });
    const gain = await untilAborted(voiceProcess.call('tryOut', files), signal);
    const record: VoiceRecord = {
      version: 1,
      language: languageOf(id, config),
      size: modelBytes + configBytes,
      ...sums,
      gain,
    };
    await writeDurably(join(draft, RECORD_FILE), JSON.stringify(record));
    signal.throwIfAborted();
    await withLock(join(dataFolder(), 'locks'), async () => {
      // Another Bellis may have just installed the same files, and be using them.
      const present = await recordOf(id);
      if (present?.modelMd5 === sums.modelMd5 && present.configMd5 === sums.configMd5 && (await isIntact(id)))
        return;
      await rename(join(voicesFolder(), id), join(stage, 'old')).catch(() => {});
      await rename(draft, join(voicesFolder(), id));
    });
    return id;
  } catch (error) {
    throw signal.aborted ? error : cannotAdd(basename(source.model), error);
  } finally {
    await rm(stage, { recursive: true, force: true }).then(forget, () => {});
  }
}

/** A voice of the table is known by its content under any name, and no other may take its name. */
async function idFor(fileName: string, modelMd5: string): Promise<string> {
  const known = addOns('voice').find(({ files }) => files.some(({ md5 }) => md5 === modelMd5));
  if (known) return known.id;
  const name = fileName
    .normalize()
    .replace(/\.onnx$/i, '')
    .replace(/[^\p{L}\p{M}\p{N}_.-]+/gu, '-');
  const id = name.slice(0, 100).replace(/^[^\p{L}\p{N}]+|[_.-]+$/gu, '');
  if (addOns('voice').some((addOn) => addOn.id.toLowerCase() === id.toLowerCase()))
    throw new CodedError(
      coded(
        'it is damaged, or is not the voice that Bellis knows by that name. If it is another, rename its two files',
      ),
    );
  // The command line calls the built-in voice by the last name.
  return VOICE_ID.test(id) && id !== 'espeak' ? id : `voice-${modelMd5.slice(0, 8)}`;
}

function languageOf(id: string, { language, espeak }: PiperConfig): string {
  const stated = [language?.code, namesOf(id).language, espeak.voice].find((tag) => tag && tag !== 'und');
  const [, main, region] = /^([a-z]{2,3})(?![a-z])(?:[-_]([a-z]{2})(?![a-z]))?/i.exec(stated ?? '') ?? [];
  if (!main) throw new CodedError(coded('its file of settings names no language'));
  return new Intl.Locale(main, { region }).baseName;
}

function cannotAdd(voice: string, error: unknown): CodedError {
  return new CodedError(
    coded('The voice {voice} cannot be added: {cause}.', { voice, cause: causeOf(error) }),
  );
}

function untilAborted<Result>(work: Promise<Result>, signal: AbortSignal): Promise<Result> {
  return new Promise((resolve, reject) => {
    signal.addEventListener('abort', () => reject(signal.reason));
    work.then(resolve, reject);
  });
}
