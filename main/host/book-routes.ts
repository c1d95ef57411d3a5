import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Hono } from 'hono';
import { AudioLibrary } from '../../player-core/audio/audio-library.ts';
import { clipToWav } from '../../player-core/audio/clip-to-wav.ts';
import { scanFrames } from '../../player-core/audio/mpeg/frame-scan.ts';
import { rehearse } from '../../player-core/audio/rehearsal.ts';
import { BookError } from '../../player-core/book/book-error.ts';
import type { BookFiles } from '../../player-core/book/book-files.ts';
import { ForgivingFiles } from '../../player-core/book/forgiving-files.ts';
import { writeExport } from '../files/durable-write.ts';
import { folderAt } from '../files/folder-at.ts';
import { locateBook, SeveralBooks } from '../files/locate-book.ts';
import type { Located, SavedReport } from '../host-types.ts';
import { bytesResponse, fileResponse, pictureResponse } from './file-response.ts';
import { expandHome, listFolder } from './folder-listing.ts';

/** A recorded title that is longer than this is cut short. */
const LONGEST_LABEL = 60;

export function bookRoutes(): Hono {
  const books = new Map<string, BookFiles>();

  async function locate(path: string): Promise<Located> {
    try {
      const { folder, mainFile, files, home } = await locateBook(expandHome(path));
      const id = randomUUID();
      books.set(id, new ForgivingFiles(files));
      return { url: `api/books/${id}`, folder, mainFile, home, path: join(folder, mainFile) };
    } catch (error) {
      if (error instanceof SeveralBooks) return { choices: error.choices };
      throw error;
    }
  }

  return new Hono()
    .get('/folder', async (context) => context.json(await listFolder(context.req.query('path') ?? '')))
    .post('/books', async (context) =>
      context.json(await locate((await context.req.json<{ path: string }>()).path)),
    )
    .get('/books/:id', async (context) => {
      const path = context.req.query('path') ?? '';
      const files = books.get(context.req.param('id'));
      if (!files) throw BookError.unreadable(path, 'its book is not open');
      const { list, scan, near } = context.req.query();
      if (list) return context.json(await files.list(path));
      if (scan) return context.json(await scanFrames(await files.open(path), JSON.parse(scan)));
      if (near) return bytesResponse(await rehearse(await files.open(path), path, Number(near)));
      if (context.req.header('Accept')?.startsWith('image/')) return pictureResponse(files, path);
      return fileResponse(files, path, context.req.header('Range'));
    })
    .post('/report', async (context) => {
      const asked = await context.req.json<{ path: string; report: string; replaces: boolean }>();
      const path = resolve(expandHome(asked.path));
      const isTaken = !asked.replaces && existsSync(path);
      if (!isTaken) await writeExport(path, asked.report);
      return context.json({ path, isTaken } satisfies SavedReport);
    })
    .get('/label', async (context) => {
      const { folder = '', src = '', begin, end } = context.req.query();
      const files = await folderAt(resolve(folder));
      if (!files) throw BookError.missing(src);
      const file = await new AudioLibrary(new ForgivingFiles(files)).open(src);
      const start = Number(begin) || 0;
      const wav = await clipToWav(file, {
        begin: start,
        end: Math.min(Number(end) || Infinity, start + LONGEST_LABEL),
      });
      return context.body(new Uint8Array(wav), 200, { 'Content-Type': 'audio/wav' });
    });
}
