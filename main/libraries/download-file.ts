import { createWriteStream } from 'node:fs';
import { mkdir, open, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { CodedError, coded } from '../../player-core/book/coded-message.ts';
import { failureOf, type Resource, ServerTrouble } from '../../player-core/libraries/library-service.ts';
import { causeOf } from '../files/system-error.ts';
import { NetworkFailure, tooLarge, type WebConnection } from '../files/web-connection.ts';
import { isErrorPage } from './error-pages.ts';
import { lengthFileOf } from './loan-on-disk.ts';

/** The waits before each try that follows one with no progress. */
const WAITS_MS = [100, 300, 1000, 2000, 4000];
/** Sizes may be wrong, so a file is given up only when it is this much over twice its stated size. */
const SPARE_BYTES = 2 ** 28;
/** The limit for a file of no stated size. */
const LARGEST_FILE = 2 ** 33;

export interface FileDownload {
  readonly resource: Resource;
  readonly target: string;
  /** Where the bytes wait until they are whole. Beside it lie the file's tag on the server, and its length. */
  readonly part: string;
  readonly signal: AbortSignal;
  onBytes(have: number, total: number | undefined): void;
}

/** The server will not give this file, though it may give the others. */
export class FileRefused extends CodedError {}

export function errorPageRefusal(file: string): FileRefused {
  return new FileRefused(
    coded(
      'The library sent a message or a web page in place of {file}. Try again later, or ask the library.',
      { file },
    ),
  );
}

/** Whether a failure is of the network or of a busy server, so that trying again may help. */
export function mayPass(error: unknown): error is CodedError {
  return error instanceof NetworkFailure || error instanceof ServerTrouble;
}

export async function sizeOf(path: string): Promise<number | undefined> {
  return (await stat(path).catch(() => undefined))?.size;
}

/** Fetches one file, going on from any part that is there. The file gets its name only once it is whole. */
export async function fetchWhole(connection: WebConnection, download: FileDownload): Promise<void> {
  const { resource, target, part } = download;
  await mkdir(dirname(part), { recursive: true });
  await fetchWithRetries(connection, download);
  if (await isErrorPage(part, resource.path)) {
    await removePart(part);
    throw errorPageRefusal(resource.path);
  }
  await mkdir(dirname(target), { recursive: true });
  const whole = await open(part, 'r+');
  await whole.sync().finally(() => whole.close());
  await rename(part, target);
  await removePart(part);
}

/** Fetches one file of a loan, and words a fault of the disk for its borrower. */
export async function downloadFile(connection: WebConnection, download: FileDownload): Promise<void> {
  const { target, part, signal } = download;
  try {
    await fetchWhole(connection, download);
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

async function beginPart(part: string, tag: string, length: number | undefined): Promise<void> {
  await writeFile(part, '');
  await writeFile(tagFileOf(part), tag);
  await writeFile(lengthFileOf(part), `${length}\n`);
}

async function removePart(part: string): Promise<void> {
  await Promise.all([part, tagFileOf(part), lengthFileOf(part)].map((file) => rm(file, { force: true })));
}

function tagFileOf(part: string): string {
  return `${part}.tag`;
}

async function fetchWithRetries(connection: WebConnection, download: FileDownload): Promise<void> {
  const { resource, part, signal } = download;
  let most = (await sizeOf(part)) ?? 0;
  let misses = 0;
  /** Where the last try ended, if it ended early and the reply had stated no length. */
  let shortAt: number | undefined;
  for (;;) {
    const outcome = await fetchRest(connection, download).catch((error: unknown) => {
      if (signal.aborted || !mayPass(error)) throw error;
      return error;
    });
    const have = (await sizeOf(part)) ?? 0;
    // A file that ends early at the same byte twice has only had its size misstated.
    if (outcome === 'whole' || (outcome === 'short' && shortAt === have)) return;
    shortAt = outcome === 'short' ? have : undefined;
    misses = have > most ? 0 : misses + 1;
    most = Math.max(most, have);
    if (misses > WAITS_MS.length)
      throw outcome instanceof Error ? outcome : new NetworkFailure(new URL(resource.url).host, undefined);
    await sleep(WAITS_MS[misses - 1] ?? 0, undefined, { signal });
  }
}

async function fetchRest(
  connection: WebConnection,
  { resource, part, signal, onBytes }: FileDownload,
): Promise<'whole' | 'short' | 'cut'> {
  const have = (await sizeOf(part)) ?? 0;
  const tag = await readFile(tagFileOf(part), 'utf8').catch(() => '');
  const range = have > 0 ? { range: `bytes=${have}-`, ...(tag && { 'if-range': tag }) } : {};
  const { statusCode, headers, body } = await connection.open(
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
    if (statusCode === 404 || statusCode === 410)
      throw new FileRefused(
        coded('The library does not have {file}, which is a part of this book. Tell the library.', {
          file: resource.path,
        }),
      );
    if (statusCode !== 416 && statusCode !== 206) throw failureOf(statusCode);
    await removePart(part);
    return 'cut';
  }
  const total = Number(statusCode === 206 ? stated : headers['content-length']) || undefined;
  const limit = resource.size === undefined ? LARGEST_FILE : 2 * resource.size + SPARE_BYTES;
  // A fault of the body is met where it is read. Until then it must not count as unhandled.
  body.on('error', () => {});
  try {
    if (start === 0) await beginPart(part, newTag, total);
  } catch (error) {
    body.destroy();
    throw error;
  }
  let reached = start;
  let isCut = false;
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
  const writing = pipeline(received, createWriteStream(part, { flags: 'r+', start, highWaterMark: 2 ** 20 }));
  await writing.finally(() => body.destroy());
  signal.throwIfAborted();
  if (reached > limit) {
    await removePart(part);
    throw tooLarge();
  }
  if (isCut || (total !== undefined && reached < total)) return 'cut';
  const mayBeShort = total === undefined && !headers['transfer-encoding'] && reached !== resource.size;
  return mayBeShort ? 'short' : 'whole';
}
