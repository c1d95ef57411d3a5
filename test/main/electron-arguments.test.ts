import { rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { isCommand } from '../../main/cli/program.ts';
import { bookAmong, ownArguments } from '../../main/electron/arguments.ts';
import { DialogFolders } from '../../main/electron/dialog-folders.ts';
import { createHost } from '../../main/host/host.ts';
import { documentsFolder } from '../../main/places/user-folders.ts';
import { ROOT, scratchFolder } from '../support/folders.ts';

test('the installed app tells a command from a book, past the switches of Chromium', () => {
  const args = ownArguments(['/opt/bellis', '--no-sandbox', 'check', 'a', '--quick'], false);
  expect([args, isCommand(args)]).toEqual([['check', 'a', '--quick'], true]);
  expect(isCommand(ownArguments(['electron', '--inspect=0', '.', 'my book'], true))).toBe(false);
  const book = resolve('/books/a b.epub');
  expect([bookAmong([]), bookAmong([pathToFileURL(book).href])]).toEqual([undefined, book]);
});

test('an address stays an address, and anything else is a path', () => {
  expect(bookAmong(['https://books.invalid/a.mp3?key=b//c'])).toBe('https://books.invalid/a.mp3?key=b//c');
  for (const path of ['my book', 'file:///a%2Fb']) expect(bookAmong([path])).toBe(resolve(path));
});

test('the two dashes of the launcher are dropped, and those of the user are kept', () => {
  expect(ownArguments(['Bellis.exe', '--', 'info', '--', '-book'], false)).toEqual(['info', '--', '-book']);
  expect(ownArguments(['Bellis.exe', 'info', '--', '-book'], false)).toEqual(['info', '--', '-book']);
});

test('a native dialog starts where its last choice was made, while that folder is there', async () => {
  const [profile, stick, documents] = [scratchFolder(), scratchFolder(), await documentsFolder()];
  await new DialogFolders(profile).remember('book', join(stick, 'a.epub'));
  const folders = new DialogFolders(profile);
  expect([await folders.startFor('book'), await folders.startFor('marks')]).toEqual([stick, documents]);
  rmSync(stick, { recursive: true });
  expect(await folders.startFor('book')).toBe(documents);
});

test('the host answers on the scheme of the Electron shell, with ranges', async () => {
  const host = createHost(undefined);
  const post = { method: 'POST', body: JSON.stringify({ path: join(ROOT, 'assets', 'welcome') }) };
  const { url } = await (await host(new Request('bellis://app/api/books', post))).json();
  const part = await host(
    new Request(`bellis://app/${url}?path=welcome.mp3`, { headers: { Range: 'bytes=10-19' } }),
  );
  expect([part.status, (await part.arrayBuffer()).byteLength]).toEqual([206, 10]);
});
