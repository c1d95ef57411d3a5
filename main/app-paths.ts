import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import envPaths from 'env-paths';

/** The folder with package.json, whether this runs from the source, a bundle or an installed app. */
export const APP_ROOT = findRoot(dirname(fileURLToPath(import.meta.url)));
export const PAGE_FOLDER = join(APP_ROOT, 'dist', 'renderer');
export const WELCOME_BOOK = join(APP_ROOT, 'assets', 'welcome');
/** A short tone in each coding, for `bellis doctor`. */
export const TONES = join(APP_ROOT, 'assets', 'tones');
export const GUIDE = join(APP_ROOT, 'dist', 'guide');

/** PDFium and Tesseract, with English. */
export const PRINT_TOOLS = join(APP_ROOT, 'dist', 'print');

export function voiceData(): string {
  return join(
    dirname(createRequire(import.meta.url).resolve('@echogarden/espeak-ng-emscripten')),
    'espeak-ng.data',
  );
}

export function dataFolder(): string {
  return resolve(process.env.BELLIS_DATA_DIR || envPaths('bellis', { suffix: '' }).data);
}

function findRoot(folder: string): string {
  const parent = dirname(folder);
  return existsSync(join(folder, 'package.json')) || parent === folder ? folder : findRoot(parent);
}
