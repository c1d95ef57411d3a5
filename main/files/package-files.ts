import { dirname, join, posix } from 'node:path';
import { asBookError, BookError } from '../../player-core/book/book-error.ts';
import type { BookFiles, ByteSource, ListedFile } from '../../player-core/book/book-files.ts';
import { DEEPEST_PACKAGE, readContainer } from '../../player-core/formats/epub/container.ts';
import { folderAt } from './folder-at.ts';

/** The files of an EPUB as its package file sees them. A path may lead up to the root of the container, and no further. */
class PackageFiles implements BookFiles {
  constructor(
    private readonly container: BookFiles,
    private readonly folder: string,
  ) {}

  read(path: string): Promise<Uint8Array> {
    return this.ask(path, (real) => this.container.read(real));
  }

  open(path: string): Promise<ByteSource> {
    return this.ask(path, (real) => this.container.open(real));
  }

  list(folder: string): Promise<readonly ListedFile[]> {
    return this.ask(folder, (real) => this.container.list(real));
  }

  /** A fault names the file as the book does. */
  private async ask<Result>(path: string, get: (real: string) => Promise<Result>): Promise<Result> {
    const real = posix.isAbsolute(path) ? path.slice(1) : posix.join(this.folder, path).replace(/^\.$/, '');
    return get(real).catch((error: unknown) => {
      const { kind, coded } = asBookError(error);
      throw new BookError(kind, path, { ...coded, values: { ...coded.values, file: path } });
    });
  }
}

/** Undefined unless a container above the package file names it. */
export async function packageFilesOf(
  packageFile: string,
): Promise<{ root: string; files: BookFiles } | undefined> {
  let root = dirname(packageFile);
  for (let depth = 1; depth <= DEEPEST_PACKAGE; depth++) {
    root = dirname(root);
    const container = await folderAt(root).catch(() => undefined);
    const named = container && (await readContainer(container).catch(() => undefined));
    if (container && named && join(root, named) === packageFile)
      return { root, files: new PackageFiles(container, posix.dirname(named)) };
  }
  return undefined;
}
