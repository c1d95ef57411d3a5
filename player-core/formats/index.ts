// What the window may use of this folder.
export { openBook, preloadAudiobookReaders, preloadReaders } from './open-book.ts';
