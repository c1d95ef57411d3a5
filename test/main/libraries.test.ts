import { createHash } from 'node:crypto';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { openIdentified } from '../../main/files/identified-book.ts';
import { listShelf } from '../../main/host/shelf.ts';
import { withSafePaths } from '../../main/libraries/loan-download.ts';
import { mp3, sine } from '../support/audio-files.ts';
import { expectWhole, FILES, reader } from '../support/borrower.ts';
import { bellisAsync } from '../support/command-line.ts';
import { scratchFolder, writeFiles } from '../support/folders.ts';
import {
  bookmarkSet,
  lendingLibrary,
  loopbackServer,
  markAt,
  PASSWORD,
  sendFile,
} from '../support/lending-library.ts';

vi.stubEnv('BELLIS_KEYRING', 'off');

test.each([1, 2] as const)(
  'the commands borrow, search, sync and return with DAISY Online %i',
  async (version) => {
    const library = await lendingLibrary(FILES, version);
    const env = { BELLIS_DATA_DIR: scratchFolder() };
    const run = (...args: string[]) => bellisAsync(['library', ...args], env, `${PASSWORD}\n`);
    const json = async (...args: string[]) => JSON.parse((await run(...args, '--json')).stdout);
    const add = ['library', 'add', 'town', library.url, '--user', 'reader'];
    expect(await bellisAsync(add, env, 'wrong')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('does not accept this name and password'),
    });
    expect(await bellisAsync(add, env, PASSWORD)).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('no keyring'),
    });
    expect(await json('list')).toEqual([
      { name: 'town', url: library.url, user: 'reader', protocol: `daisy-online-${version}` },
    ]);
    expect(await json('search', 'town', 'harbour')).toMatchObject([{ id: 'b1', title: 'Harbour' }]);

    const { path } = await json('borrow', 'town', 'b1');
    expectWhole(path);
    expect(await json('list', 'town')).toEqual([
      { id: 'b1', title: 'Harbour', state: 'issued', due: library.due },
    ]);
    expect(library.fetched.filter(({ headers }) => headers.cookie)).toEqual([]);
    const folder = dirname(path);
    expect(readFileSync(join(folder, 'library.json'), 'utf8')).not.toMatch(/s3cret|p%40ss/);
    if (process.platform !== 'win32') expect(statSync(join(folder, 'password')).mode & 0o077).toBe(0);
    expect([(await run('sync', 'town')).stdout, library.isAnnounced]).toEqual(['Closed on Monday\n', false]);

    await run('return', 'town', 'b1');
    expect([existsSync(path), library.list]).toEqual([false, '']);
    await run('remove', 'town');
    expect([existsSync(folder), await json('list')]).toEqual([false, []]);
  },
  60_000,
);

test('a lapsed session is renewed unnoticed, and a return made offline is told later', async () => {
  const library = await lendingLibrary(FILES);
  const { libraries, borrow, shelf, warnings } = await reader(library.url);
  await libraries.refresh('town');
  expect(await shelf()).toMatchObject([{ state: 'new', due: null }]);
  library.session = 'lapsed';
  const path = await borrow();
  library.isDown = true;
  await libraries.giveBack('town', 'b1');
  expect([existsSync(path), library.list, warnings.at(-1)]).toEqual([
    false,
    'issued',
    expect.stringContaining('will be told'),
  ]);
  library.isDown = false;
  await libraries.refresh('town');
  expect([library.list, await shelf()]).toEqual(['', []]);
});

test('a loan ends when the library says so or its date is past, unless it was renewed', async () => {
  const library = await lendingLibrary(FILES);
  const { libraries, borrow, warnings } = await reader(library.url);
  library.due = '2001-01-01T00:00:00Z';
  const path = await borrow();
  library.due = '2099-01-01T00:00:00Z';
  await libraries.refresh('town');
  expectWhole(path);
  for (const change of [{ list: 'expired' }, { due: '2001-01-01T00:00:00Z' }]) {
    await borrow();
    Object.assign(library, change);
    await libraries.refresh('town');
    expect([existsSync(path), library.list, warnings.pop()]).toEqual([
      false,
      '',
      expect.stringContaining('The loan of Harbour is over'),
    ]);
  }
});

test('marks are merged before they are sent, a deleted one stays deleted, and the place is only offered', async () => {
  const library = await lendingLibrary(FILES);
  const { libraries, store, borrow } = await reader(library.url);
  await borrow();
  const { identity: book } = await openIdentified((await listShelf(store))[0].shelf.path);
  const own = { ref: 's1.smil#a', timeOffset: 1 };
  await store.change(book, [
    { kind: 'last-mark', point: own },
    { kind: 'put-mark', mark: { id: 'own', start: own, note: 'mine' } },
  ]);
  library.marks = bookmarkSet(markAt('lastmark', 's2.smil#g') + markAt('bookmark', 's2.smil#e'));
  const uris = () => library.marks.match(/(?<=<URI>)[^<]*/g);
  expect(await libraries.syncMarks('town', 'b1')).toMatchObject({ ref: 's2.smil#g' });
  const { marks, lastMark } = await store.record(book);
  expect([lastMark, marks.length, uris()]).toEqual([own, 2, ['s2.smil#g', 's1.smil#a', 's2.smil#e']]);

  await store.change(book, [{ kind: 'remove-mark', id: marks[1].id }]);
  expect(await libraries.syncMarks('town', 'b1', true)).toBeUndefined();
  expect(uris()).toEqual(['s1.smil#a', 's1.smil#a']);
  expect(library.marks).toMatch(/<lastmark>\s*<ncxRef>book\.ncx#/);
  await libraries.giveBack('town', 'b1');
  expect(await store.record(book)).toMatchObject({ lastMark: own, marks: [{ note: 'mine' }] });
});

test('a title that the reader also owns stays on the shelf, with its marks, when its loan goes back', async () => {
  const library = await lendingLibrary(FILES);
  const { libraries, store, borrow } = await reader(library.url);
  const own = await openIdentified(writeFiles(FILES));
  await store.shelve(own, [{ kind: 'put-mark', mark: { id: 'own', start: { ref: 's1.smil#a' } } }]);
  await borrow();
  expect(await listShelf(store)).toMatchObject([{ paths: [expect.any(String), expect.any(String)] }]);
  await libraries.giveBack('town', 'b1');
  expect(await listShelf(store)).toMatchObject([
    { shelf: { path: own.identity.path }, paths: [own.identity.path] },
  ]);
  expect((await store.record(own.identity)).marks).toHaveLength(1);
});

test('a protected book is not issued, and a name that leads out of the folder refuses the book', async () => {
  const library = await lendingLibrary(FILES);
  const { borrow } = await reader(library.url);
  library.meta = '<d:meta name="pdtb2:specVersion" content="2005-1"/>';
  await expect(borrow()).rejects.toThrow('This book is protected');
  expect(library.list).toBe('new');
  Object.assign(library, { meta: '', localUri: (name: string) => `%2e%2e/${name}` });
  await expect(borrow()).rejects.toThrow('not safe to write');
  expect(library.fetched).toEqual([]);
  for (const path of ['/etc/a', 'a/../../b', '..\\b', 'C:a', 'a/nul.txt', '', 'a\0', '.. /a'])
    expect(() => withSafePaths([{ path, url: '', size: 1 }])).toThrow('not safe');
});

const SONG = await mp3([sine(440, 2, 22_050)], 22_050, 32);
const ACQUIRE = 'http://opds-spec.org/acquisition';
const entry = (id: string, type = 'audio/mpeg') =>
  `<entry><id>${id}</id><title>Book ${id}</title><link rel="${ACQUIRE}" type="${type}" href="/get"/></entry>`;
const publication = (id: string, type = 'audio/mpeg') => ({
  metadata: { identifier: id, title: `Book ${id}` },
  links: [{ rel: ACQUIRE, type, href: '/get' }],
});
const LCP = 'application/vnd.readium.lcp.license.v1.0+json';
const FEEDS = {
  Basic: {
    '/': '<feed><title>Root</title><link rel="search" href="/about"/><entry><title>All</title><link type="application/atom+xml" href="all"/></entry></feed>',
    '/about':
      '<OpenSearchDescription><Url type="application/atom+xml" template="/find?query={searchTerms}{language?}"/></OpenSearchDescription>',
    '/all': `<feed><link rel="next" href="all?2"/>${entry('1')}</feed>`,
    '/all?2': `<feed><link rel="next" href="all"/>${entry('2', LCP)}</feed>`,
    '/find?query=a%20%26%20b': `<feed>${entry('3')}</feed>`,
  },
  Digest: {
    '/': {
      metadata: { title: 'Root' },
      links: [{ rel: 'search', href: '/find{?query,title}' }],
      navigation: [{ title: 'All', href: 'all' }],
    },
    '/all': {
      metadata: {},
      links: [{ rel: ['next'], href: 'all?2' }],
      publications: [publication('1'), 'odd'],
    },
    '/all?2': { metadata: {}, groups: [{ publications: [publication('2', LCP)] }] },
    '/find?query=a%20%26%20b': { metadata: {}, publications: [publication('3')] },
  },
};

function isLoggedOn(scheme: string, { url, headers: { authorization = '' } }) {
  const field = (name: string) => new RegExp(`\\b${name}="?([^",]*)`).exec(authorization)?.[1];
  const md5 = (...parts: string[]) => createHash('md5').update(parts.join(':')).digest('hex');
  if (scheme === 'Basic')
    return authorization === `Basic ${Buffer.from(`reader:${PASSWORD}`).toString('base64')}`;
  return (
    field('response') ===
    md5(md5('reader', 'books', PASSWORD), 'n1', field('nc'), field('cnonce'), 'auth', md5('GET', url))
  );
}

test.each(['Basic', 'Digest'])(
  'OPDS with %s is paged, searched and downloaded, and nothing secret follows a redirect',
  async (scheme) => {
    const elsewhere = [];
    const other = await loopbackServer((request, response) => {
      elsewhere.push(request.headers.authorization ?? request.headers.cookie);
      sendFile(request, response, SONG);
    });
    const { url } = await loopbackServer((request, response) => {
      if (!isLoggedOn(scheme, request))
        return response
          .writeHead(401, { 'www-authenticate': `${scheme} realm="books", nonce="n1", qop="auth"` })
          .end();
      if (request.url === '/get') return response.writeHead(302, { location: other.url }).end();
      const feed = FEEDS[scheme][request.url];
      return response
        .writeHead(200, { 'set-cookie': 'a=b' })
        .end(typeof feed === 'string' ? feed : JSON.stringify(feed));
    });
    await expect(reader(url, 'wrong')).rejects.toThrow('does not accept');
    const { libraries, borrow, start } = await reader(url);
    expect((await libraries.refresh('town')).map(({ title }) => title)).toEqual(['Book 1', 'Book 2']);
    expect(await libraries.using('town', (service) => service.search('a & b'))).toMatchObject([{ id: '3' }]);
    expect(readFileSync(await borrow('3', start())).equals(SONG)).toBe(true);
    expect(elsewhere).toEqual([undefined]);
    await expect(borrow('2')).rejects.toThrow('This book is protected');
  },
);

test('what is no library, wants OAuth, or sends the password elsewhere is refused in words', async () => {
  const other = await lendingLibrary(FILES);
  const answers = [
    [(_, response) => response.end('<html>Welcome</html>'), 'There is no DAISY Online service'],
    [(_, response) => response.writeHead(401, { 'www-authenticate': 'Bearer' }).end(), 'sign-in on the web'],
    [
      (_, response) => response.writeHead(307, { location: other.url }).end(),
      'There is no DAISY Online service',
    ],
    [(_, response) => response.end(Buffer.alloc(17 * 2 ** 20)), 'far more than Bellis can take'],
    [(request) => request.socket.destroy(), 'does not answer'],
  ] as const;
  for (const [answer, words] of answers)
    await expect(reader((await loopbackServer(answer)).url)).rejects.toThrow(words);
  expect(other.requests).toEqual([]);
});

test('the proxy of the environment is used, and plain http is warned of', async () => {
  const asked = [];
  const proxy = await loopbackServer(
    (request, response) => asked.push(request.url) && response.end('<feed/>'),
  );
  const env = { http_proxy: proxy.url, HTTP_PROXY: proxy.url, no_proxy: '', NO_PROXY: '' };
  const { status, stderr } = await bellisAsync(
    ['library', 'add', 'town', 'http://library.invalid/opds'],
    env,
  );
  expect([status, asked, stderr]).toEqual([
    0,
    ['http://library.invalid/opds'],
    expect.stringContaining('not https'),
  ]);
});

test.each([true, false])(
  'an audio file at an address is a book, where the server sends ranges: %s',
  async (ranges) => {
    const { url } = await loopbackServer((request, response) =>
      sendFile(request, response, SONG, { ranges }),
    );
    const { stdout } = await bellisAsync(['info', `${url}/a%20song.mp3?key=a//b`, '--json']);
    expect(JSON.parse(stdout)).toMatchObject({ title: 'a song', duration: expect.closeTo(2.05, 0.6) });
  },
);
