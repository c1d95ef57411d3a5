// What the window may use of this folder.
export { cleanText, safeFileStem } from './bookmark-set.ts';
export { type ListedMark, listMarks } from './mark-list.ts';
export { isSamePoint, marksToAdd } from './merge-marks.ts';
