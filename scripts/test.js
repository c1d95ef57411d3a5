// `npm test` runs the unit and browser tests. `npm run test:system` runs those that need system tools,
// and `npm run test:electron` the one that needs the Electron binary. `-- unit`, `-- wine` or `-- browser` runs one part.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ensureBuilt, ROOT, run } from './setup.js';

ensureBuilt();
const { findChromium } = await import('./find-chromium.js');
const vitest = join(ROOT, 'node_modules', 'vitest', 'vitest.mjs');
const playwright = join(ROOT, 'node_modules', '@playwright', 'test', 'cli.js');

const args = process.argv.slice(2);
const project = args.find((word) => ['system', 'electron'].includes(word)) ?? 'standard';

if (project !== 'electron' && !findChromium()) {
  console.error('Getting a browser for the tests.');
  if (process.getuid?.() === 0 && existsSync('/etc/debian_version')) {
    const install = 'apt-get update && apt-get install -y --no-install-recommends chromium fonts-dejavu-core';
    spawnSync('sh', ['-c', install], {
      stdio: [0, 2, 2],
      env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
    });
  }
  if (!findChromium()) run(process.execPath, [playwright, 'install', 'chromium']);
}
if (!existsSync(join(ROOT, '..', 'shared'))) {
  console.error('../shared is not here, so the tests on real books and official DTDs are skipped.');
}

const PARTS = ['unit', 'wine', 'browser'];
const parts = PARTS.some((part) => args.includes(part)) ? args : PARTS;
if (project !== 'electron' && parts.includes('unit'))
  run(process.execPath, [vitest, 'run', '--project', project], { isResult: true });
if (project === 'system' && parts.includes('wine'))
  run(process.execPath, [vitest, 'run', '--project', 'wine'], { isResult: true });
if (parts.includes('browser'))
  run(process.execPath, [playwright, 'test', '--project', project], { isResult: true });
