import { once } from 'node:events';
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { createHost } from '../../main/host/host.ts';
import { AudioLibrary } from '../../player-core/audio/audio-library.ts';
import { openBook } from '../../player-core/formats/open-book.ts';
import { TimeMap } from '../../player-core/playback/time-map.ts';
import { Timeline } from '../../player-core/playback/timeline.ts';
import { ServedFiles } from '../../renderer/base/served-files.ts';
import { serve } from '../support/command-line.ts';
import { dtbook, ncx, opf, smil } from '../support/daisy3-documents.ts';
import { type FileSet, linkFolder, ROOT, scratchFolder, writeFiles } from '../support/folders.ts';
import { zip } from '../support/zip.ts';

beforeEach(() => void vi.useFakeTimers({ toFake: ['setTimeout'] }));
afterEach(() => void vi.useRealTimers().unstubAllGlobals());

const FRAME_SECONDS = 576 / 24_000;
/** Silent MP3 frames of two bit rates in turn, so that only a count can tell where one lies. */
const mp3 = (frames: number) =>
  Buffer.concat(
    Array.from({ length: frames }, (_, i) =>
      Buffer.concat([Buffer.of(0xff, 0xf3, i % 3 ? 0x14 : 0x24, 0xc0)], i % 3 ? 24 : 48),
    ),
  );
const navigation = (label: string) =>
  ncx(
    `<navMap><navPoint id="n" playOrder="1"><navLabel><text>${label}</text></navLabel><content src="S.SMIL#p"/></navPoint></navMap>`,
  );
const timing = (end: number) =>
  smil(`<par id="p"><audio src="a.mp3" clipBegin="0s" clipEnd="${end}s"/></par>`);
const PARTS = {
  'book.ncx': navigation('One'),
  's.smil': timing(200),
  'a.mp3': mp3(10_000),
  'text.xml': dtbook(''),
};
const BOOK = { ...PARTS, 'book.opf': opf(Object.keys(PARTS)) };
const FIRST = { heading: 'One', duration: 200, seconds: 10_000 * FRAME_SECONDS };

/** Every file gets the same time of long ago, as a tool that keeps times would leave it. */
function writeOldFiles(files: FileSet, folder?: string) {
  const written = writeFiles(files, folder);
  for (const name of Object.keys(files)) utimesSync(join(written, name), 1e9, 1e9);
  return written;
}

/** Opens a book through a new host, as the window does. `work` is what it fetched or had counted. */
async function read(path: string, data: string) {
  vi.stubEnv('BELLIS_DATA_DIR', data);
  const host = createHost(undefined);
  vi.unstubAllEnvs();
  const work = new Set<string>();
  const answers: Promise<Response>[] = [];
  const root = `http://${crypto.randomUUID()}/`;
  vi.stubGlobal('fetch', (url: string, options: RequestInit) => {
    const query = new URL(url).searchParams;
    work.add(query.has('scan') ? 'count' : query.get('path'));
    answers.push(Promise.resolve(host(new Request(url, options))));
    return answers.at(-1);
  });
  const opened = await (
    await fetch(`${root}api/books`, { method: 'POST', body: JSON.stringify({ path }) })
  ).json();
  const book = await openBook(new ServedFiles(root + opened.url), opened.mainFile);
  const audio = new AudioLibrary(book.files);
  const duration = await new TimeMap(new Timeline(book), audio, book.files.cache).measure();
  const file = await audio.open('a.mp3');
  const seconds = (await file.length()) / file.sampleRate;
  // The page sends what it keeps on a timer.
  await vi.runAllTimersAsync();
  await Promise.all(answers);
  return {
    book,
    result: { heading: book.navigation.headings[0].label.text, duration, seconds },
    work: ['book.ncx', 's.smil', 'count'].filter((name) => work.has(name)),
  };
}

const ALL_WORK = ['book.ncx', 's.smil', 'count'];
const entriesIn = (data: string) => readdirSync(join(data, 'cache')).map((name) => join(data, 'cache', name));

test.each([
  ['folder', () => writeOldFiles(BOOK)],
  ['zip', async () => join(writeOldFiles({ 'book.zip': await zip(BOOK) }), 'book.zip')],
])('a %s that is opened again is the same book, with the same findings, for less work', async (_, write) => {
  const [path, data] = [await write(), scratchFolder()];
  const [first, second] = [await read(path, data), await read(path, data)];
  expect([first.work, second.work]).toEqual([ALL_WORK, []]);
  expect([first.result, second.result]).toEqual([FIRST, FIRST]);
  expect(second.book.navigation).toEqual(first.book.navigation);
  expect(second.book.findings).toEqual(first.book.findings);
  expect(second.book.findings.map(({ rule }) => rule)).toContain('reference');
});

test.each([
  ['the NCX', { 'book.ncx': navigation('Two') }, { heading: 'Two' }],
  ['a SMIL file', { 's.smil': timing(100) }, { duration: 100 }],
  [
    'an audio file',
    { 'a.mp3': Buffer.concat([mp3(5000)], PARTS['a.mp3'].length) },
    { seconds: 5000 * FRAME_SECONDS },
  ],
])('a change in %s is seen, though its size and time are as before', async (_, changed, expected) => {
  const [folder, data] = [writeOldFiles(BOOK), scratchFolder()];
  await read(folder, data);
  writeOldFiles(changed, folder);
  expect((await read(folder, data)).result).toEqual({ ...FIRST, ...expected });
});

test.each([
  [
    'one digit changed',
    (entry: string) => entry.replace(/\d(\D*)$/, (end) => `${(Number(end[0]) + 1) % 10}${end.slice(1)}`),
  ],
  ['its end cut off', (entry: string) => entry.slice(0, -5)],
  ['nothing in it', () => ''],
])('an entry with %s is not believed, and is made again', async (_, damage) => {
  const [folder, data] = [writeOldFiles(BOOK), scratchFolder()];
  await read(folder, data);
  for (const file of entriesIn(data)) writeFileSync(file, damage(readFileSync(file, 'utf8')));
  expect(await read(folder, data)).toMatchObject({ result: FIRST, work: ALL_WORK });
  expect(await read(folder, data)).toMatchObject({ result: FIRST, work: [] });
});

test('nothing is kept of files that were written just now, which could change again unnoticed', async () => {
  const [folder, data] = [writeFiles(BOOK), scratchFolder()];
  // The clock stands still, however long a busy machine takes.
  const clock = vi.spyOn(Date, 'now').mockReturnValue(Date.now());
  expect((await read(folder, data).finally(() => clock.mockRestore())).result).toEqual(FIRST);
  expect(existsSync(join(data, 'cache'))).toBe(false);
});

test('the length of a book that lacks a file is not kept', async () => {
  const [folder, data] = [writeOldFiles(BOOK), scratchFolder()];
  rmSync(join(folder, 's.smil'));
  expect((await read(folder, data)).result.duration).toBe(0);
  writeOldFiles({ 's.smil': PARTS['s.smil'] }, folder);
  expect((await read(folder, data)).result).toEqual(FIRST);
});

test('a book opens as usual where the cache cannot be written', async () => {
  const [folder, data] = [writeOldFiles(BOOK), writeFiles({ cache: 'a file in the way' })];
  await read(folder, data);
  expect(await read(folder, data)).toMatchObject({ result: FIRST, work: ALL_WORK });
});

test('the cache lets its oldest entries go', async () => {
  const [folder, data] = [writeOldFiles(BOOK), scratchFolder()];
  writeOldFiles({ 'cache/old': Buffer.alloc(64 * 2 ** 20) }, data);
  await read(folder, data);
  expect(existsSync(join(data, 'cache', 'old'))).toBe(false);
  expect((await read(folder, data)).work).toEqual([]);
});

test('entries outlast a change in the times of the files of Bellis, but not a change of its source', async () => {
  vi.useRealTimers();
  const [path, data] = [writeOldFiles(BOOK), scratchFolder()];
  /** Each copy has new times, as the files in app.asar have at each launch. It gives the entry that it finds. */
  async function launchCopy(fingerprint: string) {
    const app = writeFiles({ 'package.json': '{"type":"module"}', 'dist/.built-from': fingerprint });
    cpSync(join(ROOT, 'dist', 'main'), join(app, 'dist', 'main'), { recursive: true });
    linkFolder(join(ROOT, 'node_modules'), join(app, 'node_modules'));
    const { url, server } = await serve(
      undefined,
      { BELLIS_DATA_DIR: data },
      join(app, 'dist', 'main', 'bellis.js'),
    );
    const post = (to: string, body: object) =>
      fetch(url + to, { method: 'POST', body: JSON.stringify(body) });
    try {
      const opened = await (await post('api/books', { path })).json();
      const found = await (await fetch(`${url}${opened.url}?path=&cached=trial`)).json();
      await post(opened.url, { name: 'trial', json: '"kept"', madeFrom: [] });
      return found;
    } finally {
      server.kill();
      await once(server, 'exit');
    }
  }
  expect([await launchCopy('one'), await launchCopy('one'), await launchCopy('two')]).toEqual([
    null,
    'kept',
    null,
  ]);
});
