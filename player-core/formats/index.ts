// What the window may use of this folder.
export { openBook, preloadReaders } from './open-book.ts';
