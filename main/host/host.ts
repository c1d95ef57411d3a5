import { readFile } from 'node:fs/promises';
import { Hono } from 'hono';
import { getMimeType } from 'hono/utils/mime';
import { version } from '../../package.json';
import { BookError, messageOf } from '../../player-core/book/book-error.ts';
import { dataFolder, documentsFolder, GUIDE, PAGE_FOLDER, voiceData, WELCOME_BOOK } from '../app-paths.ts';
import { FolderFiles } from '../files/folder-files.ts';
import type { HostError, Start } from '../host-types.ts';
import { mathToWords } from '../speech/math-to-words.ts';
import { Store } from '../store/store.ts';
import { bookRoutes } from './book-routes.ts';
import { marksRoutes } from './marks-routes.ts';
import { shelfRoutes } from './shelf-routes.ts';
import { Answerer, storeRoutes } from './store-routes.ts';
import { warmUp } from './warm-up.ts';

export type Host = (request: Request) => Response | Promise<Response>;

const PAGE_POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "style-src 'self'",
  "img-src 'self'",
  "font-src 'self'",
  'media-src blob:',
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

/** Everything that the page needs from the machine, as one handler that both shells mount. */
export function createHost(startBook: string | undefined): Host {
  const page = new FolderFiles(PAGE_FOLDER);
  const answerer = new Answerer();
  const store = new Store(dataFolder(), answerer.warn);
  const app = new Hono();

  app.use(async (context, next) => {
    await next();
    context.header('Cache-Control', 'no-store');
    context.header('X-Content-Type-Options', 'nosniff');
    context.header('Referrer-Policy', 'no-referrer');
  });

  app.get('/api/start', (context) =>
    context.json({
      book: startBook,
      welcomeBook: WELCOME_BOOK,
      guide: GUIDE,
      version,
      documents: documentsFolder(),
    } satisfies Start),
  );

  app.post('/api/math', async (context) => {
    const { mathml, language } = await context.req.json<{ mathml: string; language: string }>();
    return context.json(await mathToWords(mathml, language));
  });
  app.route('/api', bookRoutes());
  app.route('/api/store', storeRoutes(store, answerer));
  app.route('/api/store/marks', marksRoutes(store, answerer));
  app.route('/api/store/shelf', shelfRoutes(store, answerer));

  // The voice's data is 24 MB, so the page gets it from the package that the command line uses too.
  app.get('/assets/espeak-ng.data', async (context) =>
    context.body(new Uint8Array(await readFile(voiceData()))),
  );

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

  // A fault here is met again, and reported, by the request that it matters to.
  if (!startBook) warmUp().catch(() => undefined);
  return app.fetch;
}
