import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { dataFolder, PRINT_TOOLS } from '../app-paths.ts';

/** A language that scans can be recognised in. */
export interface ScanLanguage {
  /** Tesseract's name for it, such as `fra` or `chi_sim`. */
  readonly id: string;
  readonly file: string;
}

export const BUILT_IN_LANGUAGE = 'eng';
export const LANGUAGE_FILE = /^([a-z]{3}(?:_[a-z]+)*)\.traineddata(\.gz)?$/;

export function scanLanguagesFolder(): string {
  return join(dataFolder(), 'scan-languages');
}

/** English comes first. */
export async function installedScanLanguages(): Promise<ScanLanguage[]> {
  const names = (await readdir(scanLanguagesFolder()).catch(() => [])).sort();
  const added = names.flatMap((name) => {
    const [, id] = LANGUAGE_FILE.exec(name) ?? [];
    return id ? { id, file: join(scanLanguagesFolder(), name) } : [];
  });
  return [{ id: BUILT_IN_LANGUAGE, file: join(PRINT_TOOLS, 'eng.traineddata.gz') }, ...added];
}

/** Its tag by BCP 47. */
export function tagOfScanLanguage(id: string): string {
  if (id.startsWith('chi_')) return id.startsWith('chi_tra') ? 'zh-Hant' : 'zh-Hans';
  return new Intl.Locale(id.slice(0, 3)).toString();
}
