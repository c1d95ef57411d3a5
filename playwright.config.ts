import { defineConfig } from '@playwright/test';

export default defineConfig({
  testMatch: '*.spec.ts',
  globalSetup: './test/support/scratch-setup.ts',
  reporter: 'list',
  timeout: 120_000,
  expect: { timeout: 15_000 },
  // Sound plays in real time, and a second browser would compete with it for the processor.
  workers: 1,
  forbidOnly: Boolean(process.env.CI),
  projects: [
    { name: 'standard', testDir: 'test/browser' },
    { name: 'system', testDir: 'test/system' },
    { name: 'electron', testDir: 'test/electron' },
  ],
});
