import type { BookChoice } from '../../main/host-types.ts';
import type { PhraseFacts } from '../../player-core/check/phrase-facts.ts';
import type { Mark } from '../../player-core/store/book-record.ts';

export type DialogRequest =
  | { readonly name: 'open' | 'keys' | 'settings' | 'skippables' | 'go-to-page' | 'go-to-time' | 'lists' }
  | { readonly name: 'choose-book'; readonly choices: readonly BookChoice[] }
  | {
      readonly name:
        | 'import-marks'
        | 'export-marks'
        | 'add-folder'
        | 'find'
        | 'display'
        | 'sleep'
        | 'save-report';
    }
  | {
      readonly name: 'inspector';
      readonly phrase: PhraseFacts;
      readonly metadata: readonly [string, string][];
    }
  /** `at` is the id of the mark to start on. */
  | { readonly name: 'marks'; readonly at?: string }
  | { readonly name: 'edit-mark'; readonly mark: Mark; readonly fromList?: boolean }
  | {
      readonly name: 'confirm';
      readonly question: string;
      readonly detail: string;
      readonly yes: string;
      readonly no: string;
      onYes(): unknown;
    }
  | { readonly name: 'picture'; readonly url: string; readonly description: string };
