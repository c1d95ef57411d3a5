import type { BookFiles } from '../../book/book-files.ts';

export const AUDIO_FILE = /^[^.].*\.(mp[1-4a]|m4[abv]|3gp|wav|aif[fc]?)$/i;
/** Such a file is a whole book, and never a track of one. */
export const AUDIO_BOOK_FILE = /\.m4b$/i;
export const DISC_FOLDER = /^(cd|dis[ck]|part)[ _-]*\d+$/i;

/** A folder of recordings has no main file, and stands in for it under this name. */
export function folderAsMainFile(name: string): string {
  return `../${name}/`;
}

/** The audio files of a folder and of its discs, such as `CD 2`, with numbers in their order of size. */
export async function tracksIn(files: BookFiles, folder = ''): Promise<string[]> {
  const tracks: string[] = [];
  for (const { name, isFolder } of await files.list(folder)) {
    if (!isFolder && AUDIO_FILE.test(name)) tracks.push(name);
    if (!isFolder || !DISC_FOLDER.test(name)) continue;
    const inside = await files.list(folder ? `${folder}/${name}` : name);
    tracks.push(
      ...inside.flatMap((file) =>
        !file.isFolder && AUDIO_FILE.test(file.name) ? `${name}/${file.name}` : [],
      ),
    );
  }
  return tracks.sort(new Intl.Collator('en', { numeric: true }).compare);
}
