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

const rules = Object.entries(RULES).map(
  ([id, { severity, clause, demand }]) => `| \`${id}\` | ${severity} | ${clause} | ${demand} |`,
);
writeFileSync(
  join(ROOT, 'docs', 'rules.md'),
  `# The rules of the checker

A bare clause number is one of ANSI/NISO Z39.86-2005. [Checking a book](checking.md) has the thresholds, and what is left out.

| Rule | Severity | Clause | In a sound book |
| --- | --- | --- | --- |
${rules.join('\n')}
`,
);

/** @type {{ module: { MENUS: Parameters<typeof keyReference>[0] } }} */
const {
  module: { MENUS },
} = await runnerImport(join(ROOT, 'renderer', 'commands', 'command-table.ts'));
writeFileSync(join(ROOT, 'docs', 'keys.md'), keyReference(MENUS));
