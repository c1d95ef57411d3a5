import { readdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { CodedError, coded } from '../../player-core/book/coded-message.ts';
import { dataFolder } from '../app-paths.ts';
import { md5Of } from '../files/md5.ts';
import { hasProcessEnded } from '../files/system-error.ts';
import { NetworkFailure, WebConnection } from '../files/web-connection.ts';
import { fetchWhole, sizeOf } from '../libraries/download-file.ts';
import { type AddOn, type AddOnFile, sizeOfAddOn } from './add-ons.ts';

export interface Transfer {
  readonly signal: AbortSignal;
  /** From 0 to 1. */
  progress(share: number): void;
}

/**
 * What has come of an add-on waits in a folder here until it is installed, so that a download can go on after any stop.
 * While a process works on one, its id follows the folder's name, so that no other writes to it.
 */
function downloadsFolder(): string {
  return join(dataFolder(), 'add-on-downloads');
}

/** The folders that this process is working on. */
const claimed = new Set<string>();

async function listDownloads(): Promise<{ id: string; path: string; isBusy: boolean }[]> {
  return (await readdir(downloadsFolder()).catch(() => [])).map((name) => {
    const [id = name, pid] = name.split('@');
    const path = join(downloadsFolder(), name);
    const isOwn = Number(pid) === process.pid;
    return {
      id,
      path,
      isBusy: isOwn ? claimed.has(path) : pid !== undefined && !hasProcessEnded(Number(pid)),
    };
  });
}

export async function unfinishedDownloads(): Promise<string[]> {
  return (await listDownloads()).flatMap(({ id, isBusy }) => (isBusy ? [] : id));
}

export async function discardDownload(wanted: string): Promise<void> {
  for (const { id, path, isBusy } of await listDownloads())
    if (id === wanted && !isBusy) await rm(path, { recursive: true, force: true });
}

/** Hands `install` the folder in which its files lie, whole and checked. They are kept only until that has succeeded. */
export async function fetchAddOn(
  addOn: AddOn,
  { signal, progress }: Transfer,
  install: (folder: string) => Promise<unknown>,
): Promise<void> {
  const resting = join(downloadsFolder(), addOn.id);
  const folder = `${resting}@${process.pid}`;
  const earlier = (await listDownloads()).find(({ id, isBusy }) => id === addOn.id && !isBusy);
  claimed.add(folder);
  try {
    // Another process may take it first, and this one then starts from nothing.
    if (earlier) await rename(earlier.path, folder).catch(() => {});
    let done = 0;
    for (const file of addOn.files) {
      await fetchChecked(file, join(folder, file.name), signal, (have) =>
        progress((done + have) / sizeOfAddOn(addOn)),
      );
      done += file.size;
    }
    await install(folder);
    await discardDownload(addOn.id);
  } catch (error) {
    if ((await readdir(folder).catch(() => [])).length > 0) await rename(folder, resting).catch(() => {});
    throw error;
  } finally {
    await rm(folder, { recursive: true, force: true }).finally(() => claimed.delete(folder));
  }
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
  { name, urls, size, mirrorVariable }: AddOnFile,
  download: Omit<Parameters<typeof fetchWhole>[1], 'resource'>,
): Promise<void> {
  for (const url of urls) {
    if (!/^https?:\/\//i.test(url) || !URL.canParse(url))
      throw new CodedError(
        coded('The variable {name} must be an address that starts with http:// or https://.', {
          name: mirrorVariable,
        }),
      );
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
