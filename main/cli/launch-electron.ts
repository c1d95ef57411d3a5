import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { mkdtemp, readdir, rm, stat } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { APP_ROOT } from '../app-paths.ts';
import { sandboxFlags } from '../loopback/browser.ts';
import { tell } from './terminal.ts';

const LONGEST_STALL_MS = 60_000;
const LOOKS_IN_A_STALL = 60;
/** A screen reader speaks every line, so there are few. */
const MEGABYTES_A_LINE = 20;

/** Runs the app in Electron until it quits. Gives false if Electron cannot be had, or cannot start. */
export async function runInElectron(book: string | undefined): Promise<boolean> {
  const folder = findPackage();
  if (folder && !installedElectron()) await downloadElectron(join(folder, 'install.js'), tell);
  const binary = installedElectron();
  if (!binary) return false;
  const { args, env } = electronCommand(book ? [book] : []);
  const started = Date.now();
  return new Promise((resolve) => {
    const child = spawn(binary, args, { stdio: 'ignore', env });
    child.on('error', () => resolve(false));
    child.on('exit', (status) => resolve(status === 0 || Date.now() - started > 10_000));
  });
}

export function electronCommand(own: readonly string[]): { args: string[]; env: NodeJS.ProcessEnv } {
  const { ELECTRON_RUN_AS_NODE: _asNode, ...env } = process.env;
  return { args: [APP_ROOT, ...sandboxFlags(), ...own], env };
}

/** Requiring the package would give this too, but would first download the binary in silence. */
export function installedElectron(): string | undefined {
  const folder = findPackage();
  if (!folder || !existsSync(join(folder, 'path.txt'))) return undefined;
  const binary = join(folder, 'dist', readFileSync(join(folder, 'path.txt'), 'utf8'));
  return existsSync(binary) ? binary : undefined;
}

/** Runs Electron's own installer for as long as bytes keep coming. They are counted in the temporary folder that it is given. */
export async function downloadElectron(
  installer: string,
  say: (line: string) => void,
  longestStallMs = LONGEST_STALL_MS,
): Promise<void> {
  say('Downloading Electron, which shows the window. It is over 100 MB, and is needed only once.');
  const folder = await mkdtemp(join(tmpdir(), 'bellis-electron-'));
  const env = { ...process.env, TMPDIR: folder, TEMP: folder, TMP: folder };
  const child = spawn(process.execPath, [installer], { stdio: 'ignore', env });
  const ended = once(child, 'exit').then(
    () => true,
    () => true,
  );
  let [bytes, stalledLooks, told] = [0, 0, 0];
  while (!(await Promise.race([ended, sleep(longestStallMs / LOOKS_IN_A_STALL, false)]))) {
    const now = await bytesIn(folder);
    stalledLooks = now === bytes ? stalledLooks + 1 : 0;
    bytes = now;
    if (bytes / 1e6 >= told + MEGABYTES_A_LINE) {
      told = Math.floor(bytes / 1e6);
      say(`${told} MB so far.`);
    }
    if (stalledLooks === LOOKS_IN_A_STALL) child.kill();
  }
  if (child.exitCode !== 0) say(child.killed ? 'The download has stalled.' : 'The download has failed.');
  await rm(folder, { recursive: true, force: true, maxRetries: 5 });
}

async function bytesIn(folder: string): Promise<number> {
  const names = await readdir(folder, { recursive: true }).catch(() => []);
  const sizes = names.map((name) =>
    stat(join(folder, name)).then(
      ({ size }) => size,
      () => 0,
    ),
  );
  return (await Promise.all(sizes)).reduce((total, size) => total + size, 0);
}

function findPackage(): string | undefined {
  try {
    return dirname(createRequire(join(APP_ROOT, 'package.json')).resolve('electron'));
  } catch {
    return undefined;
  }
}
