import { defineConfig } from 'vitest/config';
import { poFiles } from './scripts/po-files.js';

// Each worker keeps the modules that it has loaded, since loading them for every file took a fifth of the run.
const shared = {
  isolate: false,
  testTimeout: 120_000,
  hookTimeout: 120_000,
  globalSetup: 'test/support/scratch-setup.ts',
};

const UNDER_WINE = 'test/system/windows-*.test.ts';

export default defineConfig({
  test: {
    // Vitest would leave one core idle, which is half of a small machine.
    maxWorkers: '100%',
    projects: [
      {
        plugins: [poFiles],
        test: { ...shared, name: 'standard', include: ['test/**/*.test.ts'], exclude: ['test/system/**'] },
      },
      { test: { ...shared, name: 'system', include: ['test/system/**/*.test.ts'], exclude: [UNDER_WINE] } },
      { test: { ...shared, name: 'wine', include: [UNDER_WINE] } },
    ],
  },
});
