import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { layerFaults } from '../../scripts/check-layers.js';
import { ROOT, writeFiles } from '../support/folders.ts';

const TOPS = { 'player-core/index.ts': '', 'main/library.ts': '', 'renderer/start.ts': '' };

test.each([
  ['renderer/ui/a.ts', "import { b } from '../services/b.ts';", /services lies above ui/],
  ['renderer/session/a.ts', "import type { B } from '../features/marks/b.ts';", /only start.ts/],
  ['renderer/features/marks/a.ts', "export * from '../shelf/b.ts';", /only start.ts/],
  ['renderer/features/marks/a.ts', "await import('../../window/b.ts');", /window lies above/],
  ['renderer/window/a.ts', "import '../features/help/index.ts';", /only start.ts/],
  ['renderer/audio/a.ts', "new Worker(new URL('../session/b.worker.ts', import.meta.url));", /lies above/],
  ['renderer/base/a.ts', "import { b } from '../../player-core/book/b.ts';", /through its index.ts/],
  ['renderer/base/a.ts', "import { b } from '../../main/store/b.ts';", /share only/],
  ['renderer/extra/a.ts', "import { b } from '../base/b.ts';", /has no place/],
  ['player-core/book/a.ts', "import type { B } from '../playback/b.ts';", /playback lies above book/],
  ['player-core/book/a.ts', "import { b } from '../../main/b.ts';", /has no place|neither side/],
  ['main/files/a.ts', "import { b } from '../host/b.ts';", /host lies above files/],
])('the linter refuses %s with %s', (file, source, fault) => {
  expect(layerFaults(writeFiles({ ...TOPS, [file]: source }))).toEqual([expect.stringMatching(fault)]);
});

test.each(['player-core/book', 'main/files', 'renderer/base'])(
  'the linter refuses a cycle of types in %s',
  (folder) => {
    const settings = {
      ...JSON.parse(readFileSync(join(ROOT, 'biome.json'), 'utf8')),
      vcs: { enabled: false },
    };
    const project = writeFiles({
      'biome.json': JSON.stringify(settings),
      [`${folder}/a.ts`]: "import type { B } from './b.ts';\nexport type A = B[];\n",
      [`${folder}/b.ts`]: "import type { A } from './a.ts';\nexport type B = A[];\n",
    });
    const biome = join(ROOT, 'node_modules', '@biomejs', 'biome', 'bin', 'biome');
    const { status, stderr } = spawnSync(process.execPath, [biome, 'lint'], {
      cwd: project,
      encoding: 'utf8',
    });
    expect([status, stderr]).toEqual([1, expect.stringContaining('noImportCycles')]);
  },
);
