import { createWriteStream } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { ReadableStream } from 'node:stream/web';
import { Hono } from 'hono';
import { messageOf } from '../../player-core/book/book-error.ts';
import { ForgivingFiles } from '../../player-core/book/forgiving-files.ts';
import { openBook } from '../../player-core/formats/open-book.ts';
import { identityOf, shelfEntryOf } from '../../player-core/store/book-identity.ts';
import { dataFolder } from '../app-paths.ts';
import { findBooks } from '../files/find-books.ts';
import { isInside } from '../files/folder-files.ts';
import { locateBook } from '../files/locate-book.ts';
import { causeOf } from '../files/system-error.ts';
import type { AddedBooks, ShelvedBook } from '../host-types.ts';
import { digest, type Store } from '../store/store.ts';
import { pictureResponse } from './file-response.ts';
import { expandHome } from './folder-listing.ts';
import type { Answerer } from './store-routes.ts';

export function shelfRoutes(store: Store, { answer }: Answerer): Hono {
  return new Hono()
    .get('/list', async () => {
      const records = await store.allRecords();
      return answer(
        records.flatMap(({ book, shelf, progress }): ShelvedBook[] =>
          shelf ? [{ book, shelf, progress }] : [],
        ),
      );
    })
    .post('/add', async (context) =>
      answer(await addFolder(store, expandHome((await context.req.json<{ path: string }>()).path))),
    )
    .get('/cover', async (context) => {
      const { book = '', path = '' } = context.req.query();
      return pictureResponse(new ForgivingFiles((await locateBook(book)).files), path);
    })
    .post('/dropped', async (context) => {
      const { drop = '', path = '' } = context.req.query();
      return answer(await keepDropped(drop, path, context.req.raw));
    });
}

/** A book that cannot be opened is told of, and does not stop the rest. */
async function addFolder(store: Store, folder: string): Promise<AddedBooks> {
  const failures: string[] = [];
  let added = 0;
  for (const path of await findBooks(resolve(folder))) {
    const book = await locateBook(path)
      .then(({ files, mainFile }) => openBook(files, mainFile))
      .catch((error: unknown) => void failures.push(`${path}: ${messageOf(error)}`));
    if (!book) continue;
    await store.change(identityOf(book), [{ kind: 'shelve', entry: shelfEntryOf(book, path) }]);
    added += 1;
  }
  return { added, failures };
}

/** A browser never tells a page where a dropped file is, so the page sends a copy. It gives the folder of the drop. */
async function keepDropped(drop: string, path: string, { body }: Request): Promise<string> {
  const folder = join(dataFolder(), 'dropped', digest(drop));
  const file = join(folder, path);
  if (!isInside(folder, file)) throw new Error(`${path} is not a name that a file can have.`);
  try {
    await mkdir(dirname(file), { recursive: true });
    await pipeline(body ? Readable.fromWeb(body as ReadableStream) : [], createWriteStream(file));
  } catch (error) {
    throw new Error(`${path} cannot be copied: ${causeOf(error)}.`);
  }
  return folder;
}
