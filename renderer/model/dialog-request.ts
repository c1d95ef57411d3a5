import type { BookChoice } from '../../main/host/host-types.ts';

export type DialogRequest =
  | { readonly name: 'open' | 'keys' | 'settings' | 'skippables' | 'go-to-page' | 'go-to-time' | 'lists' }
  | { readonly name: 'choose-book'; readonly choices: readonly BookChoice[] }
  | { readonly name: 'external-link'; readonly url: string }
  | { readonly name: 'picture'; readonly url: string; readonly description: string };
