import { existsSync, mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { ShuttingDown } from '../../main/jobs/job.ts';
import { copyBooks } from '../../main/jobs/kinds/copy.ts';
import { downloadLoan } from '../../main/jobs/kinds/download.ts';
import { wordMessage } from '../../player-core/book/coded-message.ts';
import { expectWhole, FILES, reader } from '../support/borrower.ts';
import { bellis } from '../support/command-line.ts';
import { linkFolder, scratchFolder, writeFiles } from '../support/folders.ts';
import { runJob, startJob } from '../support/jobs.ts';
import { lendingLibrary, sendFile } from '../support/lending-library.ts';
import { storyBook } from '../support/narrated-story.ts';
import { zip } from '../support/zip.ts';

beforeEach(() => void vi.stubEnv('BELLIS_KEYRING', 'off'));

const LOAN = { library: 'town', id: 'b1' };
const ERROR_PAGE = '<!DOCTYPE html>\n<html><body><h1>Down for maintenance</h1></body></html>';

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

test('audio whose size the library misstates does not count as nothing in the progress', async () => {
  const library = await lendingLibrary(FILES);
  const { libraries } = await reader(library.url);
  const sharesBefore = new Map<unknown, number>();
  const { job, outcome } = startJob((context) => downloadLoan(libraries, LOAN, context));
  library.send = (request, response, content) => {
    sharesBefore.set(content, job.status.share);
    return sendFile(request, response, content);
  };
  await outcome;
  expect(sharesBefore.get(FILES['a1.wav'])).toBeLessThan(0.01);
  expect(sharesBefore.get(FILES['a2.wav'])).toBeCloseTo(0.5, 1);
});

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
    const path = libraries.records.loanFolder('town', 'b1');
    const { job, outcome } = startJob((context) => downloadLoan(libraries, LOAN, context));
    await vi.waitUntil(() => existsSync(join(path, 'map.png')), 60_000);
    await vi.waitFor(
      () =>
        expect(
          readdirSync(`${path}.parts`).map((name) => statSync(join(`${path}.parts`, name)).size),
        ).toContain(5000),
      10_000,
    );
    job.cancel(new ShuttingDown());
    await expect(outcome).rejects.toThrow();
    expect([existsSync(join(path, 'a2.wav')), await shelf()]).toMatchObject([false, [{ isWhole: false }]]);
    library.send = (request, response, content) => sendFile(request, response, content, { tag });
    library.fetched.length = 0;
    expectWhole(await borrow('b1', start()));
    expect(library.fetched.map(({ url, headers }) => [url, headers.range])).toEqual([
      ['/a2.wav', 'bytes=5000-'],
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

test.each([
  ['a2.wav', ERROR_PAGE, 'in place of a2.wav'],
  ['a1.wav', 'Service unavailable\n', 'in place of a1.wav'],
  ['map.png', '{"error": "expired"}', 'in place of map.png'],
  ['s2.smil', ERROR_PAGE, 'in place of s2.smil'],
  ['text.xml', ERROR_PAGE, 'in place of text.xml'],
  ['book.opf', 'Try later', 'does not open as a book'],
  ['book.epub', ERROR_PAGE, 'in place of book.epub'],
  ['book.zip', Buffer.alloc(3000, 1), 'does not open as a book'],
])(
  'an error with status 200 is not kept as %s, and borrowing again fetches the file',
  async (name, sent, cause) => {
    const files = name in FILES ? FILES : { [name]: await zip(FILES) };
    const library = await lendingLibrary(files);
    const { borrow, shelf, libraries } = await reader(library.url);
    const folder = libraries.records.loanFolder('town', 'b1');
    library.send = (request, response, content) =>
      sendFile(request, response, content === files[name] ? sent : content);
    await expect(borrow()).rejects.toThrow(cause);
    expect([existsSync(join(folder, name)), await shelf()]).toMatchObject([false, [{ isWhole: false }]]);
    library.send = (request, response, content) => sendFile(request, response, content);
    await borrow();
    expectWhole(folder, files);
  },
);

test.each(['a1.wav', 'book.opf'])(
  'an error page that is already kept as %s is fetched afresh',
  async (name) => {
    const { borrow } = await reader((await lendingLibrary(FILES)).url);
    writeFileSync(join(await borrow(), name), ERROR_PAGE);
    expectWhole(await borrow());
  },
);

test('a file that the library lacks is named, and holds up no other', async () => {
  const library = await lendingLibrary(FILES);
  const { borrow, libraries } = await reader(library.url);
  library.send = (request, response, content) =>
    content === FILES['a1.wav'] ? response.writeHead(404).end() : sendFile(request, response, content);
  await expect(borrow()).rejects.toThrow('The library does not have a1.wav');
  expect(existsSync(join(libraries.records.loanFolder('town', 'b1'), 'a2.wav'))).toBe(true);
});

test('a loan is neither copied nor put into another book, also through a link or once its library is removed', async () => {
  const { borrow, data, store, libraries } = await reader((await lendingLibrary(FILES)).url);
  const path = await borrow();
  const [link, documents] = [join(scratchFolder(), 'link'), scratchFolder()];
  linkFolder(path, link);
  await libraries.remove('town');
  vi.stubEnv('BELLIS_DATA_DIR', data);
  vi.stubEnv('BELLIS_DOCUMENTS', documents);
  onTestFinished(() => void vi.unstubAllEnvs());
  const books = [path, link].map((folder) => join(folder, 'book.opf'));
  const { failures } = await runJob((job) => copyBooks({ books }, job, { store }));
  const refusal = 'Harbour is on loan from a library, so it cannot be copied.';
  expect(failures.map((failure) => wordMessage(failure))).toEqual([refusal, refusal]);
  const own = writeFiles(FILES);
  for (const [text, audio] of [
    [path, own],
    [own, path],
  ])
    expect(
      bellis(['align', text, join(audio, 'a1.wav'), '-o', join(documents, 'new')], { BELLIS_DATA_DIR: data }),
    ).toMatchObject({ status: 2, stderr: `${refusal}\n` });
  expect(readdirSync(documents)).toEqual([]);
});

test('an error page in place of a text that is a web page itself is not kept', async () => {
  const files = storyBook(FILES['a1.wav'], [{ text: 'Dawn', begin: 0, end: 2 }]);
  const library = await lendingLibrary(files);
  const { libraries, borrow } = await reader(library.url);
  library.send = (request, response, content) =>
    sendFile(request, response, content === files['text.html'] ? ERROR_PAGE : content);
  await expect(borrow()).rejects.toThrow('a web page in place of text.html');
  expect(existsSync(join(libraries.records.loanFolder('town', 'b1'), 'text.html'))).toBe(false);
  library.send = sendFile;
  expectWhole(await borrow(), files);
});

test('the download of an open book waits for a server that answers 503, and says so', async () => {
  const library = await lendingLibrary(FILES);
  const { libraries, borrow } = await reader(library.url);
  library.send = (request, response, content) =>
    content === FILES['a2.wav'] ? response.writeHead(404).end() : sendFile(request, response, content);
  await expect(borrow()).rejects.toThrow('does not have a2.wav');
  library.send = sendFile;
  library.failures = { getContentResources: 503 };
  const { job, outcome } = startJob((context) =>
    downloadLoan(libraries, LOAN, context, { isForWindow: true }),
  );
  await vi.waitUntil(() => job.status.hindrance || job.hasEnded, 60_000);
  expect(wordMessage(job.status.hindrance)).toMatch(/error 503.*goes on trying/);
  library.failures = {};
  expectWhole((await outcome).path);
});
