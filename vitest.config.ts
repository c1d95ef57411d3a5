import { defineConfig } from 'vitest/config';

const shared = { testTimeout: 120_000, hookTimeout: 120_000, globalSetup: 'test/support/scratch-setup.ts' };

export default defineConfig({
  test: {
    projects: [
      { test: { ...shared, name: 'standard', include: ['test/**/*.test.ts'], exclude: ['test/system/**'] } },
      { test: { ...shared, name: 'system', include: ['test/system/**/*.test.ts'] } },
    ],
  },
});
