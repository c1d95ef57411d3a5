import { translator, type WordingOf } from '../base/translation.ts';

export const t = translator([
  'If Orca is in browse mode, press the Orca key and A before you type.',
  'Close without saving?',
  'Dismiss',
  'Keep Bellis open',
  'Messages',
  'Next pane',
  'Opening…',
  'Playing',
  'Previous pane',
  'Some of your changes are not saved, and closing Bellis would lose them.',
  'Waiting',
]);

export type Wording = WordingOf<(typeof t.strings)[number]>;
