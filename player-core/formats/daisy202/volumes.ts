import { ignoreBookError } from '../../book/book-error.ts';
import { otherUnitPath } from '../../book/media-unit.ts';
import { BookReading } from '../book-reading.ts';
import { type Ncc, type NccEntry, readNcc } from './ncc.ts';

/**
 * The entries of a set of several volumes. Each volume lists them all, but may link those of the others to
 * a spoken request for the disc. Where another volume is at hand, its own links are used instead.
 */
export async function entriesOfAllVolumes(
  { entries, volume }: Ncc,
  { files }: BookReading,
  mainFile: string,
): Promise<readonly NccEntry[]> {
  if (!volume) return entries;
  let merged = entries;
  for (const number of new Set(entries.flatMap((entry) => entry.volume ?? []))) {
    if (number === volume.number) continue;
    const read = (path: string): Promise<Uint8Array> => files.read(otherUnitPath(number, path));
    const other = await new BookReading({ read, open: (path) => files.open(path), list: async () => [] })
      .load(mainFile, { isText: true })
      .then(readNcc, ignoreBookError);
    const byId = new Map(other?.entries.map((entry) => [entry.id, entry]));
    merged = merged.map((entry, index) => {
      const own = (entry.id ? byId.get(entry.id) : undefined) ?? other?.entries[index];
      return entry.volume === number && own ? { ...entry, ref: own.ref } : entry;
    });
  }
  return merged;
}
