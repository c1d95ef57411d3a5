import { readdirSync } from 'node:fs';
import { mp3, noise } from '../support/audio-files.ts';
import { newFile } from '../support/book-parts.ts';
import { bellisAsync } from '../support/command-line.ts';
import { scratchFolder } from '../support/folders.ts';
import { lendingLibrary, PASSWORD, sendFile } from '../support/lending-library.ts';
import { soundDaisy3 } from '../support/sound-books.ts';
import { toneBook } from '../support/tone-book.ts';
import { chosenOption, expect, press, reading, status, statusLines, test } from '../support/window.ts';

const FILES = soundDaisy3();

async function addLibrary(page, url: string, standing = 'Ready to borrow') {
  await press(page, 'Control+Shift+O', 'Control+F5');
  await expect(page.getByLabel('Address')).toBeFocused();
  for (const words of [url, 'reader', PASSWORD, 'Town']) {
    await page.keyboard.type(words);
    await press(page, words === 'Town' ? 'Enter' : 'Tab');
  }
  await expect(page.getByRole('option', { name: /Harbour/ })).toContainText(standing);
}

test('a loan is heard while it arrives, a jump fetches its part first, and it is returned', async ({
  page,
  open,
}) => {
  const library = await lendingLibrary(FILES);
  const held = [];
  library.send = (request, response, content) =>
    content === FILES['a1.wav']
      ? held.push(() => sendFile(request, response, content))
      : sendFile(request, response, content);
  await open();
  await addLibrary(page, library.url);
  await expect(page.getByRole('listbox', { name: 'Books' })).toBeFocused();
  await press(page, 'End', 'Enter');
  await expect(reading(page)).toHaveAttribute('id', /one/);
  await press(page, 'ArrowDown', 'Space');
  await expect(reading(page)).toHaveAttribute('id', /page2/);
  await press(page, 'Space');
  expect(held.length).toBeGreaterThan(0);
  library.send = (request, response, content) => sendFile(request, response, content);
  for (const release of held) release();
  await expect(status(page)).toContainText('is all on the computer');

  await press(page, 'Control+Shift+O');
  const row = page.getByRole('option', { name: /Sound/ });
  await expect(row).toContainText('From Town, due March 4, 2099');
  await expect.poll(() => library.marks).toContain('s2.smil#');
  await press(page, 'Home', 'Delete');
  await expect(page.getByRole('button', { name: 'Keep it' })).toBeFocused();
  await press(page, 'Tab', 'Enter');
  await expect(status(page)).toContainText('Harbour is returned.');
  await expect(row).toHaveCount(0);
  expect(library.list).toBe('');
});

const WAITING = 'This part of the book has not been downloaded yet. Reading goes on when it comes.';

/** The second part is the start of a long MP3 file, of which the library sends only as much as it is allowed. */
async function slowLibrary() {
  const named = (content: unknown) => String(content).replaceAll('a2.wav', 'a2.mp3');
  const { 'a2.wav': _, ...others } = FILES;
  const audio = await mp3([noise(60, 44100)], 44100, 128);
  const files = {
    ...others,
    'book.opf': named(FILES['book.opf']),
    's2.smil': named(FILES['s2.smil']),
    'a2.mp3': audio,
  };
  const library = await lendingLibrary(files);
  let [allowed, sendMore] = [0, () => {}];
  library.send = (request, response, content) => {
    if (library.isDown) return request.socket.destroy();
    if (content !== audio) return sendFile(request, response, content);
    let sent = Number(/\d+/.exec(request.headers.range ?? '0')[0]);
    const range = sent > 0 && { 'content-range': `bytes ${sent}-${audio.length - 1}/${audio.length}` };
    response
      .writeHead(sent > 0 ? 206 : 200, { 'content-length': audio.length - sent, ...range })
      .flushHeaders();
    sendMore = () => {
      response.write(audio.subarray(sent, Math.max(sent, allowed)));
      sent = Math.max(sent, allowed);
      if (library.isDown) response.socket?.end();
    };
    return sendMore();
  };
  const allow = (share: number) => {
    allowed = Math.round(share * audio.length);
    sendMore();
  };
  return Object.assign(library, { allow });
}

async function borrowFrom(page, library) {
  await addLibrary(page, library.url);
  await expect(page.getByRole('listbox', { name: 'Books' })).toBeFocused();
  await press(page, 'End', 'Enter');
  await expect(reading(page)).toHaveAttribute('id', /one/);
}

test('marks, the time and jumps work while a loan arrives, and a part is waited for aloud and played as it comes', async ({
  page,
  open,
}) => {
  const library = await slowLibrary();
  await open();
  await borrowFrom(page, library);
  await press(page, 'Control+d');
  await expect(status(page)).toHaveText('Bookmark added.');
  await press(page, 'Control+i');
  await expect(status(page)).toContainText('0 seconds read, 24 seconds left');
  await press(page, 'Control+b');
  await expect(chosenOption(page)).toContainText('Some plain words');
  await press(page, 'Escape', 'Control+Shift+G');
  await page.locator('dialog input:focus').fill('75%');
  await press(page, 'Enter');
  await expect(reading(page)).toHaveAttribute('id', /f$/);
  if (!/Playing|Waiting/.test(await page.title())) await press(page, 'Control+2');
  await expect(status(page)).toHaveText(WAITING);
  await expect(page.getByRole('button', { name: 'Pause', exact: true })).toBeVisible();
  await press(page, 'Control+2');
  await expect(page).toHaveTitle(/Paused/);
  await press(page, 'Control+2');
  await expect(page).toHaveTitle(/Waiting/);
  library.allow(0.35);
  await expect(reading(page)).toHaveAttribute('id', /g$/, { timeout: 30_000 });
  await expect(page.getByRole('button', { name: 'Downloading Harbour', exact: true })).toBeVisible();
  await expect(page.getByRole('alert')).toHaveText('');
});

test('what has come plays with the library gone, the rest is not called missing, and it comes when the library is back', async ({
  page,
  open,
}) => {
  const library = await slowLibrary();
  const env = { BELLIS_DATA_DIR: scratchFolder() };
  await open(undefined, env);
  await borrowFrom(page, library);
  await expect.poll(() => library.fetched.map(({ url }) => url)).toContain('/a2.mp3');
  library.isDown = true;
  library.allow(0);

  await open(undefined, env);
  await expect(page.getByRole('listbox', { name: 'Books' })).toBeFocused();
  await press(page, 'Home', 'Enter');
  await expect(reading(page)).toHaveAttribute('id', /one/);
  await expect(
    statusLines(page).filter({ hasText: 'Bellis goes on trying, and what has come can be read.' }),
  ).toHaveCount(1);
  await press(page, ...Array(5).fill('Control+3'));
  await expect(reading(page)).toHaveAttribute('id', /d$/);
  await press(page, 'Control+2');
  await expect(status(page)).toHaveText(WAITING, { timeout: 15_000 });
  await expect(reading(page)).toHaveAttribute('id', /two/);
  await expect(page.getByRole('alert')).toHaveText('');
  library.isDown = false;
  library.allow(1);
  await expect(reading(page)).toHaveAttribute('id', /page2/, { timeout: 30_000 });
});

test('a book that may only be streamed is fetched as it is heard, and nothing of it is kept', async ({
  page,
  open,
}) => {
  const { files } = await toneBook(['one', newFile, 'two', newFile, 'three']);
  const library = await lendingLibrary(files, 2);
  library.accessPermission = 'STREAM_ONLY';
  const env = { BELLIS_DATA_DIR: scratchFolder() };
  const kept = () =>
    readdirSync(env.BELLIS_DATA_DIR, { recursive: true, encoding: 'utf8' }).filter((path) =>
      /\.(opf|smil|wav|mp3|parts)$/.test(path),
    );
  const fetchedAudio = () => library.fetched.filter(({ url }) => /\.(wav|mp3)$/.test(url)).length;
  await open(undefined, env);
  await addLibrary(page, library.url, 'Ready to download');
  await press(page, 'End', 'Enter');
  await expect(reading(page)).toHaveId('one');
  await expect.poll(fetchedAudio).toBe(2);
  await expect(page.getByRole('button', { name: 'Streaming Harbour', exact: true })).toBeVisible();
  expect(fetchedAudio()).toBe(2);
  await press(page, 'Control+2');
  await expect(page).toHaveTitle(/Finished/);
  await press(page, 'Control+Shift+O');
  await expect.poll(kept).toEqual([]);
  await expect(page.getByRole('option').first()).toContainText('Ready to stream');
  const { status: exit, stderr } = await bellisAsync(['library', 'borrow', 'Town', 'b1'], env);
  expect([exit, stderr, kept()]).toEqual([2, expect.stringContaining('streamed, but not kept'), []]);
});

test('a loan is not copied, and returning it in mid-download tells only of the return', async ({
  page,
  open,
}) => {
  const library = await lendingLibrary(FILES);
  library.send = (request, response, content) =>
    content === FILES['a2.wav'] || sendFile(request, response, content);
  await open();
  await addLibrary(page, library.url);
  await press(page, 'End', 'Enter');
  await expect(reading(page)).toHaveAttribute('id', /one/);
  await press(page, 'Shift+F5');
  await expect(page.getByRole('alert')).toContainText('is on loan from a library');
  await press(page, 'Control+Shift+F5');
  await page.getByRole('button', { name: 'Return it' }).click();
  await expect(status(page)).toContainText('Harbour is returned.');
  await expect(statusLines(page).filter({ hasText: /Copying|partly/ })).toHaveCount(0);
});
