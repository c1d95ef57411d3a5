import { createReadStream, createWriteStream } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { join, sep } from 'node:path';
import { Readable, Writable } from 'node:stream';
import { Uint8ArrayReader, ZipWriter } from '@zip.js/zip.js/lib/zip-core-custom.js';

/** `mimetype` must come first, with no extra field. Nothing is deflated: nearly all is audio, which can then be read from any place. */
export async function zipEpub(folder: string, archive: string, signal: AbortSignal): Promise<void> {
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
