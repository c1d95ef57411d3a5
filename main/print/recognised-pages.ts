import { randomUUID } from 'node:crypto';
import { mkdir, readdir, readFile, rename, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import type { PrintedPage } from '../../player-core/formats/print/printed-page.ts';
import { dataFolder } from '../app-paths.ts';

export interface RecognisedPage {
  readonly page: PrintedPage;
  /** The language that read it best, and all that were installed then. */
  readonly language: string;
  readonly languages: readonly string[];
}

/** It goes up when pages are recognised in a better way, or are kept in another form. */
const METHOD = 1;
/** About 10 KB to a page. */
const MOST_DOCUMENTS = 300;

/** Keeps what has been recognised of one file, which is known by its content. Only time is lost with it, so no fault here stops the reading. */
export class RecognisedPages {
  /** Why a page could not be written to the disk, if one could not. */
  fault: unknown;
  /** For a document with a password, whose text must not lie open on the disk, and for a disk that is full. */
  private readonly inMemory = new Map<number, Uint8Array>();

  /** `digest` gives undefined for a file that is not to be kept on the disk. */
  constructor(private readonly digest: () => Promise<string | undefined>) {}

  async recall(page: number): Promise<RecognisedPage | undefined> {
    const folder = await this.folder();
    try {
      const packed =
        this.inMemory.get(page) ?? (folder && (await readFile(join(folder, `${page + 1}.json.gz`))));
      if (folder && page === 0) await utimes(folder, new Date(), new Date()).catch(() => {});
      return packed ? JSON.parse((await promisify(gunzip)(packed)).toString()) : undefined;
    } catch {
      return undefined;
    }
  }

  async keep(page: number, recognised: RecognisedPage): Promise<void> {
    const packed = await promisify(gzip)(JSON.stringify(recognised));
    const folder = await this.folder();
    this.inMemory.set(page, packed);
    if (!folder) return;
    const draft = join(folder, randomUUID());
    try {
      if (await mkdir(folder, { recursive: true })) await removeOldest(join(folder, '..'));
      await writeFile(draft, packed);
      await rename(draft, join(folder, `${page + 1}.json.gz`));
      this.inMemory.delete(page);
    } catch (error) {
      this.fault = error;
      await rm(draft, { force: true }).catch(() => {});
    }
  }

  private async folder(): Promise<string | undefined> {
    const digest = await this.digest();
    return digest && join(dataFolder(), 'recognised', `${digest.slice(0, 32)}-${METHOD}`);
  }
}

async function removeOldest(parent: string): Promise<void> {
  const folders = await Promise.all(
    (await readdir(parent)).map(async (name) => ({ name, ...(await stat(join(parent, name))) })),
  );
  for (const { name } of folders.sort((one, other) => other.mtimeMs - one.mtimeMs).slice(MOST_DOCUMENTS))
    await rm(join(parent, name), { recursive: true, force: true });
}
