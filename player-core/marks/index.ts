// What the window may use of this folder.
export { cleanText } from './bookmark-set.ts';
export { isAnchored, MarkFinder } from './mark-finder.ts';
export { type ListedMark, listMarks, marksByReference, rememberedWords } from './mark-list.ts';
export { isSamePoint, marksToAdd } from './merge-marks.ts';
