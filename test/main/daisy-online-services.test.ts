import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openIdentified } from '../../main/files/identified-book.ts';
import { expectWhole, FILES, reader } from '../support/borrower.ts';
import { BELLIS, bellisAsync, environment } from '../support/command-line.ts';
import { scratchFolder } from '../support/folders.ts';
import { holdAnswers, lendingLibrary, PASSWORD } from '../support/lending-library.ts';

vi.stubEnv('BELLIS_KEYRING', 'off');

const keyring = vi.hoisted(() => ({ password: '', isLocked: false }));
vi.mock('@napi-rs/keyring', () => ({
  AsyncEntry: class {
    async setPassword(password: string) {
      keyring.password = password;
    }
    async getPassword() {
      if (keyring.isLocked) throw new Error('locked');
      return keyring.password;
    }
  },
}));

function commandLine() {
  const env = { BELLIS_DATA_DIR: scratchFolder() };
  return (...args: string[]) => bellisAsync(['library', ...args], env, PASSWORD);
}

test('the command line prints a library’s terms, and accepts them only when told to', async () => {
  const library = await lendingLibrary(FILES, 2);
  Object.assign(library, { terms: 'Lend no book on.', author: 'Ann Lark' });
  const run = commandLine();
  const advice = expect.stringContaining('run: bellis library terms town');
  expect(await run('add', 'town', library.url, '--user', 'reader')).toMatchObject({
    status: 0,
    stderr: advice,
  });
  expect(await run('list', 'town')).toMatchObject({ status: 2, stderr: advice });
  expect(await run('terms', 'town')).toMatchObject({
    stdout: 'Lend no book on.\n',
    stderr: expect.stringContaining('bellis library terms town --accept'),
  });
  expect(library.areTermsAccepted).toBe(false);
  expect(JSON.parse((await run('terms', 'town', '--accept', '--json')).stdout)).toEqual({
    text: 'Lend no book on.',
    awaitsAcceptance: false,
  });
  expect(await run('list', 'town')).toMatchObject({
    stdout: 'b1  Harbour  (issued, due 2099-03-04)  by Ann Lark\n',
    stderr: expect.stringContaining('1 book.'),
  });
}, 60_000);

test('sync goes on past a fault in bookmarks, and a return that is not confirmed is not called one', async () => {
  const library = await lendingLibrary(FILES);
  const run = commandLine();
  await run('add', 'town', library.url, '--user', 'reader');
  await run('borrow', 'town', 'b1');
  library.failures = { getBookmarks: 'internalServerError', returnContent: 'operationNotSupported' };
  expect(await run('sync', 'town')).toMatchObject({
    status: 2,
    stdout: 'Closed on Monday\n',
    stderr: expect.stringContaining('Your marks in Harbour are safe'),
  });
  const { status, stderr } = await run('return', 'town', 'b1');
  expect([status, stderr.includes('has not confirmed'), stderr.includes('Returned')]).toEqual([
    2,
    true,
    false,
  ]);
}, 60_000);

test('the command line says that it is waiting for a slow library', async () => {
  const library = await lendingLibrary(FILES);
  const release = holdAnswers(library);
  const add = [BELLIS, 'library', 'add', 'town', library.url, '--user', 'reader'];
  const command = spawn(process.execPath, add, { env: environment() });
  command.stdin.end(PASSWORD);
  expect(String(await once(command.stderr, 'data'))).toBe('Waiting for town…\n');
  release();
  expect(await once(command, 'exit')).toEqual([0, null]);
}, 60_000);

test.each([1, 2] as const)(
  'version %i finds a book by title and by author, in a new session too',
  async (version) => {
    const library = await lendingLibrary(FILES, version);
    library.author = 'Ann Lark';
    const { libraries } = await reader(library.url);
    const search = (words: string) => libraries.using('town', (service) => service.search(words));
    const found = [{ id: 'b1', title: 'Harbour', authors: ['Ann Lark'] }];
    expect(await search('harb')).toMatchObject(found);
    expect(await search('lark')).toMatchObject(found);
    expect(await search('meadow')).toEqual([]);
    expect(library.requests.join()).not.toContain('questionID="main"');
    library.session = 'lapsed';
    const menu = await libraries.using('town', (service) =>
      service.ask([{ question: 'main', value: 'find' }]),
    );
    expect(menu.questions).toMatchObject([{ id: 'words' }]);
  },
);

test('a book that was found by its author is lent by a service that knows only its last search', async () => {
  const library = await lendingLibrary(FILES);
  Object.assign(library, { list: '', author: 'Ann Lark', lendsOnlyWhatIsFound: true });
  const { libraries, borrow, start } = await reader(library.url);
  await libraries.using('town', (service) => service.search('lark'));
  expectWhole(await borrow('b1', start()));
});

test.each(['faultcode', 'faultstring'] as const)(
  'a lapsed session that is named only in %s is renewed',
  async (style) => {
    const library = await lendingLibrary(FILES);
    const { libraries, shelf } = await reader(library.url);
    await libraries.refresh('town');
    Object.assign(library, { faultStyle: style, session: 'lapsed', list: 'issued' });
    await libraries.refresh('town');
    expect(await shelf()).toMatchObject([{ state: 'issued' }]);
  },
);

test('bookmarks are sent under the content id, and not under the book’s own uid', async () => {
  const library = await lendingLibrary(FILES);
  const { libraries, store, borrow } = await reader(library.url);
  const { identity } = await openIdentified(await borrow());
  await store.change(identity, [{ kind: 'last-mark', point: { ref: 's1.smil#a' } }]);
  await libraries.syncMarks('town', 'b1');
  expect(library.marks).toContain('<uid>b1</uid>');
});

test.each([
  ['STREAM_ONLY', true],
  ['STREAM_AND_DOWNLOAD', false],
])('a book marked %s is stream-only: %s', async (accessPermission, isStreamOnly) => {
  const library = Object.assign(await lendingLibrary(FILES, 2), { accessPermission });
  const { libraries } = await reader(library.url);
  expect(await libraries.using('town', (service) => service.issue('b1'))).toMatchObject({ isStreamOnly });
});

test('an address that ends in ?wsdl is that of the service', async () => {
  const library = await lendingLibrary(FILES);
  const { libraries } = await reader(`${library.url}?WSDL`);
  expect(await libraries.records.all()).toMatchObject([{ url: library.url }]);
});

test('a second library on one host gets a name of its own, and never replaces the first', async () => {
  const { url } = await lendingLibrary(FILES);
  const { libraries } = await reader(url);
  const addUnnamed = async (address: string, user: string) => {
    const name = await libraries.nameFor(address, user);
    await libraries.add(name, address, user, PASSWORD);
    return name;
  };
  expect(await addUnnamed(`${url}/music`, 'reader')).toBe('127.0.0.1');
  expect(await addUnnamed(`${url}/music`, 'child')).toBe('127.0.0.1 (2)');
  expect(await addUnnamed(`${url}/`, 'reader')).toBe('town');
  await expect(libraries.add('Town', `${url}/news`, 'reader', PASSWORD)).rejects.toThrow(
    'You have a library named Town already',
  );
  expect(await libraries.records.all()).toHaveLength(3);
});

test('nothing is sent while the keyring is locked, and all works once it is open', async () => {
  vi.stubEnv('BELLIS_KEYRING', '');
  onTestFinished(() => void vi.stubEnv('BELLIS_KEYRING', 'off'));
  const library = await lendingLibrary(FILES);
  const { libraries, shelf } = await reader(library.url);
  library.requests.length = 0;
  keyring.isLocked = true;
  await expect(libraries.refresh('town')).rejects.toThrow('Unlock the keyring');
  expect(library.requests).toEqual([]);
  keyring.isLocked = false;
  await libraries.refresh('town');
  expect(await shelf()).toHaveLength(1);
});
