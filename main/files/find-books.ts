import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { BookError } from '../../player-core/book/book-error.ts';
import { mainFilesAmong } from '../../player-core/formats/open-book.ts';
import { causeOf } from './system-error.ts';

const DEEPEST = 6;

/** The main file of every book in a folder and the folders under it. Symbolic links are not followed. */
export async function findBooks(folder: string, depth = 0): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch((error: unknown) => {
    if (depth === 0) throw BookError.unreadable(folder, causeOf(error));
    return [];
  });
  const found = mainFilesAmong(entries.map(({ name }) => name)).map((name) => join(folder, name));
  const inside = entries.filter(
    (entry) => entry.isDirectory() && !/^(\.|__MACOSX$|node_modules$)/.test(entry.name),
  );
  for (const { name } of depth < DEEPEST ? inside : [])
    found.push(...(await findBooks(join(folder, name), depth + 1)));
  return found;
}
