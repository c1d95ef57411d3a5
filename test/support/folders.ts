import { existsSync, mkdirSync, mkdtempSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const SHARED = join(ROOT, '..', 'shared');
export const HAS_SHARED = existsSync(join(SHARED, 'books'));
export const NO_SHARED = '../shared is not here';

export const BOOKS_OF_2005 = [
  'd3-are-you-ready',
  'd3-dontworry-audioncx',
  'd3-dp2-minimal',
  'd3-gh-mathml',
  'd3-great-painters',
  'd3-tobi-unicef-text',
];

export const sharedBook = (name: string) => join(SHARED, 'books', name);

export const scratchFolder = () => mkdtempSync(join(process.env.BELLIS_TEST_SCRATCH ?? tmpdir(), 't-'));

export type FileSet = Record<string, string | Uint8Array>;

export function writeFiles(files: FileSet, folder = scratchFolder()) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

/** Windows lets anyone make a junction, and only a developer make other links. */
export const linkFolder = (target: string, link: string) => symlinkSync(target, link, 'junction');
