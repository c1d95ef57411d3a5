import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readdirSync, readFileSync, watch, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Store } from '../../main/store/store.ts';
import { wordMessage } from '../../player-core/book/coded-message.ts';
import { readWav } from '../support/audio-files.ts';
import { serve } from '../support/command-line.ts';
import { ROOT, scratchFolder, writeFiles } from '../support/folders.ts';
import { markedBook, marksOf } from '../support/marks.ts';
import { madeUpIdentity, readerOf } from '../support/reader.ts';

const BOOK = madeUpIdentity();
const put = (id: string) =>
  ({ kind: 'put-mark', mark: { id, start: { ref: 'a.smil#a', timeOffset: 0 } } }) as const;

async function storeWithOneMark() {
  const folder = scratchFolder();
  const warnings: string[] = [];
  const store = new Store(folder, (warning) => warnings.push(wordMessage(warning)));
  await store.change(BOOK, [put('kept')]);
  const file = join(folder, 'books', readdirSync(join(folder, 'books')).sort()[0]);
  return { store, warnings, file, ids: async () => (await store.record(BOOK)).marks.map(({ id }) => id) };
}

test.each(['', '{"version": 1, "bo', '{"version": 1, "marks": 3}', '{"version": 2, "marks": 3}'])(
  'a file damaged to %j is set aside, and the last good one used',
  async (damage) => {
    const { file, warnings, ids } = await storeWithOneMark();
    writeFileSync(file, damage);
    expect([await ids(), await ids()]).toEqual([['kept'], ['kept']]);
    expect(warnings).toHaveLength(1);
    expect(readFileSync(/set aside as (.*)\. Its last good copy/.exec(warnings[0])[1], 'utf8')).toBe(damage);
  },
);

test('a file from a newer version is never overwritten', async () => {
  const { store, file } = await storeWithOneMark();
  writeFileSync(file, '{"version": 3, "shape": "unknown"}');
  await expect(store.change(BOOK, [put('new')])).rejects.toThrow('is from a newer version of Bellis');
  expect(readFileSync(file, 'utf8')).toBe('{"version": 3, "shape": "unknown"}');
});

test('fields that this version does not know are kept', async () => {
  const { store, file } = await storeWithOneMark();
  writeFileSync(
    file,
    readFileSync(file, 'utf8').replace('"start"', '"colour": "red", "start"').replace('{', '{"later": 1,'),
  );
  await store.change(BOOK, [put('new')]);
  expect(JSON.parse(readFileSync(file, 'utf8'))).toMatchObject({
    later: 1,
    marks: [{ colour: 'red' }, { id: 'new' }],
  });
});

test.each([
  ['a label', { label: 'Theirs' }, ['added']],
  ['another note', { note: 'Theirs' }, ['added']],
  ['a recording', { audio: { src: 'theirs.wav', begin: 0, end: null } }, ['added']],
  ['nothing but another place', { start: { ref: 'a.smil#b' } }, []],
  ['nothing, and taken its note away', { note: undefined }, []],
])('taking back a new mark, after another program has given it %s', async (_, change, left) => {
  const store = new Store(scratchFolder(), () => {});
  const was = { ...put('added').mark, note: 'Mine' };
  await store.change(BOOK, [{ kind: 'put-mark', mark: { ...was, ...change } }]);
  await store.change(BOOK, [{ kind: 'remove-mark', id: 'added', was }]);
  expect((await store.record(BOOK)).marks.map(({ id }) => id)).toEqual(left);
});

/** Kills a program once the store's files have changed so many times, and so in the middle of somebody's write. */
function killAfter(changes: number, server: ChildProcess, folder: string) {
  let seen = 0;
  for (const name of ['books', 'locks']) {
    const watcher = watch(join(folder, name), () => {
      seen += 1;
      if (seen === changes) server.kill('SIGKILL');
    });
    server.once('exit', () => watcher.close());
  }
}

test('two programs that write at once, and are killed 200 times, lose no confirmed mark', async () => {
  const folder = scratchFolder();
  const confirmed: string[] = [];
  async function writeUntilKilled(name: string, changes: number) {
    const { url, server } = await serve(undefined, { BELLIS_DATA_DIR: folder });
    const exited = once(server, 'exit');
    for (let count = 0; ; count++) {
      const body = JSON.stringify({ book: BOOK, changes: [put(`${name}-${count}`)] });
      const response = await fetch(`${url}api/store/record`, { method: 'POST', body }).catch(() => undefined);
      if (!response) return exited;
      expect(response.status).toBe(200);
      confirmed.push(`${name}-${count}`);
      if (count === 0) killAfter(changes, server, folder);
    }
  }
  const lanes = [1, 2].map(async (seed) => {
    const moments = fc.sample(fc.noBias(fc.integer({ min: 1, max: 40 })), { seed, numRuns: 100 });
    for (const [round, changes] of moments.entries()) await writeUntilKilled(`${seed}-${round}`, changes);
  });
  await Promise.all(lanes);

  const warnings: string[] = [];
  const stored = new Set(
    (await new Store(folder, (warning) => warnings.push(wordMessage(warning))).record(BOOK)).marks.map(
      ({ id }) => id,
    ),
  );
  expect([confirmed.filter((id) => !stored.has(id)), warnings]).toEqual([[], []]);
  expect(readdirSync(join(folder, 'books')).filter((name) => name.includes('damaged'))).toEqual([]);
}, 600_000);

test('a store of format version 1 opens whole', async () => {
  const env = { BELLIS_DATA_DIR: scratchFolder() };
  cpSync(join(ROOT, 'test', 'stored', 'version-1'), env.BELLIS_DATA_DIR, { recursive: true });
  const book = writeFiles((await markedBook()).files);
  const marks = marksOf(book, env);
  expect(marks.list()).toMatchObject({
    lastMark: { ref: 's2.smil#c', timeOffset: 1.25 },
    marks: [
      { kind: 'highlight', start: { charOffset: 4 }, text: 'daisy', note: 'Two\nlines', resolves: true },
      { kind: 'bookmark', start: { ref: 's1.smil#b', timeOffset: 0.5 }, label: 'Spoken', hasAudio: true },
      { kind: 'bookmark', start: { ref: 'gone.smil#x' }, resolves: false },
    ],
  });
  const out = scratchFolder();
  marks.run('--export', out);
  const note = readWav(
    readFileSync(
      join(
        out,
        readdirSync(out).find((name) => name.endsWith('.wav')),
      ),
    ),
  );
  expect(note.left.length / note.rate).toBe(0.1);

  const store = new Store(env.BELLIS_DATA_DIR, expect.unreachable);
  expect(await store.preferences()).toEqual({ volume: 0.8, escapeDepth: 'all' });
  expect((await readerOf(env.BELLIS_DATA_DIR).open(book)).record).toMatchObject({
    speed: 1.5,
    progress: 0.9375,
    switches: { pagenum: false },
    places: [{ path: join(book, 'book.opf'), openedAt: '2026-12-20T08:00:00.000Z', isShelved: true }],
  });
});
