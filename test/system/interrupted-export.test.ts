import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { BELLIS, environment } from '../support/command-line.ts';
import { writeFiles } from '../support/folders.ts';

// This needs signals, which a test cannot count on under Windows.

test.each(['SIGTERM', 'SIGINT'] as const)(
  'the export of an endless sentence makes sound, ends at %s, and leaves no file',
  async (signal) => {
    const folder = writeFiles({ 'endless.txt': 'and so it goes on '.repeat(30_000) });
    const args = [BELLIS, 'export', join(folder, 'endless.txt'), '-o', join(folder, 'endless.wav')];
    const child = spawn(process.execPath, args, { env: environment(), stdio: 'ignore' });
    onTestFinished(() => void child.kill('SIGKILL'));
    const hasSound = () =>
      readdirSync(folder).some((name) => name.endsWith('.part') && statSync(join(folder, name)).size > 1000);
    await expect.poll(hasSound, { timeout: 60_000 }).toBe(true);
    child.kill(signal);
    expect((await once(child, 'close'))[0]).toBe(2);
    expect(readdirSync(folder)).toEqual(['endless.txt']);
  },
);
