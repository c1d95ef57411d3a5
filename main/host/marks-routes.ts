import { existsSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { Hono } from 'hono';
import type { G726Coding } from '../../player-core/audio/g726-decoder.ts';
import { messageOf } from '../../player-core/book/book-error.ts';
import type { AudioNote, BookRecord } from '../../player-core/store/book-record.ts';
import { folderAt } from '../files/folder-at.ts';
import type { FoundMarks } from '../host-types.ts';
import { AudioNotes } from '../marks/audio-notes.ts';
import { exportMarks, exportPath } from '../marks/export-marks.ts';
import { openBookmarkFile, readIncoming } from '../marks/import-marks.ts';
import { openLocator } from '../marks/open-locator.ts';
import { digest, type Store } from '../store/store.ts';
import { expandHome } from './folder-listing.ts';
import type { Answerer } from './store-routes.ts';

/** In each request, `book` is the path of the book's main file. */
export function marksRoutes(store: Store, answerer: Answerer): Hono {
  const { answer, warn } = answerer;
  const notes = new AudioNotes(store, (error) => warn(messageOf(error)));
  return new Hono()
    .post('/import', async (context) => {
      const { book, path, g726 } = await context.req.json<{ book: string; path: string; g726: G726Coding }>();
      return answer(await readIncoming(expandHome(path), await openLocator(book), notes, g726));
    })
    .post('/export', async (context) => {
      // The page sends its own record, which has the marks that could not be saved.
      const asked = await context.req.json<{
        book: string;
        path: string;
        record: BookRecord;
        replaces: boolean;
      }>();
      const path = await exportPath(expandHome(asked.path), asked.record);
      if (!asked.replaces && existsSync(path)) return answer({ taken: path });
      return answer(await exportMarks(path, asked.record, await openLocator(asked.book), notes));
    })
    .post('/found', async (context) =>
      answer(await findBeside((await context.req.json<{ book: string }>()).book)),
    )
    .post('/recording', async (context) => {
      const bytes = new Uint8Array(await context.req.arrayBuffer());
      return answer(await notes.keep(bytes, { src: 'The recording', begin: 0, end: null }));
    })
    .get('/audio', async (context) => {
      const wav = await notes.toWav(JSON.parse(context.req.query('note') ?? '') as AudioNote);
      return context.body(new Uint8Array(wav), 200, { 'Content-Type': 'audio/wav' });
    });
}

/** The bookmark files in a book's folder that belong to it. */
async function findBeside(book: string): Promise<FoundMarks[]> {
  // A folder of recordings is its own main file.
  const folder = book.endsWith(sep) ? book : dirname(book);
  const beside = (await (await folderAt(folder))?.list('')) ?? [];
  const names = beside.map(({ name }) => name).filter((name) => /^[^.].*\.bmk$/i.test(name));
  if (names.length === 0) return [];
  const locator = await openLocator(book);
  const found = names.sort().map(async (name): Promise<FoundMarks[]> => {
    const path = join(folder, name);
    const { set } = (await openBookmarkFile(path, locator).catch(() => undefined)) ?? {};
    return set ? [{ name, path, count: set.marks.length, digest: digest(JSON.stringify(set)) }] : [];
  });
  return (await Promise.all(found)).flat();
}
