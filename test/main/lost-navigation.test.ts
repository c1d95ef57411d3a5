import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { expect, onTestFinished, test } from 'vitest';
import { BELLIS, environment } from '../support/command-line.ts';
import { writeFiles } from '../support/folders.ts';
import { toneBook } from '../support/tone-book.ts';

test('a fault of the NCX alone is told on the terminal, and the book is served', async () => {
  const folder = writeFiles({ ...(await toneBook(['a'])).files, 'book.ncx': '' });
  const child = spawn(process.execPath, [BELLIS, 'serve', folder, '--port', '0'], { env: environment() });
  onTestFinished(() => void child.kill());
  const lines = await Promise.all(
    [child.stdout, child.stderr].map(async (stream) => (await once(createInterface(stream), 'line'))[0]),
  );
  expect(lines).toEqual([expect.stringMatching(/^http:/), expect.stringMatching(/book\.ncx is damaged/)]);
});
