import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { booksAt } from '../../main/files/find-books.ts';
import { createHost } from '../../main/host/host.ts';
import { createRoutes } from '../../main/host/routes.ts';
import { emptyRecord } from '../../player-core/store/record-change.ts';
import { sine, wav } from '../support/audio-files.ts';
import { scratchFolder, writeFiles } from '../support/folders.ts';
import { markedBook } from '../support/marks.ts';
import { madeUpIdentity } from '../support/reader.ts';
import { under } from '../support/zip.ts';

const BOOK = madeUpIdentity();
const SOUND = wav([sine(500, 0.1, 8000)], 8000);
const { files } = await markedBook();

function startHost(data = scratchFolder()) {
  vi.stubEnv('BELLIS_DATA_DIR', data);
  const host = createHost(undefined);
  vi.unstubAllEnvs();
  return async (path: string, body?: unknown) => {
    const raw = typeof body === 'string' || body instanceof Uint8Array ? body : JSON.stringify(body);
    const response = await host(
      new Request(`http://bellis/api/${path}`, raw ? { method: 'POST', body: raw } : {}),
    );
    return { status: response.status, answer: await response.json().catch(() => undefined) };
  };
}

const TAKES_A_FILE = /recording|dropped|decoded/;
const WITH_A_BODY = Object.keys(createRoutes(undefined)).flatMap((name) =>
  name.startsWith('POST ') && !TAKES_A_FILE.test(name) ? name.slice(5) : [],
);

test.each(WITH_A_BODY)('%s refuses a body that it does not understand, and says why', async (path) => {
  const ask = startHost();
  // Any object is a set of preferences.
  const objects = path === 'store/preferences' ? [] : ['{}', '{"path":1,"book":1,"id":1,"mathml":1}'];
  for (const body of ['not JSON', '[]', 'null', ...objects]) {
    expect(await ask(path, body), body).toMatchObject({
      status: 400,
      answer: { kind: 'bad-request', message: expect.stringMatching(/does not understand: \w/) },
    });
  }
});

test.each([
  'label',
  'store/marks/audio?note=x',
  'store/shelf/cover',
  'books/any?path=a&scan={"stride":0}',
  'folder?path=%00',
])('%s refuses a bad query', async (path) => {
  expect((await startHost()(path)).status).toBe(400);
});

test.each([
  { kind: 'unknown' },
  { kind: 'speed', speed: null },
  { kind: 'last-mark', point: { ref: 'a', timeOffset: -1 } },
  { kind: 'put-mark', mark: { id: 'm' } },
])('the change %j is refused, and the record is unharmed', async (change) => {
  const ask = startHost();
  expect((await ask('store/record', { book: BOOK, changes: [change] })).status).toBe(400);
  const { answer } = await ask('store/record', { book: BOOK, changes: [{ kind: 'speed', speed: 2 }] });
  expect(answer).toMatchObject({ value: { speed: 2, marks: [] }, warnings: [] });
});

test('a recording that could not be saved is saved with its mark, once the store is mended', async () => {
  const data = writeFiles({ locks: '' });
  const ask = startHost(data);
  const { value: audio } = (await ask('store/marks/recording', SOUND)).answer;
  const body = { book: BOOK, changes: [{ kind: 'put-mark', mark: { id: 'm', start: { ref: 'a' }, audio } }] };
  expect((await ask('store/record', body)).status).toBe(422);
  rmSync(join(data, 'locks'));
  expect((await ask('store/record', body)).status).toBe(200);
  expect(readFileSync(join(data, 'notes', audio.src))).toEqual(SOUND);
});

describe('the page can have a file written', () => {
  const book = { book: 'b', title: '<script>', findings: [], loudness: [] };
  const record = emptyRecord(BOOK);

  test('as a report, over an earlier report once the reader has agreed', async () => {
    const [ask, path] = [startHost(), join(scratchFolder(), 'report.html')];
    expect((await ask('report', { path, book, replaces: false })).answer).toEqual({ path });
    expect((await ask('report', { path, book, replaces: false })).answer).toEqual({ taken: path });
    expect((await ask('report', { path, book: { ...book, title: 'Later' }, replaces: true })).answer).toEqual(
      { path },
    );
    expect(readFileSync(path, 'utf8')).toContain('Later');
  });

  test('never with bytes of its own choosing', async () => {
    const [ask, path] = [startHost(), join(scratchFolder(), 'report.html')];
    expect((await ask('report', { path, report: '<script>', replaces: true })).status).toBe(400);
    await ask('report', { path, book, replaces: true });
    expect(readFileSync(path, 'utf8')).not.toContain('<script>');
  });

  test('never under a name of another kind, nor over a page of the reader’s own', async () => {
    const [ask, folder] = [startHost(), writeFiles({ '.profile': 'mine', 'own.html': 'mine' })];
    for (const name of ['.profile', 'own.html', 'new.sh']) {
      const path = join(folder, name);
      const asked = [
        await ask('report', { path, book, replaces: true }),
        await ask('store/marks/export', { path, book: writeFiles(files), record, replaces: true }),
      ];
      for (const { answer } of asked)
        expect(answer.message).toMatch(/cannot be written: (its name|a file of that name)/);
    }
    expect(readdirSync(folder).map((name) => readFileSync(join(folder, name), 'utf8'))).toEqual([
      'mine',
      'mine',
    ]);
  });

  test('never through a link', async () => {
    const [ask, folder] = [startHost(), writeFiles({ 'inner/secret': 'mine' })];
    // A junction needs no privilege on Windows. Elsewhere it is a plain link.
    symlinkSync(join(folder, 'inner'), join(folder, 'link.html'), 'junction');
    const { answer } = await ask('report', { path: join(folder, 'link.html'), book, replaces: true });
    expect([answer.message, existsSync(join(folder, 'inner', 'secret'))]).toEqual([
      expect.stringContaining('it is not a file'),
      true,
    ]);
  });
});

test('a book that is closed is let go, and one that is still open is served however many came after it', async () => {
  const ask = startHost();
  const opened = [];
  for (let count = 0; count < 5; count++)
    opened.push((await ask('books', { path: writeFiles(files) })).answer);
  const packageOf = ({ id }) => ask(`books/${id}?path=book.opf`);
  await ask('books/close', { id: opened[4].id });
  expect((await packageOf(opened[0])).status).toBe(200);
  expect((await packageOf(opened[4])).answer.message).toContain('its book is not open');
});

test('the folder listing calls a folder a book exactly where opening it gives one', async () => {
  const tracks = { '1.wav': SOUND, '2.wav': SOUND };
  const root = writeFiles({
    ...under('daisy', files),
    ...under('tracks', tracks),
    ...under('tracks among other files', { ...tracks, 'a.txt': '', 'b.jpg': '', 'c.pdf': '' }),
    ...under('one track', { '1.wav': SOUND }),
    ...under('discs', { 'CD 1/1.wav': SOUND, 'CD 2/1.wav': SOUND }),
    ...under('tracks beside books', { ...tracks, ...under('inner', files) }),
    ...under('daisy with no main file', { ...tracks, 's.smil': '' }),
    ...under('two whole books', { 'a.m4b': '', 'b.m4b': '' }),
  });
  mkdirSync(join(root, 'empty'));
  const { entries } = (await startHost()(`folder?${new URLSearchParams({ path: root })}`)).answer;
  const books = entries.filter(({ kind }) => kind === 'book').map(({ name }) => name);
  expect(books).toEqual(['daisy', 'discs', 'one track', 'tracks', 'tracks among other files']);
  for (const { name, path } of entries)
    expect((await booksAt(path)).length === 1, name).toBe(books.includes(name));
});
