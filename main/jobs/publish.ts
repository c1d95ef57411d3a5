import { randomUUID } from 'node:crypto';
import { mkdir, readdir, rename, rm, rmdir } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { CodedError, coded } from '../../player-core/book/coded-message.ts';
import { fileNameOf } from '../../player-core/book/file-name.ts';
import { SerialQueue } from '../../player-core/serial-queue.ts';
import { freeName, isTaken } from '../files/free-name.ts';
import { noteUnfinished } from '../files/leftovers.ts';
import { causeOf, isSystemError } from '../files/system-error.ts';
import { copiesFolder } from '../places/user-folders.ts';

/** A book with a title goes among the reader's books, under a name that is free. A path is one that the user chose. */
export type Destination = { readonly title: string } | { readonly path: string };

/** Where a book is written while it is not whole. */
export interface BookTarget {
  /** The file or folder to make. Nothing is there yet. */
  readonly path: string;
  /** A folder for files that are needed only on the way. */
  readonly scratch: string;
}

/** Two jobs must not both find the same name free. */
const naming = new SerialQueue();

export async function pathForTitle(title: string): Promise<string> {
  return join(await copiesFolder(), fileNameOf(title));
}

/** Stages a book beside its destination, and moves it into place once it is whole. It replaces nothing. Gives the path. */
export async function publish(
  destination: Destination,
  write: (target: BookTarget) => Promise<void>,
  signal: AbortSignal,
): Promise<string> {
  const isChosen = 'path' in destination;
  const wanted = isChosen ? resolve(destination.path) : await pathForTitle(destination.title);
  if (isChosen) await refuseIfTaken(destination.path);
  const staging = join(dirname(wanted), `.bellis-${randomUUID().slice(0, 8)}`);
  const target = { path: join(staging, 'book'), scratch: join(staging, 'scratch') };
  const forget = noteUnfinished(staging);
  try {
    await mkdir(target.scratch, { recursive: true });
    await write(target);
    return await naming.run(async () => {
      signal.throwIfAborted();
      if (isChosen) await refuseIfTaken(destination.path);
      if (isChosen && (await isTaken(wanted))) await rmdir(wanted);
      const path = isChosen ? wanted : await freeName(wanted);
      await rename(target.path, path);
      return path;
    });
  } catch (error) {
    if (!isSystemError(error)) throw error;
    const file = isChosen ? destination.path : wanted;
    throw new CodedError(coded('{file} cannot be written: {cause}.', { file, cause: causeOf(error) }));
  } finally {
    // If the drive has gone, the note stays, and a later start clears the folder.
    await rm(staging, { recursive: true, force: true, maxRetries: 5 }).then(forget, () => {});
  }
}

/** An empty folder is no obstacle, unless its name is that of an archive. */
async function refuseIfTaken(path: string): Promise<void> {
  const isEmptyFolder = (await readdir(path).catch(() => undefined))?.length === 0;
  if (isEmptyFolder && !/\.epub$/i.test(path)) return;
  if (await isTaken(path))
    throw new CodedError(coded('{file} is there already. Give the new book another name.', { file: path }));
}
