import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { copyBooks } from '../../main/jobs/kinds/copy.ts';
import { Store } from '../../main/store/store.ts';
import { scratchFolder, writeFiles } from '../support/folders.ts';
import { runJob } from '../support/jobs.ts';
import { toneBook } from '../support/tone-book.ts';

afterEach(() => void vi.unstubAllEnvs());

test.each([
  ['a small file', 1000, 0],
  ['the middle of a large file', 300_000, 150_000],
])(
  'two books whose files have the same sizes, and differ in %s, each get a copy',
  async (_, size, changed) => {
    vi.stubEnv('BELLIS_DOCUMENTS', scratchFolder());
    vi.stubEnv('BELLIS_DATA_DIR', scratchFolder());
    const store = new Store(scratchFolder(), () => {});
    const { files } = await toneBook(['a']);
    const pictures = [Buffer.alloc(size), Buffer.alloc(size).fill(1, changed, changed + 1)];
    const books = pictures.map((picture) => join(writeFiles({ ...files, 'map.png': picture }), 'book.opf'));
    const { copies, failures } = await runJob((job) => copyBooks({ books }, job, { store }));
    const copied = copies.map((copy) => readFileSync(join(dirname(copy), 'map.png')));
    expect(failures).toEqual([]);
    expect(copied.map((picture) => picture[changed])).toEqual([0, 1]);
  },
);
