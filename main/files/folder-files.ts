import { realpathSync } from 'node:fs';
import { open, readdir, readFile, realpath, stat } from 'node:fs/promises';
import { isAbsolute, join, relative, sep } from 'node:path';
import { BookError } from '../../player-core/book/book-error.ts';
import type { BookFiles, ByteSource, ListedFile } from '../../player-core/book/book-files.ts';
import { checkDocumentSize } from '../../player-core/book/limits.ts';
import { causeOf, isNotFound } from './system-error.ts';

/** A FAT disk keeps times to two seconds, so a file that was written just now could change again unnoticed. */
const COARSEST_TIME_MS = 2500;

/** The files under one folder. No path or symbolic link leads out of it. */
export class FolderFiles implements BookFiles {
  constructor(
    private readonly folder: string,
    /** For a file that the user named, not a book. */
    private readonly options: { readonly followsLinks?: boolean } = {},
  ) {}

  read(path: string): Promise<Uint8Array> {
    return naming(path, async () => {
      const { file, size } = await this.find(path);
      checkDocumentSize(size, path);
      return readFile(file);
    });
  }

  /** A symbolic link is never listed as a folder. */
  list(folder: string): Promise<readonly ListedFile[]> {
    return naming(folder, async () => {
      const entries = await readdir(await this.confine(folder), { withFileTypes: true });
      return entries.map((entry) => ({ name: entry.name, isFolder: entry.isDirectory() }));
    });
  }

  open(path: string): Promise<ByteSource> {
    return naming(path, async () => {
      const { file, size, stamp } = await this.find(path);
      return {
        size,
        stamp,
        read: (offset, length, room) =>
          naming(path, () => readRange(file, offset, Math.max(0, Math.min(length, size - offset)), room)),
      };
    });
  }

  private async confine(path: string): Promise<string> {
    const outside = (): BookError => BookError.unreadable(path, 'it lies outside the folder of the book');
    if (isAbsolute(path) || !isInside(this.folder, join(this.folder, path))) throw outside();
    const [root, file] = await Promise.all([realPathOf(this.folder), realPathOf(join(this.folder, path))]);
    if (!isInside(root, file) && !this.options.followsLinks) throw outside();
    return file;
  }

  private async find(path: string): Promise<{ file: string; size: number; stamp: string | undefined }> {
    const file = await this.confine(path);
    const stats = await stat(file);
    // Reading a pipe or a device could wait for ever.
    if (!stats.isFile()) throw BookError.unreadable(path, 'it is not a file');
    const { size, mtimeMs, ctimeMs } = stats;
    const isSettled = Math.abs(Date.now() - mtimeMs) > COARSEST_TIME_MS;
    return { file, size, stamp: isSettled ? `${size} ${mtimeMs} ${ctimeMs}` : undefined };
  }
}

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** Windows cannot give a real path on some virtual drives. Node's other way, which follows each link itself, can. */
function realPathOf(path: string): Promise<string> {
  return realpath(path).catch((error: unknown) => {
    if (isNotFound(error)) throw error;
    return realpathSync(path);
  });
}

/** No handle stays open between reads, so a disc can be taken out at any time. */
async function readRange(
  file: string,
  offset: number,
  length: number,
  room?: Uint8Array,
): Promise<Uint8Array> {
  const bytes = room && room.length >= length ? room.subarray(0, length) : new Uint8Array(length);
  const handle = await open(file);
  try {
    let filled = 0;
    while (filled < bytes.length) {
      const { bytesRead } = await handle.read(bytes, filled, bytes.length - filled, offset + filled);
      if (bytesRead === 0) break;
      filled += bytesRead;
    }
    return bytes.subarray(0, filled);
  } finally {
    // Nothing was written, so there is nothing to wait for or to lose.
    void handle.close().catch(() => undefined);
  }
}

async function naming<Result>(path: string, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof BookError) throw error;
    throw isNotFound(error) ? BookError.missing(path) : BookError.unreadable(path, causeOf(error));
  }
}
