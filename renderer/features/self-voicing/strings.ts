import { translator, type WordingOf } from '../../base/translation.ts';

export const t = translator([
  'Speak menus and messages',
  'To make Bellis speak its menus and messages, press F7.',
  'button',
  'check box',
  'choice',
  'collapsed',
  'expanded',
  'link',
  'menu',
  'off',
  'on',
  'slider',
  'text field',
  '{text} deleted',
]);

export type Wording = WordingOf<(typeof t.strings)[number]>;
