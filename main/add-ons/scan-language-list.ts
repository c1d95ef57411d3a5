import { rm } from 'node:fs/promises';
import { CodedError, coded } from '../../player-core/book/coded-message.ts';
import type { ListedScanLanguage } from '../host-types.ts';
import { BUILT_IN_LANGUAGE, installedScanLanguages, tagOfScanLanguage } from '../print/scan-languages.ts';
import { addOns, sizeOfAddOn } from './add-ons.ts';
import { discardDownload } from './fetch-add-on.ts';

/** Those that are on this computer, and those that can be fetched. */
export async function listScanLanguages(): Promise<ListedScanLanguage[]> {
  const installed = (await installedScanLanguages()).map(({ id }) => id);
  const known = addOns('scan-language');
  return [...new Set([...installed, ...known.map(({ id }) => id)])].map((id) => {
    const addOn = known.find((one) => one.id === id);
    return {
      id,
      language: tagOfScanLanguage(id),
      size: addOn && sizeOfAddOn(addOn),
      licence: addOn?.licence,
      installed: installed.includes(id),
      builtIn: id === BUILT_IN_LANGUAGE,
    };
  });
}

export async function removeScanLanguage(id: string): Promise<void> {
  mustNotBeBuiltIn(id);
  const found = (await installedScanLanguages()).filter((language) => language.id === id);
  await discardDownload(id);
  if (found.length === 0) throw new CodedError(coded('The language {id} is not on this computer.', { id }));
  for (const { file } of found) await rm(file);
}

export function mustNotBeBuiltIn(id: string | undefined): void {
  if (id === BUILT_IN_LANGUAGE)
    throw new CodedError(coded('English comes with Bellis, and cannot be added or removed.'));
}
