import { createReadStream, createWriteStream } from 'node:fs';
import { mkdir, mkdtemp, readdir, rename, rm, rmdir, stat } from 'node:fs/promises';
import { dirname, join, resolve, sep } from 'node:path';
import { Readable, Writable } from 'node:stream';
import { Uint8ArrayReader, ZipWriter } from '@zip.js/zip.js/lib/zip-core-custom.js';
import { CodedError, coded } from '../../player-core/book/coded-message.ts';
import { causeOf } from '../files/system-error.ts';
import type { NarratedBook } from '../host-types.ts';
import { type Following, inThread } from './align-thread.ts';
import type { MadeBook } from './make-book.ts';

/** Makes a talking book from a text and its recording. It gets its name only once it is whole, and replaces nothing. */
export async function addRecording(
  text: string,
  audio: readonly string[],
  output: string,
  following: Following,
): Promise<NarratedBook> {
  const path = resolve(output);
  const isEpub = /\.epub$/i.test(path);
  const isEmptyFolder = !isEpub && (await readdir(path).catch(() => undefined))?.length === 0;
  if (!isEmptyFolder && (await stat(path).catch(() => undefined)))
    throw new CodedError(coded('{file} is there already. Give the new book another name.', { file: output }));
  let unfinished: string | undefined;
  try {
    await mkdir(dirname(path), { recursive: true });
    unfinished = await mkdtemp(join(dirname(path), '.bellis-'));
    const [folder, archive] = [join(unfinished, 'book'), join(unfinished, 'book.epub')];
    await mkdir(folder);
    const made = await inThread<MadeBook>({ text, audio, folder, isEpub }, following);
    if (isEpub) await zipEpub(folder, archive, following.signal);
    following.signal?.throwIfAborted();
    if (isEmptyFolder) await rmdir(path);
    await rename(isEpub ? archive : folder, path);
    return { ...made, path };
  } catch (error) {
    if (error instanceof CodedError || following.signal?.aborted) throw error;
    throw new CodedError(
      coded('{file} cannot be written: {cause}.', { file: output, cause: causeOf(error) }),
    );
  } finally {
    if (unfinished) await rm(unfinished, { recursive: true, force: true });
  }
}

/** `mimetype` must come first, with no extra field. Nothing is deflated: nearly all is audio, which can then be read from any place. */
async function zipEpub(folder: string, archive: string, signal: AbortSignal | undefined): Promise<void> {
  const file = createWriteStream(archive, { flush: true });
  const zip = new ZipWriter(Writable.toWeb(file), {
    level: 0,
    extendedTimestamp: false,
    useWebWorkers: false,
    signal,
  });
  try {
    await zip.add('mimetype', new Uint8ArrayReader(new TextEncoder().encode('application/epub+zip')), {
      dataDescriptor: false,
    });
    for (const name of await readdir(folder, { recursive: true })) {
      const stats = await stat(join(folder, name));
      if (!stats.isFile()) continue;
      const readable = Readable.toWeb(createReadStream(join(folder, name))) as ReadableStream;
      await zip.add(name.replaceAll(sep, '/'), { readable, size: stats.size } as {
        readable: ReadableStream;
      });
    }
    await zip.close();
  } finally {
    file.destroy();
  }
}
