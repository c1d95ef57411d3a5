import { copyFile, mkdir, rename, rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { CodedError, coded } from '../../../player-core/book/coded-message.ts';
import { type AddOn, addOns } from '../../add-ons/add-ons.ts';
import { fetchAddOn } from '../../add-ons/fetch-add-on.ts';
import { listScanLanguages, mustNotBeBuiltIn } from '../../add-ons/scan-language-list.ts';
import { statOfGiven } from '../../files/system-error.ts';
import type { InputOf, ListedScanLanguage } from '../../host-types.ts';
import { PrintThread } from '../../print/print-thread.ts';
import { LANGUAGE_FILE, scanLanguagesFolder } from '../../print/scan-languages.ts';
import type { JobContext } from '../job.ts';

const LONGEST_TRIAL_MS = 60_000;

/** Gives the id of the language. It rejects for one that is not known, and for a file that is not there or is not named as one. */
export async function admitScanLanguage(input: InputOf<'add-scan-language'>): Promise<string> {
  const id = 'id' in input ? input.id : LANGUAGE_FILE.exec(basename(input.path))?.[1];
  mustNotBeBuiltIn(id);
  if ('id' in input) return addOnOf(input.id).id;
  await statOfGiven(input.path);
  if (id) return id;
  throw new CodedError(
    coded('{file} is not a language for scans. Such a file has a name like fra.traineddata.', {
      file: input.path,
    }),
  );
}

export async function addScanLanguage(
  input: InputOf<'add-scan-language'>,
  job: JobContext,
): Promise<ListedScanLanguage> {
  const id = await admitScanLanguage(input);
  if ('path' in input) await install(id, input.path, job.signal);
  else {
    const addOn = addOnOf(id);
    await fetchAddOn(addOn, job, (folder) =>
      install(id, join(folder, addOn.files[0]?.name ?? ''), job.signal),
    );
  }
  return (await listScanLanguages()).find((language) => language.id === id) as ListedScanLanguage;
}

function addOnOf(id: string): AddOn {
  const addOn = addOns('scan-language').find((known) => known.id === id);
  if (addOn) return addOn;
  throw new CodedError(coded('There is no language for scans that is called {id}.', { id }));
}

/** A language is installed only once Tesseract has loaded it. It is kept under one name, packed or not. */
async function install(id: string, file: string, signal: AbortSignal): Promise<void> {
  const thread = new PrintThread(LONGEST_TRIAL_MS);
  await thread
    .run('recognise', undefined, { id, file })
    .catch(() => {
      throw new CodedError(
        coded('{file} is damaged, or is not a language that Tesseract can use.', { file: basename(file) }),
      );
    })
    .finally(() => thread.rest());
  signal.throwIfAborted();
  const target = join(scanLanguagesFolder(), `${id}.traineddata`);
  const draft = `${target}.${process.pid}`;
  await mkdir(scanLanguagesFolder(), { recursive: true });
  await copyFile(file, draft)
    .then(() => rename(draft, target))
    .finally(() => rm(draft, { force: true }));
}
