import { posix } from 'node:path';
import { isMp4 } from '../../player-core/audio/mp4/boxes.ts';
import { readMovie } from '../../player-core/audio/mp4/movie.ts';
import type { Book } from '../../player-core/book/book.ts';
import { ignoreBookError } from '../../player-core/book/book-error.ts';
import type { BookFiles } from '../../player-core/book/book-files.ts';
import { type CodedMessage, coded } from '../../player-core/book/coded-message.ts';
import { mainFilesAmong } from '../../player-core/formats/open-book.ts';
import { AUDIO_FILE } from '../../player-core/formats/recordings/audio-names.ts';
import { loanAround } from './loan-on-disk.ts';

/** The audio of a book lies beside its main file, or not far under it. */
const DEEPEST = 3;

/** Why a book may not be copied, or go into another book, if that is so. `path` is what opened it. */
export async function whyNotCopiable(book: Book, path: string): Promise<CodedMessage | undefined> {
  const { title, guard, obstacle, codedObstacle } = book.metadata;
  if (obstacle) return codedObstacle ?? { code: obstacle };
  const asLoan = await whyNotCopiableAsLoan(path);
  if (asLoan) return asLoan;
  // A book of plain audio knows the guards of its files. A package does not until it plays them.
  const isPackage = mainFilesAmong([book.mainFile]).length > 0;
  if (guard || (isPackage && (await hasGuardedAudio(book.files, '', 0))))
    return coded('{title} has a copy guard, so it cannot be copied.', { title: title.text });
  return undefined;
}

/** A copy would outlive the return. A download that is never due and needs no return, as from an open catalogue, is no loan. */
export async function whyNotCopiableAsLoan(path: string): Promise<CodedMessage | undefined> {
  const loan = (await loanAround(path))?.loan;
  if (!loan) return undefined;
  const { title, requiresReturn, due, isStreamOnly, stage } = loan;
  if (requiresReturn || due !== null || isStreamOnly)
    return coded('{title} is on loan from a library, so it cannot be copied.', { title });
  if (stage === 'whole') return undefined;
  return coded('{title} is not all on the computer, so it cannot be copied.', { title });
}

async function hasGuardedAudio(files: BookFiles, folder: string, depth: number): Promise<boolean> {
  for (const { name, isFolder } of await files.list(folder)) {
    const path = posix.join(folder, name);
    if (isFolder && depth < DEEPEST && (await hasGuardedAudio(files, path, depth + 1).catch(ignoreBookError)))
      return true;
    if (!isFolder && AUDIO_FILE.test(name) && (await isGuarded(files, path).catch(ignoreBookError)))
      return true;
  }
  return false;
}

/** ITU-T J.124 §8 puts the guard in the movie box, so only MP4 can have one. */
async function isGuarded(files: BookFiles, path: string): Promise<boolean> {
  const source = await files.open(path);
  return isMp4(await source.read(0, 12)) && (await readMovie(source, path)).guard !== undefined;
}
