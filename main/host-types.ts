import type { BookRecord, Mark, Point, ShelfEntry } from '../player-core/store/book-record.ts';

/** What passes between the page and its host. The page imports nothing else from the Node side. */

/** `GET api/start` */
export interface Start {
  /** The book named on the command line, if any. */
  readonly book: string | undefined;
  readonly welcomeBook: string;
  readonly guide: string;
  readonly version: string;
  /** Where the reader's own files go, with a separator at its end. */
  readonly documents: string;
}

export interface OpenedBook {
  /** Where its files are served, relative to the page. Add `?path=`. */
  readonly url: string;
  readonly folder: string;
  readonly mainFile: string;
  /** The folder or file that the reader thinks of as the book. */
  readonly home: string;
  /** What opens it again. */
  readonly path: string;
}

/** A recording in a book that is not open. `GET api/label` gives it as a WAV file. */
export interface SpokenTitle {
  readonly folder: string;
  readonly src: string;
  readonly begin: number;
  readonly end: number | null;
}

export interface BookChoice {
  readonly path: string;
  readonly title: string;
  readonly authors: readonly string[];
  readonly spokenTitle?: SpokenTitle | undefined;
}

/** `POST api/books` with `{path}` */
export type Located = OpenedBook | { readonly choices: readonly BookChoice[] };

/** Every answer under `api/store/`. */
export interface StoreAnswer<Value> {
  readonly value: Value;
  readonly warnings: readonly string[];
}

export interface IncomingMarks {
  readonly marks: readonly Mark[];
  readonly lastMark: Point | undefined;
  readonly warnings: readonly string[];
}

export interface ExportedMarks {
  readonly path: string;
  readonly count: number;
  readonly warnings: readonly string[];
}

/** `POST api/report` */
export interface SavedReport {
  readonly path: string;
  /** A file was in the way, and nothing is written. */
  readonly isTaken: boolean;
}

/** A bookmark file that lies with its book. */
export interface FoundMarks {
  readonly name: string;
  readonly path: string;
  readonly count: number;
  readonly digest: string;
}

export interface ShelvedBook {
  readonly book: BookRecord['book'];
  readonly shelf: ShelfEntry;
  readonly progress: number | undefined;
}

export interface AddedBooks {
  readonly added: number;
  readonly failures: readonly string[];
}

export interface FolderEntry {
  readonly name: string;
  readonly path: string;
  readonly kind: 'folder' | 'book' | 'marks';
  readonly isFolder: boolean;
}

/** `GET api/folder?path=` */
export interface FolderListing {
  readonly path: string;
  readonly parent: string | undefined;
  readonly isBook: boolean;
  readonly entries: readonly FolderEntry[];
}

/** The body of every answer that is not a success. */
export interface HostError {
  readonly kind: string;
  readonly file: string;
  readonly message: string;
}

export interface MenuItemModel {
  readonly id: string;
  readonly label: string;
  /** Such as `Ctrl+Shift+5`, with Ctrl for Cmd on macOS. */
  readonly chord: string | undefined;
  readonly checked?: boolean | undefined;
  /** A line comes before it. */
  readonly startsGroup?: boolean | undefined;
}

export interface MenuModel {
  readonly label: string;
  readonly items: readonly MenuItemModel[];
}

/** What the Electron shell adds to the page, as `window.bellisShell`. */
export interface NativeShell {
  setMenus(menus: readonly MenuModel[]): void;
  onCommand(listener: (id: string) => void): void;
  onOpen(listener: (path: string) => void): void;
  /** Shows the system's file dialog. Gives undefined if it is cancelled. */
  choose(kind: FolderEntry['kind']): Promise<string | undefined>;
  pathOf(dropped: File): string;
  /** The window stays open until the listener is done. */
  onClosing(listener: () => Promise<void>): void;
}
