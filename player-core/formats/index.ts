// What the window may use of this folder.

export type { OpenOptions } from './book-reading.ts';
export { PRINT_FILE } from './documents/document-names.ts';
export { openBook, preloadAudiobookReaders, preloadReaders } from './open-book.ts';
export { PAGE_REMARKS, type PrintedPlace, pictureFile, placeFile } from './print/print-files.ts';
