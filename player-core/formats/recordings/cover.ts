import { buffered } from '../../audio/buffered-source.ts';
import { isMp4 } from '../../audio/mp4/boxes.ts';
import { readMovie } from '../../audio/mp4/movie.ts';
import { movieTags } from '../../audio/mp4/movie-tags.ts';
import type { ByteSource } from '../../book/book-files.ts';
import { foldName } from '../../book/reference.ts';
import { baseNameOf, withoutExtension } from './audio-names.ts';

const PICTURE_FILE = /\.(jpe?g|png|webp|gif)$/i;

/** The picture inside an audio file. A book whose cover is such a picture gives that file's path for it. */
export async function coverInside(file: ByteSource, path: string): Promise<Uint8Array | undefined> {
  const source = buffered(file);
  if (isMp4(await source.read(0, 8))) return movieTags(await readMovie(source, path)).get('covr');
  return (await import('./tags.ts')).readTaggedCover(source, path);
}

/** The picture that is named like the book, or like a cover. Only a book that has the folder to itself takes any other. */
export function coverAmong(paths: readonly string[], name: string, ownsFolder: boolean): string | undefined {
  const pictures = paths.filter((path) => PICTURE_FILE.test(path));
  const named = (isWanted: (stem: string) => boolean): string | undefined =>
    pictures.find((path) => isWanted(foldName(withoutExtension(baseNameOf(path)))));
  const namesake = named((stem) => stem === foldName(name));
  if (!ownsFolder) return namesake;
  return (
    named((stem) => /^(cover|folder|front)$/.test(stem)) ??
    namesake ??
    named((stem) => /cover|front|albumart/.test(stem) && !stem.includes('back')) ??
    (pictures.length === 1 ? pictures[0] : undefined)
  );
}
