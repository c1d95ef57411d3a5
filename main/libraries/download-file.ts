import { createWriteStream } from 'node:fs';
import { mkdir, open, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { CodedError, coded } from '../../player-core/book/coded-message.ts';
import { failureOf, type Resource } from '../../player-core/libraries/library-service.ts';
import { causeOf } from '../files/system-error.ts';
import { NetworkFailure, tooLarge, type WebConnection } from '../files/web-connection.ts';

/** The waits before each try that follows one with no progress. */
const WAITS_MS = [100, 300, 1000, 2000, 4000];
/** Sizes may be wrong, so a file is given up only when it is this much over twice its stated size. With none stated, the other limit holds. */
const [SPARE_BYTES, LARGEST_FILE] = [2 ** 28, 2 ** 33];

export interface FileDownload {
  readonly resource: Resource;
  readonly target: string;
  /** Where the bytes wait until they are whole. Beside it lies what tells whether the file has changed on the server. */
  readonly part: string;
  readonly signal: AbortSignal;
  onBytes(have: number, total: number | undefined): void;
}

export const sizeOf = async (path: string): Promise<number | undefined> =>
  (await stat(path).catch(() => undefined))?.size;

/** Fetches one file, going on from any part that is there. The file gets its name only once it is whole. */
export async function downloadFile(connection: WebConnection, download: FileDownload): Promise<void> {
  const { resource, target, part, signal } = download;
  try {
    await mkdir(dirname(part), { recursive: true });
    let [most, misses] = [(await sizeOf(part)) ?? 0, 0];
    for (let short: number | undefined; ; ) {
      const outcome = await fetchRest(connection, download).catch((error: unknown) => {
        if (signal.aborted || !(error instanceof NetworkFailure)) throw error;
        return error;
      });
      const have = (await sizeOf(part)) ?? 0;
      // With no length in the reply, a file that ends early at the same byte twice has only had its size misstated.
      if (outcome === 'whole' || (outcome === 'short' && short === have)) break;
      short = outcome === 'short' ? have : undefined;
      [most, misses] = have > most ? [have, 0] : [most, misses + 1];
      if (misses > WAITS_MS.length)
        throw outcome instanceof Error ? outcome : new NetworkFailure(new URL(resource.url).host, undefined);
      await sleep(WAITS_MS[misses - 1] ?? 0, undefined, { signal });
    }
    await mkdir(dirname(target), { recursive: true });
    const whole = await open(part, 'r+');
    await whole.sync().finally(() => whole.close());
    await rename(part, target);
    await rm(`${part}.tag`, { force: true });
  } catch (error) {
    if (signal.aborted || error instanceof CodedError) throw error;
    // Another Bellis may have finished the same file.
    if ((await sizeOf(part)) === undefined && (await sizeOf(target)) !== undefined) return;
    throw new CodedError(
      coded(
        'The book cannot be saved: {cause}. Put that right and borrow it again, and Bellis goes on where it stopped.',
        { cause: causeOf(error) },
      ),
    );
  }
}

async function fetchRest(
  connection: WebConnection,
  { resource, part, signal, onBytes }: FileDownload,
): Promise<'whole' | 'short' | 'cut'> {
  const have = (await sizeOf(part)) ?? 0;
  const tag = await readFile(`${part}.tag`, 'utf8').catch(() => '');
  const range = have > 0 ? { range: `bytes=${have}-`, ...(tag && { 'if-range': tag }) } : {};
  const { statusCode, headers, body, url } = await connection.open(
    resource.url,
    { 'accept-encoding': 'identity', ...range },
    signal,
  );
  const [, from, stated] = /^bytes (?:(\d+)-\d+|\*)\/(\d+)?/.exec(String(headers['content-range'])) ?? [];
  const start = statusCode === 206 ? Number(from) : 0;
  const etag = String(headers.etag ?? 'W/');
  const newTag = etag.startsWith('W/') ? String(headers['last-modified'] ?? '') : etag;
  const isOtherFile = start > 0 && tag !== '' && newTag !== '' && newTag !== tag;
  if ((statusCode !== 200 && statusCode !== 206) || !(start <= have) || isOtherFile) {
    await body.dump();
    if (statusCode === 416 && Number(stated) === have) return 'whole';
    if (statusCode >= 500 || statusCode === 429) throw new NetworkFailure(new URL(url).host, undefined);
    if (statusCode !== 416 && statusCode !== 206) throw failureOf(statusCode);
    await rm(part, { force: true });
    return 'cut';
  }
  const total = Number(statusCode === 206 ? stated : headers['content-length']) || undefined;
  const limit = resource.size === undefined ? LARGEST_FILE : 2 * resource.size + SPARE_BYTES;
  if (start === 0)
    await Promise.all([writeFile(part, ''), writeFile(`${part}.tag`, newTag)]).catch((error: unknown) =>
      Promise.reject(body.on('error', () => {}).destroy() && error),
    );
  let [reached, isCut] = [start, false];
  // A cut ends the stream in good order, so that all that did come is written.
  async function* received(): AsyncGenerator<Buffer> {
    try {
      for await (const chunk of body) {
        reached += chunk.length;
        if (reached > limit) return;
        onBytes(reached, total);
        yield chunk;
      }
    } catch {
      isCut = true;
    }
  }
  // Bytes are written at their place, so two downloads of one file at once cannot garble it.
  await pipeline(received, createWriteStream(part, { flags: 'r+', start, highWaterMark: 2 ** 20 }));
  signal.throwIfAborted();
  if (reached > limit) await rm(part).then(() => Promise.reject(tooLarge()));
  if (isCut || (total !== undefined && reached < total)) return 'cut';
  return total === undefined && !headers['transfer-encoding'] && reached !== resource.size
    ? 'short'
    : 'whole';
}
