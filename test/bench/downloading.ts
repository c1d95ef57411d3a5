import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { BELLIS, bellisAsync, environment } from '../support/command-line.ts';
import { scratchFolder } from '../support/folders.ts';
import { lendingLibrary, loopbackServer, PASSWORD, sendFile } from '../support/lending-library.ts';
import { soundDaisy3 } from '../support/sound-books.ts';
import { type Bench, ms, now } from './figures.ts';

const MEGABYTE = Buffer.alloc(2 ** 20, 1);

/** A loan with one file of 1 GB, over loopback. Bellis also flushes it to the disk, so curl is followed by `sync`. */
export async function downloading({ report }: Bench) {
  const sendLarge = (response) =>
    Readable.from(Array(1024).fill(MEGABYTE)).pipe(response.writeHead(200, { 'content-length': 2 ** 30 }));
  const library = await lendingLibrary({ ...soundDaisy3(), 'large.bin': '' });
  library.size = 2 ** 30;
  library.send = (request, response, content) =>
    content === '' ? sendLarge(response) : sendFile(request, response, content);
  const folder = scratchFolder();
  const env = environment({ BELLIS_DATA_DIR: join(folder, 'data') });
  await bellisAsync(['library', 'add', 'town', library.url, '--user', 'reader'], env, PASSWORD);
  async function timed(...command: string[]) {
    const start = now();
    const [status] = await once(
      spawn('time', ['-qf', '%M', '-o', 'peak', ...command], { env, cwd: folder, stdio: 'ignore' }),
      'exit',
    );
    if (status !== 0) throw new Error(`${command.join(' ')} failed.`);
    return `${ms(now() - start)}, ${Math.round(Number(readFileSync(join(folder, 'peak'), 'utf8')) / 1024)} MB`;
  }
  report('A loan of 1 GB', await timed(process.execPath, BELLIS, 'library', 'borrow', 'town', 'b1'));
  const { url } = await loopbackServer((_, response) => sendLarge(response));
  report('curl, the same file', await timed('sh', '-c', `curl -sf -o large ${url} && sync large`));
  rmSync(folder, { recursive: true });
}
