import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { BookCopier } from '../../main/host/book-copier.ts';
import { Store } from '../../main/store/store.ts';
import { scratchFolder, writeFiles } from '../support/folders.ts';
import { toneBook } from '../support/tone-book.ts';

afterEach(() => void vi.unstubAllEnvs());

test.each([
  ['a small file', 1000, 0],
  ['the middle of a large file', 300_000, 150_000],
])(
  'two books whose files have the same sizes, and differ in %s, each get a copy',
  async (_, size, changed) => {
    vi.stubEnv('BELLIS_DOCUMENTS', scratchFolder());
    const copier = new BookCopier(new Store(scratchFolder(), () => {}));
    const { files } = await toneBook(['a']);
    const pictures = [Buffer.alloc(size), Buffer.alloc(size).fill(1, changed, changed + 1)];
    const books = pictures.map((picture) => join(writeFiles({ ...files, 'map.png': picture }), 'book.opf'));
    const { copies, failures } = await copier.copy(books);
    const copied = copies.map((copy) => readFileSync(join(dirname(copy), 'map.png')));
    expect(failures).toEqual([]);
    expect(copied.map((picture) => picture[changed])).toEqual([0, 1]);
  },
);
