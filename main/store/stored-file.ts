import { readdir, readFile, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import * as v from 'valibot';
import { CodedError, type CodedMessage, coded } from '../../player-core/book/coded-message.ts';
import { writeDurably } from '../files/durable-write.ts';
import { causeOf, isNotFound } from '../files/system-error.ts';

/** The format version of the preferences and of a library's record. */
export const STORE_VERSION = 1;

/** The folders that this process has cleared of leftovers. Listing one at every write would make a large store slow. */
const swept = new Set<string>();

type Content<Value> = { readonly value: Value } | 'absent' | 'damaged';

/** The temporary files of writes in a folder. With the store's lock held, each is left from a process that was killed. */
export async function leftoversIn(folder: string): Promise<string[]> {
  const names = await readdir(folder);
  return names
    .filter((name) => /(\.json(\.spare)?|^catalogue)\.tmp-/.test(name))
    .map((name) => join(folder, name));
}

/** One JSON file of the store, with a spare copy. Call its methods only with the store's lock held. */
export class StoredFile<Value> {
  private readonly spare: string;

  constructor(
    private readonly path: string,
    private readonly schema: v.GenericSchema<unknown, Value>,
    private readonly warn: (message: CodedMessage) => void,
    private readonly newestVersion = STORE_VERSION,
  ) {
    this.spare = `${path}.spare`;
  }

  /** The value, if the file itself is sound. It changes nothing, so it needs no lock. */
  async peek(): Promise<Content<Value>> {
    const content = await this.parse(this.path);
    return content === 'absent' && (await this.parse(this.spare)) !== 'absent' ? 'damaged' : content;
  }

  /** For a disk that cannot be written, where nothing can be mended. */
  async readSpare(): Promise<Value | undefined> {
    const spare = await this.parse(this.spare);
    this.warn(coded('{file} is damaged, and cannot be mended on this disk.', { file: this.path }));
    return typeof spare === 'object' ? spare.value : undefined;
  }

  /** A damaged file is set aside, and its spare takes its place. */
  async read(): Promise<Value | undefined> {
    const content = await this.parse(this.path);
    if (typeof content === 'object') return content.value;
    const spare = await this.parse(this.spare);
    const aside = `${this.path}.damaged-${Date.now()}`;
    if (content === 'damaged') await rename(this.path, aside);
    if (spare === 'damaged') await rename(this.spare, `${aside}.spare`);
    if (typeof spare === 'object') await this.write(spare.value);
    if (content === 'damaged') {
      const outcome =
        typeof spare === 'object'
          ? coded('Its last good copy is in use.')
          : coded('There was no good copy of it.');
      this.warn(
        coded('A file of saved data was damaged, and has been set aside as {file}. {outcome}', {
          file: aside,
          outcome,
        }),
      );
    }
    return typeof spare === 'object' ? spare.value : undefined;
  }

  async write(value: Value): Promise<void> {
    const text = `${JSON.stringify(v.parse(this.schema, value), undefined, 1)}\n`;
    await writeDurably(this.path, text);
    await writeDurably(this.spare, text);
    await this.removeLeftovers();
  }

  /** A process that is killed while it writes leaves its temporary file behind. */
  private async removeLeftovers(): Promise<void> {
    const folder = dirname(this.path);
    if (swept.has(folder)) return;
    swept.add(folder);
    await Promise.all((await leftoversIn(folder)).map((path) => rm(path, { force: true })));
  }

  private async parse(path: string): Promise<Content<Value>> {
    let json: unknown;
    try {
      json = JSON.parse(await readFile(path, 'utf8'));
    } catch (error) {
      if (error instanceof SyntaxError) return 'damaged';
      if (isNotFound(error)) return 'absent';
      throw new CodedError(coded('{file} cannot be read: {cause}.', { file: path, cause: causeOf(error) }));
    }
    if (v.is(v.object({ version: v.pipe(v.number(), v.gtValue(this.newestVersion)) }), json)) {
      throw new CodedError(
        coded('{file} is from a newer version of Bellis, and is left as it is.', { file: path }),
      );
    }
    const result = v.safeParse(this.schema, json);
    return result.success ? { value: result.output } : 'damaged';
  }
}
