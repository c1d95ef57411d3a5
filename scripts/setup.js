// This runs before anything is installed, so it may use Node alone.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
export const BUILD_STAMP = join(ROOT, 'dist', '.built-from');
const INSTALL_STAMP = join(ROOT, 'node_modules', '.installed-from');
const SOURCES = [
  'player-core',
  'main',
  'renderer',
  'scripts',
  'docs',
  'locales',
  'package.json',
  'package-lock.json',
];

/**
 * Runs a program in the project's root, and ends this process if it fails. Its output goes to standard
 * error unless it is the result that the user asked for.
 * @param {string} program
 * @param {string[]} args
 * @param {{ isResult?: boolean }} options
 */
export function run(program, args, { isResult = false } = {}) {
  const shell = process.platform === 'win32' && program === 'npm';
  const { status, error } = spawnSync(program, args, { cwd: ROOT, stdio: [0, isResult ? 1 : 2, 2], shell });
  if (error) console.error(`${program} could not be run: ${error.message}`);
  if (status !== 0) process.exit(status ?? 2);
}

/** @param {string[]} paths */
function fingerprint(paths) {
  const hash = createHash('sha256');
  /** @param {string} path */
  const add = (path) => {
    if (!statSync(join(ROOT, path)).isDirectory()) hash.update(path).update(readFileSync(join(ROOT, path)));
    else for (const name of readdirSync(join(ROOT, path)).sort()) add(join(path, name));
  };
  paths.forEach(add);
  return hash.digest('hex');
}

export function sourceFingerprint() {
  return fingerprint(SOURCES);
}

/**
 * @param {string} stamp
 * @param {string} wanted
 */
function isCurrent(stamp, wanted) {
  return existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted;
}

/** A tree that the user installed, with no stamp, is current if npm wrote it after the lock file. */
function isInstalled() {
  if (isCurrent(INSTALL_STAMP, fingerprint(['package-lock.json']))) return true;
  const record = statSync(join(ROOT, 'node_modules', '.package-lock.json'), { throwIfNoEntry: false });
  const lock = statSync(join(ROOT, 'package-lock.json'));
  return existsSync(join(ROOT, 'node_modules', 'vite')) && (record?.mtimeMs ?? 0) + 1000 >= lock.mtimeMs;
}

function ensureInstalled() {
  if (!isInstalled()) {
    console.error('Installing the packages that Bellis needs. This happens once.');
    run('npm', ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error']);
  }
  writeFileSync(INSTALL_STAMP, fingerprint(['package-lock.json']));
}

export function ensureBuilt() {
  ensureInstalled();
  buildIfStale();
}

export function buildIfStale() {
  if (isCurrent(BUILD_STAMP, sourceFingerprint())) return;
  console.error('Building Bellis.');
  run(process.execPath, [join(ROOT, 'scripts', 'build.js')]);
}
