import { buffered } from '../../audio/buffered-source.ts';
import type { BookFiles } from '../../book/book-files.ts';
import { baseNameOf, discOf, discsAmong, folderOf, withoutExtension } from './audio-names.ts';
import type { Recording } from './recording.ts';

type Tags = Pick<Recording, 'album' | 'track' | 'disc'>;

/** The album without the number of the disc, which rippers often add to it. */
export function albumOf({ album }: Tags): string | undefined {
  return (album && discOf(album)?.stem) || album;
}

/** Undefined unless the tags give every file a place of its own. */
export function byTags(
  recordings: readonly Recording[],
  tagsOf = (tags: Tags): Tags => tags,
): Recording[] | undefined {
  const placeOf = (recording: Recording): number => {
    const { disc = 0, track = Number.NaN } = tagsOf(recording);
    return disc * 65536 + track;
  };
  const places = new Set(recordings.map(placeOf));
  const isOneAlbum = new Set(recordings.map((recording) => tagsOf(recording).album)).size === 1;
  if (!isOneAlbum || places.has(Number.NaN) || places.size < recordings.length) return undefined;
  return recordings.toSorted((one, other) => placeOf(one) - placeOf(other));
}

/**
 * The recordings come by disc folder and name. What is listed goes first, in that order. The rest go by disc and track
 * where the tags allow: all together, or else folder by folder.
 */
export function inPlayOrder(recordings: readonly Recording[], listed: readonly string[]): Recording[] {
  const unlisted = new Map(recordings.map((recording) => [recording.path, recording]));
  const first = listed.flatMap((path) => unlisted.get(path) ?? []);
  for (const path of listed) unlisted.delete(path);
  const rest = [...unlisted.values()];
  const withDisc = (tags: Tags): Tags => ({
    ...tags,
    album: albumOf(tags),
    disc: discOf(tags.album ?? '')?.number ?? tags.disc,
  });
  const sorted = (some: readonly Recording[]): Recording[] | undefined =>
    byTags(some) ?? byTags(some, withDisc);
  const folders = [...new Set(rest.map(({ path }) => folderOf(path)))];
  const byFolder = (): Recording[] =>
    folders.flatMap((folder) => {
      const own = rest.filter(({ path }) => folderOf(path) === folder);
      return sorted(own) ?? byPartNumber(own);
    });
  return [...first, ...(sorted(rest) ?? byFolder())];
}

/** "Part Two" comes after "Part One", and before "Part Three". */
function byPartNumber(recordings: readonly Recording[]): readonly Recording[] {
  const names = recordings.map(({ path }) => withoutExtension(baseNameOf(path)));
  const parts = discsAmong(names);
  if (parts.length < names.length || new Set(names).size < names.length) return recordings;
  return parts.flatMap((name) => recordings[names.indexOf(name)] ?? []);
}

/** Whether several audio book files are one book: by their album tags, or where they have none, by their names. */
export async function arePartsOfOneBook(files: BookFiles, paths: readonly string[]): Promise<boolean> {
  if (paths.some((path) => path.includes('/'))) return true;
  const { readMp4Recording } = await import('../mp4/read-mp4.ts');
  const parts: Tags[] = [];
  for (const path of paths) {
    parts.push(
      await files
        .open(path)
        .then((source) => readMp4Recording(buffered(source), path))
        .catch(() => ({})),
    );
    if (new Set(parts.flatMap((tags) => albumOf(tags) ?? [])).size > 1) return false;
  }
  const names = paths.map(withoutExtension);
  if (discsAmong(names).length === names.length) return true;
  // The books of a series may share an album too, but then their names differ in more than a number.
  const isOneName = new Set(names.map((name) => name.replace(/\d+/g, ''))).size === 1;
  const areNumbered =
    parts.every(({ track, disc }) => track ?? disc) &&
    new Set(parts.map(({ track, disc }) => `${disc} ${track}`)).size === parts.length;
  return parts.every(({ album }) => album) && (isOneName || areNumbered);
}
