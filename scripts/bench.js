// `npm run bench` takes the main measures. Names after `--` choose measures and books, and `--short` cuts the long recordings.
import { join } from 'node:path';
import { ensureBuilt, ROOT } from './setup.js';

ensureBuilt();
// A server, since the core loads its decoders only when they are used.
const { createServer } = await import('vite');
const server = await createServer({
  configFile: false,
  root: ROOT,
  logLevel: 'error',
  server: { middlewareMode: true, ws: false, watch: null },
});
const { runBenchmark } = await server.ssrLoadModule(join(ROOT, 'test', 'bench', 'benchmark.ts'));
await runBenchmark(process.argv.slice(2)).finally(() => server.close());
