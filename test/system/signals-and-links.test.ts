import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, symlinkSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect, test } from 'vitest';
import { FolderFiles } from '../../main/files/folder-files.ts';
import { BELLIS, environment } from '../support/command-line.ts';
import { writeFiles } from '../support/folders.ts';
import { soundDaisy3 } from '../support/sound-books.ts';

// These need signals, shell scripts or links to files, which a test cannot count on under Windows.

test('an interrupted check reports the books that it finished', async () => {
  const books = Array(300).fill(writeFiles(soundDaisy3()));
  const child = spawn(process.execPath, [BELLIS, 'check', ...books], { env: environment() });
  const output: string[] = [];
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (data) => output.push(String(data)));
  await once(child.stdout, 'data');
  child.kill('SIGINT');
  expect((await once(child, 'close'))[0]).toBe(2);
  expect(output.join('')).toMatch(/Books checked: [1-9].*The check was cancelled after \d+ of 300 books/s);
});

test('with no browser that starts, bellis prints the address, and ends when its page has gone', async () => {
  const tools = writeFiles(
    Object.fromEntries(['browser', 'xdg-open', 'open'].map((name) => [name, '#!/bin/sh\nexit 1\n'])),
  );
  for (const name of ['browser', 'xdg-open', 'open']) chmodSync(join(tools, name), 0o755);
  const env = environment({ BELLIS_SHELL: 'loopback', BELLIS_BROWSER: join(tools, 'browser'), PATH: tools });
  const child = spawn(process.execPath, [BELLIS], { env });
  const [address] = await once(createInterface(child.stdout), 'line');
  const [page] = await once(get(`${address}presence`), 'response');
  page.destroy();
  expect(await once(child, 'exit')).toEqual([0, null]);
});

test('a link to a file outside the book is neither read nor opened', async () => {
  const outer = writeFiles({ 'private.wav': 'secret', 'book/a.opf': '' });
  symlinkSync(join(outer, 'private.wav'), join(outer, 'book', 'link.wav'));
  const files = new FolderFiles(join(outer, 'book'));
  await expect(files.read('link.wav')).rejects.toThrow(/lies outside the folder/);
  await expect(files.open('link.wav')).rejects.toThrow(/lies outside the folder/);
});
