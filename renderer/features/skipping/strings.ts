import { translator, type WordingOf } from '../../base/translation.ts';

export const t = translator([
  'All structures',
  'Annotations',
  'Hear the name: {name}',
  'Leave the table, list, note or sidebar',
  'Line numbers',
  'Next column, or inner list',
  'Next row or list item',
  'Note references',
  'Notes',
  'Page numbers',
  'Previous column, or outer list',
  'Previous row or list item',
  'Producer’s notes',
  'Read these as they come',
  'Read: {name}',
  'Settings that the producer advises against changing',
  'Sidebars',
  'The escape key leaves',
  'The innermost structure',
  'This book has nothing that can be skipped.',
  'What to read or skip',
  'What to read or skip…',
  '{name}: read.',
  '{name}: skipped.',
]);

export type Wording = WordingOf<(typeof t.strings)[number]>;
