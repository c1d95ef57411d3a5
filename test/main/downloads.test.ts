import { existsSync, mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { borrow as startBorrowing } from '../../main/libraries/borrowing.ts';

import { expectWhole, FILES, reader } from '../support/borrower.ts';
import { lendingLibrary, sendFile } from '../support/lending-library.ts';

vi.stubEnv('BELLIS_KEYRING', 'off');

test('100 cuts at random points each end in the same files', async () => {
  const library = await lendingLibrary(FILES);
  const { libraries, borrow } = await reader(library.url);
  for (const [turn, share] of fc.sample(fc.nat(999), { seed: 18, numRuns: 100 }).entries()) {
    const name = Object.keys(FILES)[turn % 9];
    let isCut = false;
    library.send = (request, response, content) => {
      const cuts = !isCut && content === FILES[name];
      isCut ||= cuts;
      return sendFile(request, response, content, {
        ranges: turn % 5 > 0,
        cutAfter: cuts ? Math.floor((content.length * share) / 1000) : Infinity,
      });
    };
    rmSync(join(libraries.records.loanFolder('town', 'b1'), name), { force: true });
    expectWhole(await borrow());
    expect(isCut).toBe(true);
  }
}, 60_000);

test('a stopped download leaves no part under the name of a file, and goes on from there unless the file has changed', async () => {
  for (const tag of ['"1"', '"2"']) {
    const library = await lendingLibrary(FILES);
    const { libraries, start, borrow, shelf } = await reader(library.url);
    library.send = (request, response, content) =>
      content === FILES['a2.wav']
        ? response
            .writeHead(200, { 'content-length': content.length, etag: '"1"' })
            .write(tag === '"1"' ? content.subarray(0, 5000) : Buffer.alloc(5000))
        : sendFile(request, response, content);
    const { path, download } = await startBorrowing(libraries, 'town', 'b1');
    await vi.waitFor(
      () =>
        expect(
          readdirSync(`${path}.parts`).map((name) => statSync(join(`${path}.parts`, name)).size),
        ).toContain(5000),
      10_000,
    );
    await download.stop();
    expect([existsSync(join(path, 'a2.wav')), await shelf()]).toMatchObject([false, [{ isWhole: false }]]);
    library.send = (request, response, content) => sendFile(request, response, content, { tag });
    library.fetched.length = 0;
    expectWhole(await borrow('b1', start()));
    expect(library.fetched.map(({ url, headers }) => [url, headers.range])).toEqual([
      ['/a2.wav', 'bytes=5000-'],
      ['/map.png', undefined],
    ]);
  }
});

test('a disk that refuses a file is named as the cause, and the loan can be finished afterwards', async () => {
  const library = await lendingLibrary(FILES);
  const { libraries, borrow } = await reader(library.url);
  const parts = `${libraries.records.loanFolder('town', 'b1')}.parts`;
  mkdirSync(dirname(parts), { recursive: true });
  writeFileSync(parts, '');
  await expect(borrow()).rejects.toThrow(/The book cannot be saved: .*goes on where it stopped/);
  rmSync(parts);
  expectWhole(await borrow());
});
