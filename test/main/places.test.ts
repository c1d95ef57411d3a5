import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { booksOnMedium, listShelf } from '../../main/host/shelf.ts';
import { copyBooks } from '../../main/jobs/kinds/copy.ts';
import { volumesAmongMounts } from '../../main/places/volumes.ts';
import { Store } from '../../main/store/store.ts';
import { scratchFolder, writeFiles } from '../support/folders.ts';
import { startJob } from '../support/jobs.ts';
import { toneBook } from '../support/tone-book.ts';
import { under, zip } from '../support/zip.ts';

afterEach(() => void vi.unstubAllEnvs());

function copier() {
  const documents = scratchFolder();
  vi.stubEnv('BELLIS_DOCUMENTS', documents);
  vi.stubEnv('BELLIS_DATA_DIR', scratchFolder());
  const store = new Store(scratchFolder(), () => {});
  return {
    copies: join(documents, 'Bellis books'),
    store,
    copy: (books: string[]) => startJob((job) => copyBooks({ books }, job, { store })),
  };
}

test('the mounts of Linux give discs and sticks by their labels', () => {
  const mounts = [
    '/dev/sda1 / ext4 rw 0 0',
    'tmpfs /run/media/ann tmpfs rw 0 0',
    '/dev/sr0 /run/media/ann/War\\040and\\040Peace iso9660 ro 0 0',
    '/dev/sdb1 /media/ann/STICK vfat rw 0 0',
    'server:/books /mnt/books nfs rw 0 0',
  ];
  expect(volumesAmongMounts(mounts.join('\n')).map(({ name, isRemovable }) => [name, isRemovable])).toEqual([
    ['War and Peace', true],
    ['STICK', true],
    ['books', false],
  ]);
});

test('a medium gives its books, names a damaged one, and says when it is too large to search', async () => {
  const { files } = await toneBook(['a'], { title: 'Found' });
  const root = writeFiles({ ...under('a/b', files), ...under('$RECYCLE.BIN/x', files), 'bad/book.opf': '' });
  const { books, failures, isPartial } = await booksOnMedium(root, copier().store);
  expect([books.map(({ book }) => book.title), failures.length, isPartial]).toEqual([['Found'], 1, false]);
  writeFiles(Object.fromEntries(Array.from({ length: 2001 }, (_, i) => [`z/${i}/empty`, ''])), root);
  expect(await booksOnMedium(root, copier().store)).toMatchObject({ books: [{}], isPartial: true });
});

test('a copy is whole, is made once, and never replaces another book of its name', async () => {
  const { copies, store, copy } = copier();
  const [first, second] = await Promise.all(
    [['a'], ['a', 'b']].map(async (parts, i) => (await toneBook(parts, { title: 'CON', uid: `${i}` })).files),
  );
  const root = writeFiles({ ...under('one', first), 'two.zip': await zip(second) });
  const paths = [join(root, 'one', 'book.opf'), join(root, 'two.zip', 'book.opf')];
  const expected = [
    join(copies, 'Book CON', 'book.opf'),
    join(copies, 'Book CON (2)', 'two.zip', 'book.opf'),
  ];
  for (let round = 0; round < 2; round++)
    expect(await copy(paths).outcome).toEqual({ copies: expected, failures: [] });
  expect(readdirSync(copies)).toEqual(['Book CON', 'Book CON (2)']);
  for (const [name, content] of Object.entries(first))
    expect(readFileSync(join(copies, 'Book CON', name)).equals(Buffer.from(content)), name).toBe(true);
  expect((await listShelf(store)).map(({ shelf }) => shelf.path).sort()).toEqual(expected.sort());
});

test.each(['stopped', 'pulled out'])('a copy that is %s midway leaves no half book', async (event) => {
  const { copies, store, copy } = copier();
  const { files } = await toneBook(['a']);
  const extra = Object.fromEntries(
    Array.from({ length: 200 }, (_, i) => [`extra${i}`, new Uint8Array(10_000)]),
  );
  const root = writeFiles({ ...files, ...extra });
  const { job, outcome } = copy([join(root, 'book.opf')]);
  await vi.waitUntil(() => job.status.share > 0, { interval: 1, timeout: 60_000 });
  if (event === 'stopped') job.cancel();
  else for (const name of Object.keys(extra)) rmSync(join(root, name), { maxRetries: 5 });
  const isCancelled = event === 'stopped';
  expect(await outcome).toMatchObject({ copies: [], failures: isCancelled ? [] : [{}] });
  expect(job.state).toBe(isCancelled ? 'cancelled' : 'done');
  expect([existsSync(copies) ? readdirSync(copies) : [], await listShelf(store)]).toEqual([[], []]);
});
