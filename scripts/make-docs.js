// Writes the pages of the manual that are tables in the code. Tests check that they are current.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runnerImport } from 'vite';
import { keyReference } from './key-reference.js';
import { ROOT } from './setup.js';

/** @type {{ module: typeof import('../player-core/check/rules.ts') }} */
const {
  module: { RULES },
} = await runnerImport(join(ROOT, 'player-core', 'check', 'rules.ts'));

/**
 * Node has no use for the window's style sheets, pictures and worklet.
 * @type {import('vite').Plugin}
 */
const withoutAssets = {
  name: 'without-assets',
  enforce: 'pre',
  resolveId: (id) => (/\.(css|svg)$|\?worker/.test(id) ? '\0asset' : undefined),
  load: (id) => (id === '\0asset' ? 'export default ""' : undefined),
};

const rules = Object.entries(RULES).map(
  ([id, { severity, clause, demand }]) => `| \`${id}\` | ${severity} | ${clause} | ${demand} |`,
);
writeFileSync(
  join(ROOT, 'docs', 'rules.md'),
  `# The rules of the checker

A bare clause number is one of ANSI/NISO Z39.86-2005. [How books are checked](check-method.md) has the thresholds, and what is left out.

| Rule | Severity | Clause | In a sound book |
| --- | --- | --- | --- |
${rules.join('\n')}
`,
);

/** @type {{ module: { commands: Parameters<typeof keyReference>[0] } }} */
const {
  module: { commands },
} = await runnerImport(join(ROOT, 'renderer', 'start.ts'), { plugins: [withoutAssets] });
writeFileSync(join(ROOT, 'docs', 'keys.md'), keyReference(commands));
