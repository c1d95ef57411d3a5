// `npm run bench` takes every measure. Names after `--` choose some, and `--short` cuts the long recordings.
import { join } from 'node:path';
import { ensureBuilt, ROOT } from './setup.js';

ensureBuilt();
const { runnerImport } = await import('vite');
/** @type {{ module: { runBenchmark(args: string[]): Promise<void> } }} */
const { module } = await runnerImport(join(ROOT, 'test', 'bench', 'benchmark.ts'));
await module.runBenchmark(process.argv.slice(2));
