// What the window may use of this folder.
export type { AudioNote, BookIdentity, BookRecord, Mark, Point } from './book-record.ts';
export { applyChanges, emptyRecord, type RecordChange, shelfEntryOf } from './record-change.ts';
