import { chmodSync, copyFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'vite';
import { writeGuide } from './guide.js';
import { PRINT_TOOLS } from './notice-facts.js';
import { thirdPartyNotices } from './notices.js';
import { poFiles } from './po-files.js';
import { BUILD_STAMP, ROOT, run, sourceFingerprint } from './setup.js';

const dist = join(ROOT, 'dist');
const fingerprint = sourceFingerprint();
rmSync(dist, { recursive: true, force: true });

/** The window imports the core through index files, and each thread should load only the parts that it uses. */
const treeshake = { moduleSideEffects: [{ test: /player-core/, sideEffects: false }] };

await build({
  configFile: false,
  logLevel: 'error',
  root: join(ROOT, 'renderer'),
  base: './',
  plugins: [poFiles],
  worker: { format: 'es', plugins: () => [poFiles], rolldownOptions: { treeshake } },
  build: {
    outDir: join(dist, 'renderer'),
    target: 'es2023',
    assetsInlineLimit: 0,
    modulePreload: false,
    rolldownOptions: { treeshake },
  },
});

/**
 * @param {Record<string, string>} input
 * @param {'es' | 'cjs'} format
 */
function buildForNode(input, format) {
  return build({
    configFile: false,
    logLevel: 'error',
    root: ROOT,
    // These stay outside. Most look for their data beside their own script, and the AAC decoder may not be distributed.
    ssr: {
      noExternal: true,
      external: [
        'electron',
        'koffi',
        'onnxruntime-node',
        '@napi-rs/keyring',
        '@audio/decode-aac',
        '@echogarden/sonic-wasm',
        '@echogarden/speex-resampler-wasm',
        '@echogarden/espeak-ng-emscripten',
        'speech-rule-engine',
      ],
    },
    build: {
      ssr: true,
      outDir: join(dist, 'main'),
      emptyOutDir: false,
      target: 'node20',
      rolldownOptions: {
        input,
        output: { format, entryFileNames: format === 'es' ? '[name].js' : '[name].cjs' },
      },
    },
  });
}

await buildForNode(
  {
    bellis: 'main/cli/bellis.ts',
    electron: 'main/electron/electron.ts',
    library: 'main/library.ts',
    'player-core': 'player-core/index.ts',
    job: 'main/jobs/job.worker.ts',
    print: 'main/print/print.worker.ts',
    profile: 'main/check/profile.worker.ts',
    voice: 'main/speech/piper/voice.worker.ts',
  },
  'es',
);
// A sandboxed preload script cannot be a module.
await buildForNode({ preload: 'main/electron/preload.ts' }, 'cjs');
run(process.execPath, [
  join(ROOT, 'node_modules', 'typescript', 'bin', 'tsc'),
  '-p',
  'main/tsconfig.types.json',
]);
mkdirSync(join(dist, 'print'));
for (const [name, source] of Object.entries(PRINT_TOOLS))
  copyFileSync(join(ROOT, 'node_modules', source), join(dist, 'print', name));
writeGuide(join(dist, 'guide'));
writeFileSync(join(dist, 'THIRD-PARTY-NOTICES.txt'), thirdPartyNotices());
chmodSync(join(dist, 'main', 'bellis.js'), 0o755);
writeFileSync(BUILD_STAMP, fingerprint);
