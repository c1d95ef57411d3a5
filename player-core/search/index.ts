// What the window may use of this folder.
export { MOST_RESULTS, type SearchResult, searchBook } from './search-book.ts';
