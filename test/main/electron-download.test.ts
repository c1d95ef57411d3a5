import { join } from 'node:path';
import { expect, test } from 'vitest';
import { downloadElectron } from '../../main/cli/launch-electron.ts';
import { writeFiles } from '../support/folders.ts';

/** A stand-in for Electron's installer. It puts 1 MB in its temporary folder every tenth of a second. */
async function download(megabytes: number, atEnd: string) {
  const script = `const file = require('path').join(require('os').tmpdir(), 'electron.zip');
    let left = ${megabytes};
    setInterval(() => (left-- > 0 ? require('fs').appendFileSync(file, Buffer.alloc(1e6)) : ${atEnd}), 100);`;
  const lines: string[] = [];
  await downloadElectron(
    join(writeFiles({ 'install.cjs': script }), 'install.cjs'),
    (line) => lines.push(line),
    4000,
  );
  return lines;
}

test.concurrent('a slow download is told of, and goes on for longer than a stall may', async () => {
  const lines = await download(55, 'process.exit(0)');
  expect(lines.join(' ')).toMatch(/^Downloading Electron.*once\.( \d+ MB so far\.)+$/);
});

test.concurrent('a download that stalls is stopped, and that is said', async () => {
  expect((await download(2, '0')).at(-1)).toBe('The download has stalled.');
});
