import { basename, sep } from 'node:path';
import type { Book } from '../../../player-core/book/book.ts';
import {
  baseNameOf,
  byName,
  FIRST_AUDIO_FILE,
  folderOf,
} from '../../../player-core/formats/recordings/audio-names.ts';
import type { Recording } from '../../../player-core/formats/recordings/recording.ts';
import { byTags } from '../../../player-core/formats/recordings/track-order.ts';

/**
 * ffd758f stored a book's marks under its title, authors, first file and headings, with no fingerprints. All of those
 * come out differently now for many books. This works them out as it did, so it must never change.
 */

const FIRST_DISC_FOLDER = /^(cd|dis[ck]|part)[ _-]*\d+$/i;
/** Enough to tell two books of one name apart. */
const SAMPLED_HEADINGS = 8;

/** What a book of audio files, or a part of it, was known as. */
export interface FormerBook {
  readonly title: string;
  readonly authors: readonly string[];
  readonly headings: readonly string[];
  readonly outline: string;
  /** Where its files lie in the book of today. */
  readonly folder: string;
  readonly isWhole: boolean;
}

/** What the folder at the path, each folder in it and each file were known as. */
export async function formerBooksOf({ files, spine }: Book, path: string): Promise<FormerBook[]> {
  const { readRecording } = await import('../../../player-core/formats/recordings/read-recordings.ts');
  const recordings: Recording[] = [];
  for (const track of spine)
    recordings.push(
      await readRecording(files, track).catch(() => ({ path: track, format: 'Audio', chapters: [] })),
    );
  return formerBooks(recordings, path.endsWith(sep) ? basename(path) : undefined);
}

/** The recordings have their tags as they were read, in whatever code page. */
function formerBooks(all: readonly Recording[], folderName: string | undefined): FormerBook[] {
  const recordings = all
    .filter(({ path }) => FIRST_AUDIO_FILE.test(path))
    .sort((one, other) => byName(one.path, other.path));
  const asFolder = (folder: string, name: string): FormerBook[] => {
    const inside = recordings
      .filter(({ path }) => folder === '' || path.startsWith(`${folder}/`))
      .map((recording) => ({ ...recording, path: recording.path.slice(folder ? folder.length + 1 : 0) }))
      .filter(({ path }) => !path.includes('/') || FIRST_DISC_FOLDER.test(folderOf(path)));
    return inside.length > 1
      ? [formerBook(byTags(inside) ?? inside, folder, name, inside.length === all.length)]
      : [];
  };
  const folders = new Set(recordings.map(({ path }) => folderOf(path)).filter(Boolean));
  return [
    ...(folderName === undefined
      ? []
      : asFolder('', folderName).map((former) => ({ ...former, isWhole: true }))),
    ...[...folders].flatMap((folder) => asFolder(folder, baseNameOf(folder))),
    ...recordings.map((one) =>
      formerBook([{ ...one, path: baseNameOf(one.path) }], folderOf(one.path), undefined, all.length === 1),
    ),
  ];
}

function formerBook(
  recordings: readonly Recording[],
  folder: string,
  folderName: string | undefined,
  isWhole: boolean,
): FormerBook {
  const first = recordings[0] as Recording;
  const nameOf = ({ path }: Recording): string => path.replace(/\.\w+$/, '').replace('/', ', ');
  const shared = (tag: 'album' | 'artist'): string[] => [
    ...new Set(recordings.flatMap((one) => one[tag] ?? [])),
  ];
  const [album, otherAlbum] = shared('album');
  const isSingle = folderName === undefined;
  const titlesDiffer = isSingle || new Set(recordings.map(({ title }) => title)).size > 1;
  const headings = recordings.slice(0, SAMPLED_HEADINGS).flatMap((recording) => {
    const inside = (recording.numberedChapters ?? []).map(({ title }) => title);
    return isSingle && inside.length > 0
      ? inside
      : [(titlesDiffer && recording.title) || nameOf(recording), ...inside];
  });
  return {
    folder,
    isWhole,
    title: isSingle ? (first.title ?? first.album ?? nameOf(first)) : (!otherAlbum && album) || folderName,
    authors: shared('artist'),
    headings: headings.slice(0, SAMPLED_HEADINGS),
    outline: `${recordings.length} ${first.path} ${(isSingle && first.duration) || 0}`,
  };
}
