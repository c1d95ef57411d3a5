import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { CodedError, coded } from '../../player-core/book/coded-message.ts';
import { dataFolder } from '../app-paths.ts';
import { NetworkFailure, WebConnection } from '../files/web-connection.ts';
import { fetchWhole, sizeOf } from '../libraries/download-file.ts';
import { type AddOn, type AddOnFile, sizeOfAddOn } from './add-ons.ts';

export interface Transfer {
  readonly signal: AbortSignal;
  /** From 0 to 1. */
  progress(share: number): void;
}

/** What has come of an add-on waits here until it is installed, so that a download can go on after any stop. */
function downloadsFolder(): string {
  return join(dataFolder(), 'add-on-downloads');
}

export function unfinishedDownloads(): Promise<string[]> {
  return readdir(downloadsFolder()).catch(() => []);
}

export function discardDownload(id: string): Promise<void> {
  return rm(join(downloadsFolder(), id), { recursive: true, force: true });
}

export async function md5Of(path: string, signal?: AbortSignal): Promise<string> {
  const hash = createHash('md5');
  for await (const chunk of createReadStream(path, { signal, highWaterMark: 2 ** 20 })) hash.update(chunk);
  return hash.digest('hex');
}

/** Gives the folder in which its files lie, whole and checked. */
export async function fetchAddOn(addOn: AddOn, { signal, progress }: Transfer): Promise<string> {
  const folder = join(downloadsFolder(), addOn.id);
  let done = 0;
  try {
    for (const file of addOn.files) {
      await fetchChecked(file, join(folder, file.name), signal, (have) =>
        progress((done + have) / sizeOfAddOn(addOn)),
      );
      done += file.size;
    }
  } catch (error) {
    if ((await readdir(folder).catch(() => [])).length === 0) await discardDownload(addOn.id).catch(() => {});
    throw error;
  }
  return folder;
}

async function fetchChecked(
  file: AddOnFile,
  target: string,
  signal: AbortSignal,
  onBytes: (have: number) => void,
): Promise<void> {
  const part = `${target}.part`;
  const wasBegun = (await sizeOf(part)) !== undefined || (await sizeOf(target)) !== undefined;
  if ((await sizeOf(target)) === undefined) await fetchFromAny(file, { target, part, signal, onBytes });
  if ((await md5Of(target, signal)) === file.md5) return;
  await rm(target, { force: true });
  // What an earlier try left may have been the damaged part.
  if (wasBegun) return fetchChecked(file, target, signal, onBytes);
  throw new CodedError(
    coded('{file} arrived damaged, and was thrown away. Try again, perhaps on another network.', {
      file: file.name,
    }),
  );
}

async function fetchFromAny(
  { name, urls, size }: AddOnFile,
  download: Omit<Parameters<typeof fetchWhole>[1], 'resource'>,
): Promise<void> {
  for (const url of urls) {
    try {
      return await fetchWhole(new WebConnection(url), { ...download, resource: { url, path: name, size } });
    } catch (error) {
      // The other refusals are worded for a library.
      if (download.signal.aborted || error instanceof NetworkFailure || !(error instanceof CodedError))
        throw error;
    }
  }
  throw new CodedError(
    coded('{host} does not give out {file}. Try again later, or add it from its files.', {
      host: new URL(urls[0] ?? '').host,
      file: name,
    }),
  );
}
