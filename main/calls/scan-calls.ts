import type { Call, NoValues } from './call.ts';

/** The calls of the page about the languages that scans are recognised in. Adding one is a job. */
export interface ScanCalls {
  'GET scan-languages': Call<NoValues, ListedScanLanguage[]>;
  'POST scan-languages/remove': Call<{ id: string }, void>;
}

export interface ListedScanLanguage {
  /** Tesseract's name for it, such as `fra`. */
  readonly id: string;
  /** Its tag by BCP 47. */
  readonly language: string;
  /** In bytes, of one that can be fetched. */
  readonly size: number | undefined;
  readonly licence: string | undefined;
  readonly installed: boolean;
  /** It comes with Bellis. */
  readonly builtIn: boolean;
}
