import type { Stats } from 'node:fs';
import { stat } from 'node:fs/promises';
import { BookError } from '../../player-core/book/book-error.ts';
import { type CodedMessage, coded, codedMessageOf } from '../../player-core/book/coded-message.ts';

const CAUSES: Readonly<Record<string, CodedMessage>> = {
  ENOENT: coded('there is no such file or folder'),
  ENOTDIR: coded('there is no such file or folder'),
  EACCES: coded('permission is denied'),
  EPERM: coded('permission is denied'),
  EISDIR: coded('it is a folder'),
  ELOOP: coded('it is a link to itself'),
  ENAMETOOLONG: coded('the name is too long'),
  ENOSPC: coded('the disk is full'),
  EDQUOT: coded('the disk is full'),
  EFBIG: coded('the file is too large for the disk'),
  EEXIST: coded('a file is in the place of a folder'),
  EBUSY: coded('another program is using it'),
  EROFS: coded('the disk is read-only'),
  EIO: coded('the disk reported a fault'),
  EADDRINUSE: coded('another program is using it'),
};

export function codeOf(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
}

export function isNotFound(error: unknown): boolean {
  return ['ENOENT', 'ENOTDIR'].includes(codeOf(error));
}

/** An error of the operating system in plain words, to follow a colon. */
export function causeOf(error: unknown): CodedMessage {
  return CAUSES[codeOf(error)] ?? codedMessageOf(error);
}

/** Whether it is an error of the operating system that `causeOf` has plain words for. */
export function isSystemError(error: unknown): boolean {
  return Object.hasOwn(CAUSES, codeOf(error));
}

/** A process of another user cannot be signalled either, but is still there. */
export function hasProcessEnded(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return false;
  } catch (error) {
    return codeOf(error) === 'ESRCH';
  }
}

/** For a path that the user has given. It rejects with the cause in plain words. */
export function statOfGiven(path: string): Promise<Stats> {
  return stat(path).catch((error: unknown) => {
    throw BookError.unreadable(path, causeOf(error));
  });
}
