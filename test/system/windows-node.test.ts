import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect as expectOfPage } from '@playwright/test';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { readWav } from '../support/audio-files.ts';
import { heading } from '../support/book-parts.ts';
import { bellisJson } from '../support/command-line.ts';
import { scratchFolder, writeFiles } from '../support/folders.ts';
import { madeUpIdentity } from '../support/reader.ts';
import { TINY_RATE, TINY_VOICE, VOWEL_HZ, writeTinyVoice } from '../support/tiny-voice.ts';
import { toneBook } from '../support/tone-book.ts';
import { strength, toneNames } from '../support/tones.ts';
import { chosenOption, launchBrowser, press, reading } from '../support/window.ts';
import { startWine, windowsPath } from '../support/wine.ts';
import { under, zip } from '../support/zip.ts';

vi.setConfig({ testTimeout: 600_000, hookTimeout: 600_000 });

const formats = [{ type: 'vbr', rate: 22050 }];
const book = await toneBook([heading(1, 'one'), 'a', 'b'], {
  title: 'Disc: a book?',
  uid: 'disc',
  seconds: 0.5,
  formats,
});
const disc = writeFiles(book.files);
const stick = writeFiles({
  ...under('$RECYCLE.BIN/gone', book.files),
  'Bücher/zipped.zip': await zip((await toneBook(['x'], { title: 'Zipped', uid: 'zipped' })).files),
});
const album = writeFiles({ '01.mp3': book.files['a1.mp3'], '02.mp3': book.files['a1.mp3'] });
let wine: ReturnType<typeof startWine>;

beforeAll(() => {
  wine = startWine({
    d: { folder: disc, label: 'TALKING', type: 'cdrom' },
    e: { folder: stick, label: 'STICK', type: 'floppy' },
    f: { folder: album, label: 'ALBUM', type: 'hd' },
  });
});
afterAll(() => wine?.stop());

const json = async (...args: string[]) => JSON.parse((await wine.bellis(...args, '--json')).stdout);

test('the commands give what they give on Linux, for a book at the root of a drive', async () => {
  expect(await json('info', 'D:\\')).toEqual(bellisJson('info', disc));
  expect(await json('timeline', 'D:\\BOOK.OPF')).toEqual(bellisJson('timeline', disc));
  expect((await json('check', 'D:\\'))[0].findings).toEqual(bellisJson('check', disc)[0].findings);
  expect((await json('info', 'E:\\Bücher\\zipped.zip')).title).toBe('Zipped');
  expect(await json('info', 'F:\\')).toMatchObject({
    title: 'ALBUM',
    headings: [{}, {}],
  });

  const folder = scratchFolder();
  expect((await wine.bellis('export', 'D:\\', '-o', windowsPath(join(folder, 'out.wav')))).status).toBe(0);
  const { left, rate } = readWav(readFileSync(join(folder, 'out.wav')));
  expect(toneNames(left, rate, book.tones)).toEqual(['one', 'a', 'b']);
  expect((await wine.bellis('marks', 'D:\\', '--export', windowsPath(folder))).status).toBe(0);
  expect(existsSync(join(folder, 'disc.bmk'))).toBe(true);
  expect(await wine.bellis('info', 'Q:\\')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^Q:\\ .*no such/),
  });
});

test('the doctor passes on all but the window, for which Wine has no browser', async () => {
  const checks = await json('doctor');
  expect(checks.filter(({ ok }) => !ok).map(({ check }) => check)).toEqual(['shell']);
  expect(checks[0].detail).toMatch(/Windows_NT 10/);
});

test('two programs that write to the store at once lose no mark', async () => {
  const identity = madeUpIdentity();
  const change = async (url: string, changes: unknown[]) => {
    const body = JSON.stringify({ book: identity, changes });
    return (await fetch(`${url}api/store/record`, { method: 'POST', body })).json();
  };
  const urls = await Promise.all([wine.serve(), wine.serve()]);
  const writers = urls.map(async (url, writer) => {
    for (let count = 0; count < 20; count++) {
      const mark = { id: `${writer}-${count}`, start: { ref: 's1.smil#a', timeOffset: count } };
      expect(await change(url, [{ kind: 'put-mark', mark }])).toMatchObject({ warnings: [] });
    }
  });
  await Promise.all(writers);
  expect((await change(urls[0], [])).value.marks).toHaveLength(40);
});

test('the Open dialog starts from the drives, and a disc is played and copied', async () => {
  const browser = await launchBrowser();
  const sees = expectOfPage.configure({ timeout: 60_000 });
  try {
    const page = await browser.newPage();
    const labels = page.locator('dialog .option-label');
    await page.goto(await wine.serve());
    await sees(reading(page)).toBeVisible();
    await press(page, 'Control+o');
    await sees(labels).toContainText([
      'TALKING (D:)',
      'STICK (E:)',
      'Downloads',
      'Documents',
      'Desktop',
      'C:',
      'ALBUM (F:)',
    ]);
    await press(page, 'ArrowDown', 'Enter');
    await sees(labels).toHaveText(['Places', 'Bücher']);
    await press(page, 'Backspace');
    await sees(chosenOption(page)).toContainText('STICK (E:)');
    await press(page, 'Home', 'Enter');
    await sees(reading(page)).toHaveId('one');
    await press(page, 'Control+2');
    await sees(page).toHaveTitle(/Finished/);

    await press(page, 'Control+Shift+O');
    await sees(page.getByRole('option', { name: 'Zipped' })).toContainText('On STICK (E:)');
    await sees(page.getByRole('option', { name: 'Disc: a book?' })).toContainText('On TALKING (D:)');
    await press(page, 'Shift+F5');
    await sees(page.getByRole('status')).toHaveText('2 books copied to Documents, Bellis books.');
    const { copies } = await (await fetch(`${page.url()}api/start`)).json();
    expect(bellisJson('timeline', join(wine.onLinux(copies), 'Disc a book'))).toEqual(
      bellisJson('timeline', disc),
    );
  } finally {
    await browser.close();
  }
});

test('a natural voice is added from its files, and reads', async () => {
  const folder = writeFiles({ 'text.txt': 'The sea is blue.' });
  expect(await json('voices', 'add', windowsPath(writeTinyVoice()))).toMatchObject({ id: TINY_VOICE });
  const [text, sound] = ['text.txt', 'out.wav'].map((name) => windowsPath(join(folder, name)));
  expect(await wine.bellis('export', text, '-o', sound, '--voice', TINY_VOICE)).toMatchObject({
    status: 0,
    stderr: '',
  });
  expect(
    strength(readWav(readFileSync(join(folder, 'out.wav'))).left.subarray(3500, 4200), VOWEL_HZ, TINY_RATE),
  ).toBeGreaterThan(0.05);
});
