// What the window may use of this folder.
export { identityOf, isSameBook, shelfEntryOf } from './book-identity.ts';
export type { AudioNote, BookIdentity, BookRecord, Mark, Point } from './book-record.ts';
export { applyChanges, emptyRecord, type RecordChange } from './record-change.ts';
