import { randomUUID } from 'node:crypto';
import { Hono } from 'hono';
import { getMimeType } from 'hono/utils/mime';
import { version } from '../../package.json';
import { BookError, messageOf } from '../../player-core/book/book-error.ts';
import type { BookFiles } from '../../player-core/book/book-files.ts';
import { PAGE_FOLDER, WELCOME_BOOK } from '../app-paths.ts';
import { FolderFiles } from '../files/folder-files.ts';
import { locateBook } from '../files/locate-book.ts';
import { fileResponse } from './file-response.ts';
import { expandHome, listFolder } from './folder-listing.ts';
import type { HostError, OpenedBook, Start } from './host-types.ts';

export type Host = (request: Request) => Response | Promise<Response>;

const PAGE_POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "style-src 'self'",
  "img-src 'self'",
  "font-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

/** Everything that the page needs from the machine, as one handler that both shells mount. */
export function createHost(startBook: string | undefined): Host {
  const page = new FolderFiles(PAGE_FOLDER);
  const books = new Map<string, BookFiles>();
  const app = new Hono();

  app.use(async (context, next) => {
    await next();
    context.header('Cache-Control', 'no-store');
    context.header('X-Content-Type-Options', 'nosniff');
    context.header('Referrer-Policy', 'no-referrer');
  });

  app.get('/api/start', (context) =>
    context.json({ book: startBook, welcomeBook: WELCOME_BOOK, version } satisfies Start),
  );

  app.get('/api/folder', async (context) => context.json(await listFolder(context.req.query('path') ?? '')));

  app.post('/api/books', async (context) => {
    const { path } = await context.req.json<{ path: string }>();
    const { folder, mainFile, files } = await locateBook(expandHome(path));
    const id = randomUUID();
    books.set(id, files);
    return context.json({ url: `api/books/${id}`, folder, mainFile } satisfies OpenedBook);
  });

  app.get('/api/books/:id', (context) => {
    const path = context.req.query('path') ?? '';
    const files = books.get(context.req.param('id'));
    if (!files) throw BookError.unreadable(path, 'its book is not open');
    return fileResponse(files, path, context.req.header('Range'));
  });

  app.get('*', async (context) => {
    const path = context.req.path.slice(1) || 'index.html';
    return context.body(new Uint8Array(await page.read(path)), 200, {
      'Content-Type': getMimeType(path) ?? 'application/octet-stream',
      'Content-Security-Policy': PAGE_POLICY,
    });
  });

  app.onError((error, context) => {
    if (!(error instanceof BookError)) {
      return context.json({ kind: 'failure', file: '', message: messageOf(error) } satisfies HostError, 500);
    }
    const { kind, file, message } = error;
    return context.json({ kind, file, message } satisfies HostError, kind === 'missing' ? 404 : 422);
  });

  return app.fetch;
}
