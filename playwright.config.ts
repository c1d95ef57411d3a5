import { availableParallelism } from 'node:os';
import { defineConfig } from '@playwright/test';

export default defineConfig({
  testMatch: '*.spec.ts',
  globalSetup: './test/support/scratch-setup.ts',
  reporter: 'list',
  timeout: 120_000,
  expect: { timeout: 15_000 },
  // A silent test spends part of its time waiting for the narrator, so there are more of them than cores.
  workers: availableParallelism() + 1,
  forbidOnly: Boolean(process.env.CI),
  projects: [
    { name: 'standard', testDir: 'test/browser', fullyParallel: true },
    // These record sound in real time, and a second browser would compete with it for the processor.
    { name: 'system', testDir: 'test/system', workers: 1 },
    { name: 'electron', testDir: 'test/electron', workers: 1 },
  ],
});
