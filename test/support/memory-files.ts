import { BookError } from '../../player-core/book/book-error.ts';
import type { BookFiles } from '../../player-core/book/book-files.ts';
import type { FileSet } from './folders.ts';

/** BookFiles over an object, with a record of what was asked for. */
export class MemoryFiles implements BookFiles {
  readonly touched = new Set<string>();
  largestRange = 0;
  private readonly files: FileSet;

  constructor(files: FileSet) {
    this.files = files;
  }

  async read(path: string) {
    this.touched.add(path);
    const content = this.files[path];
    if (content === undefined) throw BookError.missing(path);
    return typeof content === 'string' ? new TextEncoder().encode(content) : content;
  }

  async list(folder: string) {
    const prefix = folder && `${folder}/`;
    const inside = Object.keys(this.files).flatMap((path) =>
      path.startsWith(prefix) ? [path.slice(prefix.length).split('/')] : [],
    );
    return [
      ...new Map(inside.map(([name, ...rest]) => [name, { name, isFolder: rest.length > 0 }])).values(),
    ];
  }

  async open(path: string) {
    const bytes = await this.read(path);
    return {
      size: bytes.length,
      read: async (offset: number, length: number) => {
        this.largestRange = Math.max(this.largestRange, length);
        return (await this.read(path)).subarray(offset, offset + length);
      },
    };
  }
}
