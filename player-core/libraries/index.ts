// What the window may use of this folder.
export {
  type Announcement,
  isTermsRefusal,
  type LibraryAnswer,
  type LibraryBook,
  type LibraryLabel,
  type LibraryMenu,
} from './library-service.ts';
