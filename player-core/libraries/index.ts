// What the window may use of this folder.
export type {
  Announcement,
  LibraryAnswer,
  LibraryBook,
  LibraryMenu,
} from './library-service.ts';
