import { createInterface } from 'node:readline/promises';
import { Writable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { COULD_NOT } from './terminal.ts';

/** From the terminal, unseen, or else the first line of standard input. */
export async function askPassword(): Promise<string> {
  if (!process.stdin.isTTY) return (await text(process.stdin)).split(/\r?\n/)[0] ?? '';
  process.stderr.write('Password: ');
  const unseen = new Writable({ write: (_chunk, _encoding, done) => done() });
  const lines = createInterface({ input: process.stdin, output: unseen, terminal: true }).on('SIGINT', () =>
    process.exit(COULD_NOT),
  );
  return lines.question('').finally(() => {
    lines.close();
    process.stderr.write('\n');
  });
}
