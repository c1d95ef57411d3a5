import { join } from 'node:path';
import { expect, test } from 'vitest';
import { isCommand } from '../../main/cli/program.ts';
import { bookAmong, ownArguments } from '../../main/electron/arguments.ts';
import { createHost } from '../../main/host/host.ts';
import { ROOT } from '../support/folders.ts';

test('the installed app tells a command from a book, past the switches of Chromium', () => {
  const args = ownArguments(['/opt/bellis', '--no-sandbox', 'check', 'a', '--quick'], false);
  expect([args, isCommand(args)]).toEqual([['check', 'a', '--quick'], true]);
  expect(isCommand(ownArguments(['electron', '--inspect=0', '.', 'my book'], true))).toBe(false);
  expect([bookAmong([]), bookAmong(['file:///books/a%20b.epub'])]).toEqual([undefined, '/books/a b.epub']);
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
