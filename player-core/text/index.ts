// What the window may use of this folder.
export { BookText, type PartAddress, type TextPart, type TextPoint, type TextQueries } from './book-text.ts';
export { rawIndexOf } from './char-offset.ts';
export { fold } from './fold.ts';
export { segmenterFor } from './segments.ts';
