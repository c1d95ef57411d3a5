import { getMimeType } from 'hono/utils/mime';
import { ascii } from '../../player-core/audio/bytes.ts';
import { BookError } from '../../player-core/book/book-error.ts';
import type { BookFiles } from '../../player-core/book/book-files.ts';
import { AUDIO_FILE } from '../../player-core/formats/recordings/audio-names.ts';

/** A file of a book is data. Even when opened by itself, it can run nothing and load nothing. */
const INERT = "sandbox; default-src 'none'; style-src 'unsafe-inline'";
const CHUNK_BYTES = 512 * 1024;

/** Serves a file as a picture that a browser can show. */
export async function pictureResponse(files: BookFiles, path: string): Promise<Response> {
  if (AUDIO_FILE.test(path)) return coverResponse(files, path);
  const start = ascii(await (await files.open(path)).read(0, 4), 0, 4);
  if (!/^(II\*|MM.\*|P4\s)/s.test(start)) return fileResponse(files, path, undefined);
  const { scannedToPng } = await import('../print/scanned-picture.ts');
  return new Response(new Uint8Array(scannedToPng(await files.read(path), path)), {
    headers: { 'Content-Type': 'image/png' },
  });
}

async function coverResponse(files: BookFiles, path: string): Promise<Response> {
  const { coverInside } = await import('../../player-core/formats/recordings/cover.ts');
  const picture = await coverInside(await files.open(path), path);
  if (!picture) throw BookError.damaged(path, 'it holds no picture');
  // A browser tells one kind of bitmap from another by its bytes.
  return new Response(new Uint8Array(picture), {
    headers: { 'Content-Type': 'image/jpeg', 'Content-Security-Policy': INERT },
  });
}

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
  if (source.isArriving) headers.set('Bellis-Arriving', '1');
  if (source.stamp) headers.set('ETag', `"${source.stamp.replaceAll(' ', '-')}"`);
  const [, first, last] = /^bytes=(\d+)-(\d*)$/.exec(range ?? '') ?? [];
  let offset = Number(first ?? 0);
  const end = last ? Math.min(Number(last) + 1, source.size) : source.size;
  if (first !== undefined && offset >= end) {
    headers.set('Content-Range', `bytes */${source.size}`);
    return new Response(null, { status: 416, headers });
  }
  if (first !== undefined) headers.set('Content-Range', `bytes ${offset}-${end - 1}/${source.size}`);
  headers.set('Content-Length', String(end - offset));

  const status = first === undefined ? 200 : 206;
  // Setting up a stream takes longer than sending a short answer.
  if (end - offset <= CHUNK_BYTES)
    return new Response((await source.read(offset, end - offset)) as Uint8Array<ArrayBuffer>, {
      status,
      headers,
    });
  const body = new ReadableStream<Uint8Array>({
    async pull(controller) {
      const chunk = await source.read(offset, Math.min(CHUNK_BYTES, end - offset));
      offset += chunk.length;
      controller.enqueue(chunk);
      if (offset >= end || chunk.length === 0) controller.close();
    },
  });
  return new Response(body, { status, headers });
}

export function wavResponse(wav: Uint8Array): Response {
  return new Response(new Uint8Array(wav), { headers: { 'Content-Type': 'audio/wav' } });
}
