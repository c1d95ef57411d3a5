import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { encode } from 'fast-png';
import utif from 'utif2';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { PRINT_TOOLS } from '../../main/app-paths.ts';
import { PAGES_AT_ONCE, PageRecogniser } from '../../main/print/page-recogniser.ts';
import { RecognisedPages } from '../../main/print/recognised-pages.ts';
import { installedScanLanguages } from '../../main/print/scan-languages.ts';
import { emptyPage } from '../../player-core/formats/print/printed-page.ts';
import { bellis, bellisAsync, bellisJson, serve } from '../support/command-line.ts';
import { scratchFolder, writeFiles } from '../support/folders.ts';
import { jobsAt } from '../support/jobs.ts';
import { loopbackServer } from '../support/lending-library.ts';
import { type Grey, lines, pdf, scanned, TWO_COLUMNS_SAY, text, twoColumns } from '../support/pdf.ts';
import { readerOf } from '../support/reader.ts';
import { read } from '../support/spoken.ts';

const SAID = ['Evening at the Pond', ...TWO_COLUMNS_SAY];
const png = (picture: Grey) => encode({ ...picture, channels: 1 }, { zlib: { level: 1 } });
const written = (content: Uint8Array) => join(writeFiles({ 'a.pdf': content }), 'a.pdf');
const upright = await scanned(twoColumns());

beforeEach(() => void vi.stubEnv('BELLIS_DATA_DIR', scratchFolder()));

describe('recognition', () => {
  test.each([0, 4, 90, 183, 268])('a picture of two columns that is turned by %i degrees', async (turn) => {
    const { spoken, headings } = await read({ 'a.png': png(await scanned(twoColumns(), { turn })) }, 'a.png');
    expect([spoken, headings.length]).toEqual([SAID, 1]);
  });

  test('a photograph with a shadow', async () => {
    const data = upright.data.map(
      (level, at) => level * Math.min(1, 0.3 + (at % upright.width) / upright.width),
    );
    expect((await read({ 'a.png': png({ ...upright, data }) }, 'a.png')).spoken).toEqual(SAID);
  });

  test('a scan that a library has stamped in its margin', async () => {
    const stamp = lines(70, 800, [
      'This content was downloaded from the library of the town on a Tuesday in March.',
      'All use of it is subject to the terms and conditions of the licence.',
    ]);
    expect((await read({ 'a.pdf': pdf([{ ...upright, over: stamp }]) }, 'a.pdf')).spoken.slice(0, 6)).toEqual(
      SAID,
    );
  });

  test('a TIFF file', async () => {
    const pixels = Uint8Array.from({ length: 4 * upright.data.length }, (_, at) =>
      at % 4 === 3 ? 255 : upright.data[at >> 2],
    );
    expect(
      (
        await read(
          { 'a.tif': new Uint8Array(utif.encodeImage(pixels, upright.width, upright.height)) },
          'a.tif',
        )
      ).spoken,
    ).toEqual(SAID);
  });

  test('scanned pages among others are recognised, and one with no text says so', async () => {
    const blank = { width: 8, height: 8, data: new Uint8Array(64).fill(255) };
    const { spoken, book } = await read(
      { 'a.pdf': pdf([text(70, 300, 'Real text.'), upright, blank]) },
      'a.pdf',
    );
    expect(spoken).toEqual([
      'Real text.',
      ...SAID,
      expect.stringMatching(/^No text could be recognised on this page/),
    ]);
    expect(book.findings).toMatchObject([{ rule: 'recognised', severity: 'note', isTold: true }]);
  });

  test('a page that is too poor to trust is told of before its text, and in the check', async () => {
    const path = written(pdf([await scanned(twoColumns(), { dpi: 50 })]));
    expect((await read({}, path)).spoken[0]).toBe(
      'This page was hard to recognise, so do not trust its text.',
    );
    expect(JSON.stringify(bellisJson('check', path))).toContain(
      'were hard to recognise, so do not trust their text: 1.',
    );
  });

  test('a page that the reader waits for goes before those that were asked for earlier', async () => {
    const begun = [];
    const file = {
      run: async (task, page) => (task === 'readPage' ? begun.push(page) && emptyPage('text') : undefined),
      rest: async () => {},
    };
    const recogniser = new PageRecogniser(
      file,
      new RecognisedPages(async () => undefined),
      await installedScanLanguages(),
    );
    await Promise.all([0, 1, 2, 3, 4, 5, 6, 7].map((page) => recogniser.recognise(page, page === 7)));
    await recogniser.stop();
    expect(begun.indexOf(7)).toBe(PAGES_AT_ONCE);
  });

  test('a scan is known by its pictures before it is recognised', async () => {
    const [reader, other] = [readerOf(), await scanned(twoColumns('Morning'))];
    await reader.highlight(written(pdf([upright])), 'patient bird');
    expect((await reader.open(written(pdf([upright])))).quotes).toEqual(['patient bird']);
    expect((await reader.open(written(pdf([other])))).quotes).toEqual([]);
  });
});

describe('in the host', () => {
  async function hostWith(path: string, env = { BELLIS_DATA_DIR: scratchFolder() }, password?: string) {
    const { url, server } = await serve(undefined, env);
    const jobs = jobsAt(url);
    const book = await jobs.call('books', { path, password });
    const page = async (number: number, query = '') =>
      (await fetch(`${url}${book.url}?path=page-${number}${query}`)).json();
    const kept = () =>
      readdirSync(env.BELLIS_DATA_DIR, { recursive: true })
        .flatMap((name) => /(\d+)\.json\.gz$/.exec(String(name))?.[1] ?? [])
        .map(Number);
    return { jobs, page, kept, env, stop: () => server.kill() };
  }

  test('the first page is waited for, a jump is done next, and the result is kept', async () => {
    const path = written(pdf(Array(40).fill(upright)));
    const host = await hostWith(path);
    try {
      expect(JSON.stringify(await host.page(1))).toContain('patient bird');
      expect([(await host.page(30)).kind, host.kept()]).toEqual(['not-yet', [1]]);
      const job = await host.jobs.start('recognise', { path });
      await expect.poll(async () => (await host.page(30, '&heard=1')).label, { timeout: 120_000 }).toBe('30');
      await host.jobs.cancel(job);
      expect(host.kept().filter((page) => page > 15 && page < 29)).toEqual([]);
    } finally {
      host.stop();
    }
    const next = await hostWith(path, host.env);
    try {
      await next.page(1);
      expect((await next.page(30)).label).toBe('30');
    } finally {
      next.stop();
    }
  });

  test('the text of a scan with a password is not kept on the disk', async () => {
    const host = await hostWith(written(pdf([upright], { password: 'heron' })), undefined, 'heron');
    try {
      expect([JSON.stringify(await host.page(1)).includes('patient bird'), host.kept()]).toEqual([true, []]);
    } finally {
      host.stop();
    }
  });
});

describe('languages', () => {
  const installed = (env) =>
    JSON.parse(bellis(['languages', 'list', '--json'], env).stdout).flatMap(({ id, installed: is }) =>
      is ? id : [],
    );

  test('one is added from its file only if Tesseract can load it, and is removed again', () => {
    const env = { BELLIS_DATA_DIR: scratchFolder() };
    const folder = writeFiles({
      'sco.traineddata.gz': readFileSync(join(PRINT_TOOLS, 'eng.traineddata.gz')),
      'fra.traineddata': 'no model',
    });
    expect(bellis(['languages', 'add', join(folder, 'fra.traineddata')], env)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('is damaged'),
    });
    expect(bellis(['languages', 'add', join(folder, 'sco.traineddata.gz')], env).status).toBe(0);
    rmSync(folder, { recursive: true });
    expect(installed(env)).toEqual(['eng', 'sco']);
    expect(['sco', 'sco', 'eng'].map((id) => bellis(['languages', 'remove', id], env).status)).toEqual([
      0, 2, 2,
    ]);
    expect(installed(env)).toEqual(['eng']);
  });

  test('a download with the wrong checksum is thrown away', async () => {
    const { url } = await loopbackServer((_, response) => response.end(Buffer.alloc(707_406)));
    const env = { BELLIS_DATA_DIR: scratchFolder(), BELLIS_LANGUAGES_URL: url };
    expect((await bellisAsync(['languages', 'add', 'fra'], env)).stderr).toContain('arrived damaged');
    expect(installed(env)).toEqual(['eng']);
  });
});
