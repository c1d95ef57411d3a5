import { randomUUID } from 'node:crypto';
import { appendFile, open } from 'node:fs/promises';
import { hashOfText } from '../../player-core/identity/hash.ts';
import { SerialQueue } from '../../player-core/serial-queue.ts';
import type { BookName, BookPlace } from '../../player-core/store/book-record.ts';
import { writeDurably } from '../files/durable-write.ts';

/** What the bookshelf shows of a record, and what the record is found by. */
export interface CatalogueEntry {
  readonly id: string;
  readonly book: BookName;
  readonly places: readonly BookPlace[];
  readonly progress?: number | undefined;
  readonly keys: readonly string[];
}

const FORMAT = 'bellis-catalogue-1';
const HEADER_BYTES = `${FORMAT} ${randomUUID()}\n`.length;
/** The file is written afresh once it has this many more lines than twice its entries. */
const SPARE_LINES = 200;
/** So that a key which many books share, such as a jingle or the drive of a disc, costs no more than a few reads. */
const MOST_FOUND = 32;

/**
 * The index of the records. Its file is a header and then a line for each change, so that a change costs the same in a store of any
 * size, and a process learns of another's by reading on. It holds nothing that the records do not, and is made again if it is lost.
 */
export class Catalogue {
  private readonly entries = new Map<string, CatalogueEntry>();
  private readonly idsByKey = new Map<string, Set<string>>();
  /** The entries that the file does not have yet. */
  private readonly unwritten = new Set<string>();
  private readonly turns = new SerialQueue();
  /** It names one writing of the file, and is empty where the file is missing or of no use. */
  private header = '';
  private bytesRead = 0;
  private lines = 0;

  constructor(private readonly path: string) {}

  get all(): CatalogueEntry[] {
    return [...this.entries.values()];
  }

  get(id: string): CatalogueEntry | undefined {
    return this.entries.get(id);
  }

  /** Those under the rarest keys come first, and of those under one key the newest. */
  lookUp(keys: readonly string[]): CatalogueEntry[] {
    const sets = keys
      .flatMap((key) => this.idsByKey.get(key) ?? [])
      .sort((one, other) => one.size - other.size);
    const found = new Set<string>();
    for (const ids of sets) {
      const room = ids.size === 1 ? 1 : MOST_FOUND - found.size;
      for (const id of room > 0 ? [...ids].slice(-room).reverse() : []) found.add(id);
    }
    return [...found].flatMap((id) => this.entries.get(id) ?? []);
  }

  /** Takes in an entry, which the next `write` adds to the file if it is news. */
  note(entry: CatalogueEntry): void {
    if (JSON.stringify(entry) === JSON.stringify(this.entries.get(entry.id))) return;
    this.index(entry);
    this.unwritten.add(entry.id);
  }

  /** Takes in what other processes have written. */
  catchUp(): Promise<void> {
    return this.turns.run(() => this.readOn().catch(() => this.startOver('')));
  }

  /** Call it only with the store's lock held, after `catchUp`. */
  write(): Promise<void> {
    return this.turns.run(async () => {
      const ids = [...this.unwritten];
      if (ids.length === 0) return;
      if (this.header === '' || this.lines > 2 * this.entries.size + SPARE_LINES)
        await writeDurably(this.path, `${FORMAT} ${randomUUID()}\n${this.all.map(lineOf).join('')}`);
      // The first line end closes whatever a killed process has left half written.
      else
        await appendFile(
          this.path,
          `\n${ids
            .flatMap((id) => this.get(id) ?? [])
            .map(lineOf)
            .join('')}`,
        );
      for (const id of ids) this.unwritten.delete(id);
    });
  }

  private async readOn(): Promise<void> {
    const file = await open(this.path);
    try {
      const read = async (offset: number, length: number): Promise<Buffer> => {
        const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(length), 0, length, offset);
        return buffer.subarray(0, bytesRead);
      };
      const [{ size }, start] = await Promise.all([file.stat(), read(0, HEADER_BYTES)]);
      const header = start.toString().startsWith(`${FORMAT} `) ? start.toString() : '';
      if (header !== this.header || size < this.bytesRead) this.startOver(header);
      if (header === '' || size <= this.bytesRead) return;
      const added = await read(this.bytesRead, size - this.bytesRead);
      const whole = added.subarray(0, added.lastIndexOf('\n') + 1);
      this.bytesRead += whole.length;
      for (const line of whole.toString().split('\n')) this.takeIn(line);
    } finally {
      await file.close();
    }
  }

  private startOver(header: string): void {
    this.header = header;
    this.bytesRead = HEADER_BYTES;
    this.lines = 0;
  }

  private takeIn(line: string): void {
    const json = line.slice(line.indexOf(' ') + 1);
    if (!line.startsWith(`${hashOfText(json)} `)) return;
    const entry: CatalogueEntry = JSON.parse(json);
    this.lines += 1;
    this.index(entry);
    this.unwritten.delete(entry.id);
  }

  private index(entry: CatalogueEntry): void {
    const { id, keys } = entry;
    for (const key of this.entries.get(id)?.keys ?? []) {
      const ids = this.idsByKey.get(key);
      if (ids?.delete(id) && ids.size === 0) this.idsByKey.delete(key);
    }
    this.entries.set(id, entry);
    for (const key of keys) this.idsByKey.set(key, (this.idsByKey.get(key) ?? new Set<string>()).add(id));
  }
}

function lineOf(entry: CatalogueEntry): string {
  const json = JSON.stringify(entry);
  return `${hashOfText(json)} ${json}\n`;
}
