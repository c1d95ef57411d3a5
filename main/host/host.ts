import { readFile } from 'node:fs/promises';
import { Hono } from 'hono';
import { getMimeType } from 'hono/utils/mime';
import { packError } from '../../player-core/book/book-error.ts';
import { CodedError } from '../../player-core/book/coded-message.ts';
import { PAGE_FOLDER, voiceData } from '../app-paths.ts';
import { FolderFiles } from '../files/folder-files.ts';
import { clearLeftovers } from '../files/leftovers.ts';
import type { HostError } from '../host-types.ts';
import { BadRequest } from './route.ts';
import { createRoutes, type DoctorListener } from './routes.ts';

export type Host = (request: Request) => Response | Promise<Response>;

const PAGE_POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "style-src 'self'",
  "img-src 'self' data:",
  "font-src 'self'",
  'media-src blob:',
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

/** Everything that the page needs from the machine, as one handler that both shells mount. Its jobs stop at `closing`. */
export function createHost(
  startBook: string | undefined,
  onDoctor?: DoctorListener,
  closing?: AbortSignal,
): Host {
  void clearLeftovers();
  const page = new FolderFiles(PAGE_FOLDER);
  const app = new Hono();

  app.use(async (context, next) => {
    await next();
    context.header('Cache-Control', 'no-store');
    context.header('X-Content-Type-Options', 'nosniff');
    context.header('Referrer-Policy', 'no-referrer');
  });

  for (const [name, route] of Object.entries(createRoutes(startBook, onDoctor, closing))) {
    const [method = '', path] = name.split(' ');
    app.on(method, `/api/${path}`, async (context) => {
      const answer = await route(context.req.raw, context.req.param());
      return answer instanceof Response ? answer : Response.json(answer ?? null);
    });
  }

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
    const answer: HostError = { ...packError(error), message: error.message };
    if (error instanceof BadRequest)
      return context.json({ ...answer, kind: 'bad-request' } satisfies HostError, 400);
    // Only a fault of Bellis itself is a server error.
    return context.json(answer, answer.kind === 'missing' ? 404 : error instanceof CodedError ? 422 : 500);
  });

  return app.fetch;
}
