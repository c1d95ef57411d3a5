import { getMimeType } from 'hono/utils/mime';
import type { BookFiles } from '../../player-core/book/book-files.ts';

/** A file of a book is data. Even when opened by itself, it can run nothing and load nothing. */
const INERT = "sandbox; default-src 'none'; style-src 'unsafe-inline'";
const CHUNK_BYTES = 1024 * 1024;

/** Serves a file of a book, whole or by one range. */
export async function fileResponse(
  files: BookFiles,
  path: string,
  range: string | undefined,
): Promise<Response> {
  const source = await files.open(path);
  const type = getMimeType(path.toLowerCase());
  const headers = new Headers({
    'Content-Type': type?.startsWith('image/') ? type : 'application/octet-stream',
    'Content-Security-Policy': INERT,
    'Accept-Ranges': 'bytes',
  });
  const [, first, last] = /^bytes=(\d+)-(\d*)$/.exec(range ?? '') ?? [];
  let offset = Number(first ?? 0);
  const end = last ? Math.min(Number(last) + 1, source.size) : source.size;
  if (first !== undefined && offset >= end) {
    headers.set('Content-Range', `bytes */${source.size}`);
    return new Response(null, { status: 416, headers });
  }
  if (first !== undefined) headers.set('Content-Range', `bytes ${offset}-${end - 1}/${source.size}`);
  headers.set('Content-Length', String(end - offset));

  const body = new ReadableStream<Uint8Array>({
    async pull(controller) {
      const chunk = await source.read(offset, Math.min(CHUNK_BYTES, end - offset));
      offset += chunk.length;
      controller.enqueue(chunk);
      if (offset >= end || chunk.length === 0) controller.close();
    },
  });
  return new Response(body, { status: first === undefined ? 200 : 206, headers });
}
