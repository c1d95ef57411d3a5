import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { readWav } from './audio-files.ts';
import { ROOT, scratchFolder } from './folders.ts';

export const BELLIS = join(ROOT, 'dist', 'main', 'bellis.js');

/** Never the user's own data, documents or discs, nor the real hub of voices. */
export const environment = (more: NodeJS.ProcessEnv = {}) => ({
  ...process.env,
  BELLIS_DATA_DIR: scratchFolder(),
  BELLIS_DOCUMENTS: scratchFolder(),
  BELLIS_VOLUMES: scratchFolder(),
  BELLIS_KEYRING: 'off',
  BELLIS_LANGUAGES_URL: 'http://127.0.0.1:9',
  HF_ENDPOINT: 'http://127.0.0.1:1',
  ONNXRUNTIME_NODE_INSTALL: 'skip',
  ...more,
});

export function bellis(args: string[], env?: NodeJS.ProcessEnv) {
  const options = {
    encoding: 'utf8',
    env: environment(env),
    maxBuffer: 2 ** 28,
    timeout: 100_000,
    killSignal: 'SIGKILL',
  } as const;
  const { status, stdout, stderr } = spawnSync(process.execPath, [BELLIS, ...args], options);
  return { status, stdout, stderr };
}

/** For a test whose own process must go on serving meanwhile. */
export async function bellisAsync(args: string[], env?: NodeJS.ProcessEnv, input = '') {
  const child = spawn(process.execPath, [BELLIS, ...args], { env: environment(env) });
  child.stdin.end(input);
  const [stdout, stderr, [status]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, 'close'),
  ]);
  return { status, stdout, stderr };
}

export const bellisJson = (...args: string[]) => JSON.parse(bellis([...args, '--json']).stdout);

export function exportWav(book: string, ...args: string[]) {
  const file = join(scratchFolder(), 'out.wav');
  const { status, stderr } = bellis(['export', book, '-o', file, ...args]);
  if (status !== 0) throw new Error(stderr);
  return { ...readWav(readFileSync(file)), stderr, file };
}

export async function serve(
  book?: string,
  env?: NodeJS.ProcessEnv,
  command = BELLIS,
): Promise<{ url: string; server: ChildProcess }> {
  const server = spawn(process.execPath, [command, 'serve', ...(book ? [book] : []), '--port', '0'], {
    env: environment(env),
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const [url] = await Promise.race([once(createInterface(server.stdout), 'line'), once(server, 'exit')]);
  if (typeof url !== 'string') throw new Error(`bellis serve ended with status ${url}.`);
  return { url, server };
}
