import { asBookError } from './book-error.ts';
import type { BookCache, BookFiles, ByteSource, ListedFile } from './book-files.ts';
import type { Report } from './finding.ts';
import { foldName } from './reference.ts';

/** Finds a file whose name differs from the book's word for it in letter case, accent form or escaping. */
export class ForgivingFiles implements BookFiles {
  private readonly found = new Map<string, string>();

  constructor(
    private readonly files: BookFiles,
    private readonly report: Report = () => {},
  ) {}

  get cache(): BookCache | undefined {
    return this.files.cache;
  }

  read(path: string): Promise<Uint8Array> {
    return this.forgiving(path, (real) => this.files.read(real));
  }

  open(path: string): Promise<ByteSource> {
    return this.forgiving(path, (real) => this.files.open(real));
  }

  list(folder: string): Promise<readonly ListedFile[]> {
    return this.files.list(folder);
  }

  private async forgiving<Result>(path: string, get: (real: string) => Promise<Result>): Promise<Result> {
    try {
      return await get(this.found.get(path) ?? path);
    } catch (error) {
      const real = asBookError(error).kind === 'missing' ? await this.search(path) : undefined;
      if (real === undefined) throw error;
      this.found.set(path, real);
      this.report({
        severity: 'warning',
        rule: 'file-name',
        file: real,
        message: `The book calls ${real} by the name ${path}.`,
      });
      return get(real);
    }
  }

  private async search(path: string): Promise<string | undefined> {
    const real: string[] = [];
    for (const segment of path.split('/')) {
      const names = await this.files.list(real.join('/')).catch((error: unknown) => asBookError(error) && []);
      const wanted = [segment, segment.replaceAll(' ', '%20')].map(foldName);
      const match =
        names.find(({ name }) => name === segment) ??
        names.find(({ name }) => wanted.includes(foldName(name)));
      if (!match) return undefined;
      real.push(match.name);
    }
    return real.join('/') === path ? undefined : real.join('/');
  }
}
