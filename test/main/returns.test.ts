import { existsSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { listShelf } from '../../main/host/shelf.ts';
import { FILES, reader } from '../support/borrower.ts';
import { bellisAsync } from '../support/command-line.ts';
import { lendingLibrary, PASSWORD } from '../support/lending-library.ts';

vi.stubEnv('BELLIS_KEYRING', 'off');

async function readerWithLoan(version: 1 | 2 = 1, files = FILES) {
  const library = await lendingLibrary(files, version);
  const own = await reader(library.url);
  const path = await own.borrow();
  const kept = async () => own.libraries.shelfOf(await own.libraries.records.named('town')).returns;
  return { ...own, library, path, kept };
}

test.each([
  [1, { returnContent: 503 }, 'error 503'],
  [2, { returnContent: 'noActiveSession', logOn: 'unauthorized' }, 'does not accept this name and password'],
  [1, { returnContent: 'operationNotSupported' }, 'operationNotSupported'],
  [2, { returnContent: 'invalidParameter' }, 'invalidParameter'],
  [1, { returnContent: 'invalidParameter', getContentList: 'invalidParameter' }, 'invalidParameter'],
  [1, { returnContent: false }, 'The library refused'],
] as const)(
  'version %i: a return that meets %o is kept, and sent again',
  async (version, failures, cause) => {
    const { library, libraries, path, kept, start, store, warnings } = await readerWithLoan(version);
    library.failures = failures;
    await expect(libraries.giveBack('town', 'b1')).rejects.toThrow(
      new RegExp(`^Harbour is off this computer, but the library has not confirmed.*${cause}`),
    );
    expect([existsSync(path), await listShelf(store)]).toEqual([false, []]);
    expect(await kept()).toEqual([{ id: 'b1', title: 'Harbour' }]);
    library.failures = {};
    await start().refresh('town');
    expect([library.list, await kept()]).toEqual(['', []]);
    expect(warnings.at(-1)).toBe('The library has now confirmed the return of Harbour.');
  },
);

test('a refusal counts as a return if the library no longer lists the book', async () => {
  const { library, libraries, kept } = await readerWithLoan();
  Object.assign(library, { list: '', failures: { returnContent: 'internalServerError' } });
  expect([await libraries.giveBack('town', 'b1'), await kept()]).toEqual([true, []]);
});

test('a book with no due date that the library will not take back is not called returned', async () => {
  const { library, libraries, kept, warnings } = await readerWithLoan(2);
  Object.assign(library, { due: '', failures: { returnContent: 'invalidParameter' } });
  expect([await libraries.giveBack('town', 'b1'), await kept()]).toEqual([false, []]);
  expect(warnings.at(-1)).toContain('stays on your list there');
});

test('an expired loan that is refused is told of once, holds up no list, and outlives its library’s removal', async () => {
  const { library, libraries, kept, warnings } = await readerWithLoan();
  Object.assign(library, { list: 'expired', failures: { returnContent: 503 } });
  const onRefused = vi.fn();
  await libraries.refresh('town');
  await libraries.refresh('town', true, onRefused);
  expect(warnings.filter((warning) => warning.includes('is over'))).toEqual([
    expect.stringContaining('has not confirmed the return'),
  ]);
  expect(onRefused).toHaveBeenCalledOnce();

  await libraries.remove('town');
  expect(warnings.at(-1)).toContain('Returns that town has not confirmed: 1.');
  library.failures = {};
  await libraries.add('town', library.url, 'reader', PASSWORD);
  await libraries.refresh('town');
  expect([library.list, await kept()]).toEqual(['', []]);
});

test('a returned folder of plain audio leaves no row, and a row left by an earlier return is cleared', async () => {
  const audio = { '1.wav': FILES['a1.wav'], '2.wav': FILES['a2.wav'] };
  const { libraries, store } = await readerWithLoan(1, audio);
  const [{ id, shelf }] = await listShelf(store);
  await libraries.giveBack('town', 'b1');
  expect(await listShelf(store)).toEqual([]);
  await store.changeById(id, [{ kind: 'shelve', entry: { path: shelf.path } }]);
  expect(await listShelf(store)).toHaveLength(1);
  await libraries.refresh('town');
  expect(await listShelf(store)).toEqual([]);
});

test('a service that lends and takes back only through its menus is borrowed from and returned to', async () => {
  const library = await lendingLibrary(FILES);
  Object.assign(library, { list: '', hasShelfMenus: true });
  const { libraries, borrow } = await reader(library.url);
  await borrow();
  expect(library.list).toBe('issued');
  expect([await libraries.giveBack('town', 'b1'), library.list]).toEqual([true, '']);
});

test.each([1, 2] as const)(
  'version %i: a loan that another player has returned is told of, and kept',
  async (version) => {
    const { library, libraries, path, warnings } = await readerWithLoan(version);
    const told = () => warnings.filter((warning) => warning.includes('does not list Harbour'));
    await libraries.refresh('town');
    expect(told()).toEqual([]);
    library.list = '';
    await libraries.refresh('town');
    expect([told().length, existsSync(path)]).toEqual([1, true]);
  },
);

test('the command line may give a library another address, but not another reader while it has loans', async () => {
  const { data, libraries } = await readerWithLoan();
  const { url } = await lendingLibrary(FILES);
  const add = (user: string) =>
    bellisAsync(
      ['library', 'add', 'town', url, '--user', user],
      { BELLIS_DATA_DIR: data, BELLIS_KEYRING: 'off' },
      PASSWORD,
    );
  expect((await add('other')).stderr).toContain('You have books from another library');
  expect((await add('reader')).status).toBe(0);
  expect(await libraries.records.named('town')).toMatchObject({ url, loans: [{ id: 'b1' }] });
});
