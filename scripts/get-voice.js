// Fetches the real voice that the system tests and the benchmark use. Where the hub cannot be reached, those tests are skipped.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ROOT } from './setup.js';

export const REAL_VOICE = 'en_US-ljspeech-medium';
/** A data folder in which it is installed. */
export const REAL_VOICE_DATA = join(ROOT, 'node_modules', '.cache', 'real-voice');

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const { status } = spawnSync(
    process.execPath,
    [join(ROOT, 'dist', 'main', 'bellis.js'), 'voices', 'add', REAL_VOICE],
    {
      stdio: 'inherit',
      env: { ...process.env, BELLIS_DATA_DIR: REAL_VOICE_DATA },
    },
  );
  process.exitCode = status ?? 2;
}
