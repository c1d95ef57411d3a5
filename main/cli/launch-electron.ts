import { spawn, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { APP_ROOT } from '../app-paths.ts';
import { sandboxFlags } from '../loopback/browser.ts';

const DOWNLOAD_TIMEOUT_MS = 180_000;

/** Runs the app in Electron until it quits. Gives false if Electron cannot be had, or cannot start. */
export async function runInElectron(book: string | undefined): Promise<boolean> {
  const binary = findBinary();
  if (!binary) return false;
  const { ELECTRON_RUN_AS_NODE: _asNode, ...env } = process.env;
  const args = [APP_ROOT, ...sandboxFlags(), ...(book ? [book] : [])];
  const started = Date.now();
  return new Promise((resolve) => {
    const child = spawn(binary, args, { stdio: 'ignore', env });
    child.on('error', () => resolve(false));
    child.on('exit', (status) => resolve(status === 0 || Date.now() - started > 10_000));
  });
}

/** Requiring the package would do the same, but with no time limit and with a stack trace on failure. */
function findBinary(): string | undefined {
  const folder = findPackage();
  if (!folder) return undefined;
  const installed = (): string | undefined => {
    const pointer = join(folder, 'path.txt');
    const binary = existsSync(pointer) ? join(folder, 'dist', readFileSync(pointer, 'utf8')) : undefined;
    return binary && existsSync(binary) ? binary : undefined;
  };
  if (!installed()) {
    spawnSync(process.execPath, [join(folder, 'install.js')], {
      stdio: 'ignore',
      timeout: DOWNLOAD_TIMEOUT_MS,
    });
  }
  return installed();
}

function findPackage(): string | undefined {
  try {
    return dirname(createRequire(join(APP_ROOT, 'package.json')).resolve('electron'));
  } catch {
    return undefined;
  }
}
