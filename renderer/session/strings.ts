import { translator } from '../base/translation.ts';

export const t = translator([
  'Page {label}',
  'Open',
  'Password',
  'capital {letter}',
  'character',
  'heading',
  'heading level {level}',
  'highlight',
  'list {number}',
  'page',
  'paragraph',
  'phrase',
  'space',
  'word',
  'sentence',
]);
