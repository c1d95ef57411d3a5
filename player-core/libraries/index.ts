// What the window may use of this folder.
export type {
  Announcement,
  LibraryAnswer,
  LibraryBook,
  LibraryMenu,
  LibraryQuestion,
} from './library-service.ts';
