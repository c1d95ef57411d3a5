import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Gives a test run one folder for all its files, and removes it at the end. */
export default function setup() {
  const root = mkdtempSync(join(tmpdir(), 'bellis-'));
  process.env.BELLIS_TEST_SCRATCH = root;
  return () => rmSync(root, { recursive: true, force: true, maxRetries: 3 });
}
