import { randomUUID } from 'node:crypto';
import { mkdir, readdir, readFile, rename, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { BookFiles, ByteSource, ListedFile } from '../../player-core/book/book-files.ts';
import { APP_ROOT } from '../app-paths.ts';
import { digestOf } from '../digest.ts';

type Stamps = readonly (readonly [path: string, stamp: string])[];

const MOST_BYTES = 64 * 2 ** 20;
const STAMPS_AT_ONCE = 16;

const DIGEST_LENGTH = digestOf('').length;

/**
 * Another build of Bellis may read a book differently, so each has entries of its own. A build is known by the
 * fingerprint of its source. File times will not do: inside app.asar, Electron gives the time of the launch for all.
 */
const build = readFile(join(APP_ROOT, 'dist', '.built-from'), 'utf8').catch(() => randomUUID());

/**
 * The files of an open book, and what the window has worked out from them. An entry is one file: a checksum, then a line
 * with the stamps of the files that it was made from, and then JSON. Nothing is lost with it, so no fault here is told.
 */
export class CachedBook implements BookFiles {
  /** The stamp of each file as it was first served. Undefined where there was none, or it has changed since. */
  private readonly served = new Map<string, string | undefined>();

  constructor(
    private readonly files: BookFiles,
    private readonly mainPath: string,
    private readonly folder: string,
    /** False where the page has had files of this book that this object did not see. */
    private readonly mayKeep = true,
  ) {}

  async open(path: string): Promise<ByteSource> {
    const source = await this.files.open(path);
    const isSame = !this.served.has(path) || this.served.get(path) === source.stamp;
    this.served.set(path, isSame ? source.stamp : undefined);
    return source;
  }

  async read(path: string): Promise<Uint8Array> {
    await this.open(path);
    return this.files.read(path);
  }

  list(folder: string): Promise<readonly ListedFile[]> {
    return this.files.list(folder);
  }

  /** Undefined unless the entry is whole, and all its files are as they were. */
  async recall(name: string): Promise<Uint8Array | undefined> {
    const file = await this.fileOf(name);
    const entry = await readFile(file).catch(() => Buffer.alloc(0));
    const content = entry.subarray(DIGEST_LENGTH);
    if (entry.toString('latin1', 0, DIGEST_LENGTH) !== digestOf(content)) return undefined;
    const lineEnd = content.indexOf('\n');
    if (!(await this.stillHave(JSON.parse(content.toString('utf8', 0, lineEnd))))) return undefined;
    utimes(file, new Date(), new Date()).catch(() => {});
    return content.subarray(lineEnd + 1);
  }

  /** With no list of files, it is taken to be made from all that have been served. */
  async keep(
    name: string,
    json: string,
    madeFrom: readonly string[] = [...this.served.keys()],
  ): Promise<void> {
    const stamps = madeFrom.map((path) => [path, this.served.get(path) ?? ''] as const);
    if (!this.mayKeep || stamps.some(([, stamp]) => !stamp) || !(await this.stillHave(stamps))) return;
    const content = `${JSON.stringify(stamps)}\n${json}`;
    const draft = join(this.folder, randomUUID());
    try {
      await mkdir(this.folder, { recursive: true });
      await writeFile(draft, digestOf(content) + content);
      await rename(draft, await this.fileOf(name));
      await removeOldest(this.folder);
    } catch {
      await rm(draft, { force: true }).catch(() => {});
    }
  }

  private async stillHave(stamps: Stamps): Promise<boolean> {
    const isSame = async ([path, stamp]: Stamps[number]): Promise<boolean> =>
      (await this.open(path).catch(() => undefined))?.stamp === stamp;
    // A few at a time, so that a request for sound does not queue behind hundreds of them.
    for (let first = 0; first < stamps.length; first += STAMPS_AT_ONCE) {
      const answers = await Promise.all(stamps.slice(first, first + STAMPS_AT_ONCE).map(isSame));
      if (answers.includes(false)) return false;
    }
    return true;
  }

  private async fileOf(name: string): Promise<string> {
    return join(this.folder, digestOf(JSON.stringify([await build, this.mainPath, name])));
  }
}

async function removeOldest(folder: string): Promise<void> {
  const files = (await readdir(folder)).map((name) => join(folder, name));
  const entries = await Promise.all(files.map(async (file) => ({ file, ...(await stat(file)) })));
  let bytes = 0;
  for (const { file, size } of entries.sort((one, other) => other.mtimeMs - one.mtimeMs)) {
    // The least that a file takes on a disk, which also bounds their number.
    bytes += Math.max(size, 32 * 1024);
    if (bytes > MOST_BYTES) await rm(file, { force: true });
  }
}
