import type {
  Announcement,
  LibraryAnswer,
  LibraryBook,
  LibraryLabel,
  LibraryMenu,
} from '../../player-core/libraries/index.ts';
import type { Point } from '../../player-core/store/book-record.ts';
import type { NoValues, StoreCall } from './call.ts';

/** The calls of the page about lending libraries. */
export interface LibraryCalls {
  'GET store/libraries/list': StoreCall<NoValues, LibraryShelf[]>;
  /** It gives the name, which the host chooses if that is empty. */
  'POST store/libraries/add': StoreCall<
    { name: string; url: string; user: string; password: string },
    string
  >;
  'POST store/libraries/remove': StoreCall<{ name: string }, void>;
  /** In what these give, `audio` is a token for `GET api/library-label`. */
  'POST store/libraries/refresh': StoreCall<{ name: string }, Announcement[]>;
  'POST store/libraries/ask': StoreCall<{ name: string; answers: readonly LibraryAnswer[] }, LibraryMenu>;
  'POST store/libraries/search': StoreCall<{ name: string; words: string }, LibraryBook[]>;
  'POST store/libraries/terms': StoreCall<{ name: string }, LibraryLabel | null>;
  'POST store/libraries/accept-terms': StoreCall<{ name: string }, void>;
  'POST store/libraries/read': StoreCall<{ name: string; ids: readonly string[] }, void>;
  /** It gives whether the library has confirmed the return. If not, a warning says why. */
  'POST store/libraries/return': StoreCall<{ name: string; id: string }, boolean>;
  /** It gives the library's place, if the reader is to be asked about that. */
  'POST store/libraries/marks': StoreCall<{ name: string; id: string; keepsOwnPlace: boolean }, Point | null>;
}

export interface LibraryShelf {
  readonly name: string;
  readonly url: string;
  readonly user: string;
  readonly protocol: string;
  /** One that is borrowed has a path. */
  readonly books: readonly (LibraryBook & {
    readonly path?: string;
    readonly isWhole?: boolean;
    readonly isStreamOnly?: boolean | undefined;
  })[];
  /** The books that are off the computer, and whose return the library has yet to confirm. */
  readonly returns: readonly Pick<LibraryBook, 'id' | 'title'>[];
}
