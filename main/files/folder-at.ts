import { stat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { ascii } from '../../player-core/audio/bytes.ts';
import { ignoreBookError } from '../../player-core/book/book-error.ts';
import type { BookFiles, ByteSource } from '../../player-core/book/book-files.ts';
import { OTHER_DOCUMENT_FILE, WORD_FILE } from '../../player-core/formats/documents/document-names.ts';
import { FolderFiles } from './folder-files.ts';
import { isNotFound } from './system-error.ts';
import type { ZipFiles } from './zip-files.ts';

export const ARCHIVE = /\.(zip|epub|lpf|audiobook|lcpa)$/i;

let lastArchive: { readonly key: string; readonly files: ZipFiles } | undefined;

/**
 * The folder at an absolute path, or undefined if that is a plain file. A zip archive counts as a folder,
 * and a path may go on into it, as in `books.zip/second/ncc.html`.
 */
export async function folderAt(given: string): Promise<BookFiles | undefined> {
  // An archive is a file to the system, which refuses its path with a separator at the end.
  const path = resolve(given);
  for (let outer = path; ; outer = dirname(outer)) {
    const stats = await stat(outer).catch((error: unknown) => {
      if (!isNotFound(error) || dirname(outer) === outer) throw error;
    });
    if (!stats) continue;
    const archive = stats.isFile() ? await archiveAt(outer, `${stats.mtimeMs} ${stats.size}`) : undefined;
    if (archive) return folderIn(archive, relative(outer, path).split(sep).join('/'));
    // Asking again for the whole path gives the error that the reader should see.
    return (await stat(path)).isDirectory() ? new FolderFiles(path) : undefined;
  }
}

/** Whether anything lies at the path of a book, which may lead into an archive. A book on the web is taken to be there. */
export async function isThere(path: string): Promise<boolean> {
  if (!isAbsolute(path)) return true;
  for (let outer = resolve(path); ; outer = dirname(outer)) {
    const stats = await stat(outer).catch(() => undefined);
    if (stats) return outer === resolve(path) || stats.isFile();
    if (outer === dirname(outer)) return false;
  }
}

/** A Word document is an archive too, which may lie in another. */
async function folderIn(archive: ZipFiles, path: string): Promise<BookFiles | undefined> {
  const folder = archive.inside(path);
  if (folder || !WORD_FILE.test(basename(path))) return folder;
  const source = await archive.open(path).catch(ignoreBookError);
  return source && (await startsAsZip(source)) ? readArchive(source, basename(path)) : undefined;
}

async function startsAsZip(source: ByteSource): Promise<boolean> {
  return ascii(await source.read(0, 2), 0, 2) === 'PK';
}

async function readArchive(source: ByteSource, name: string): Promise<ZipFiles> {
  const [{ ZipFiles }, { readZipDirectory }] = await Promise.all([
    import('./zip-files.ts'),
    import('./zip-directory.ts'),
  ]);
  return new ZipFiles(source, await readZipDirectory(source, name));
}

async function archiveAt(path: string, version: string): Promise<ZipFiles | undefined> {
  const key = `${path} ${version}`;
  if (lastArchive?.key === key) return lastArchive.files;
  const source = await new FolderFiles(dirname(path), { followsLinks: true }).open(basename(path));
  if (OTHER_DOCUMENT_FILE.test(basename(path))) return undefined;
  if (!ARCHIVE.test(path) && !(await startsAsZip(source))) return undefined;
  const files = await readArchive(source, basename(path));
  lastArchive = { key, files };
  return files;
}
