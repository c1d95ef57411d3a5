import type { G726Coding } from '../player-core/audio/g726-decoder.ts';
import type { PackedError } from '../player-core/book/book-error.ts';
import type { CodedMessage } from '../player-core/book/coded-message.ts';
import type { CheckedBook } from '../player-core/check/html-report.ts';
import type { DoctorCheck } from '../player-core/doctor/index.ts';
import type {
  AudioNote,
  BookIdentity,
  BookName,
  BookRecord,
  Mark,
  Point,
  ShelfEntry,
} from '../player-core/store/book-record.ts';
import type { RecordChange } from '../player-core/store/record-change.ts';
import type { Call, NoValues, StoreCall } from './calls/call.ts';
import type { JobCalls } from './calls/job-calls.ts';
import type { LibraryCalls } from './calls/library-calls.ts';
import type { ScanCalls } from './calls/scan-calls.ts';
import type { VoiceCalls } from './calls/voice-calls.ts';

export type { StoreAnswer } from './calls/call.ts';
export type * from './calls/job-calls.ts';
export type * from './calls/library-calls.ts';
export type * from './calls/scan-calls.ts';
export type * from './calls/voice-calls.ts';

/** What passes between the page and its host. The page imports nothing else from the Node side. */

/** The calls that answer in JSON, by method and path under `api/`. A `book` that is a string is the path of its main file. */
export interface HostCalls extends JobCalls, LibraryCalls, ScanCalls, VoiceCalls {
  'GET start': Call<NoValues, Start>;
  'GET folder': Call<{ path: string }, FolderListing>;
  'POST places': Call<{ recent: readonly string[] }, Place[]>;
  'GET media': Call<NoValues, Volume[]>;
  'GET media/books': Call<{ path: string }, MediumBooks>;
  /** It takes the checks of the window, and gives them with those of the host. */
  'POST doctor': Call<{ checks: readonly DoctorCheck[] }, DoctorCheck[]>;
  'POST math': Call<{ mathml: string; language: string }, string>;
  'POST report': Call<{ path: string; book: CheckedBook; replaces: boolean }, SavedFile>;
  'POST books': Call<{ path: string; password?: string | undefined }, Located>;
  'POST books/close': Call<{ id: string }, void>;
  'GET store/preferences': StoreCall<NoValues, Record<string, unknown>>;
  'POST store/preferences': StoreCall<Record<string, unknown>, void>;
  'POST store/record': StoreCall<{ book: BookIdentity; changes: readonly RecordChange[] }, BookRecord>;
  /** For a record that has been saved before. It gives null if there is no such record. */
  'POST store/record/by-id': StoreCall<{ id: string; changes: readonly RecordChange[] }, BookRecord | null>;
  'POST store/marks/similar': StoreCall<{ book: BookIdentity }, OfferedMarks[]>;
  'POST store/marks/import': StoreCall<{ book: string; path: string; g726: G726Coding }, IncomingMarks>;
  'POST store/marks/export': StoreCall<
    { book: string; path: string; record: BookRecord; replaces: boolean },
    SavedFile<ExportedMarks>
  >;
  'POST store/marks/found': StoreCall<{ book: string }, FoundMarks[]>;
  /** Its body is a WAV file. */
  'POST store/marks/recording': StoreCall<NoValues, AudioNote>;
  'GET store/shelf/list': StoreCall<NoValues, ShelvedBook[]>;
  /** It gives the path of a copy that can stand in for the one at `path`, or null. */
  'POST store/shelf/other-copy': StoreCall<{ id: string; path: string }, string | null>;
  /** Its body is a dropped file. It gives the folder of the drop. */
  'POST store/shelf/dropped': StoreCall<{ drop: string; path: string }, string>;
}

export interface Start {
  /** The book named on the command line, if any. */
  readonly book: string | undefined;
  /** The id of a command that is all that this window is for. */
  readonly command: string | undefined;
  readonly tones: string;
  readonly welcomeBook: string;
  readonly guide: string;
  readonly version: string;
  /** Where the reader's own files go, with a separator at its end. */
  readonly documents: string;
  /** Where books that are copied to the computer go. */
  readonly copies: string;
}

export interface OpenedBook {
  readonly id: string;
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

export type Located = OpenedBook | { readonly choices: readonly BookChoice[] };

export interface IncomingMarks {
  readonly marks: readonly Mark[];
  readonly lastMark: Point | undefined;
  readonly warnings: readonly CodedMessage[];
}

export interface ExportedMarks {
  readonly path: string;
  readonly count: number;
  readonly warnings: readonly CodedMessage[];
  /** What a record knows a bookmark file by, so that Bellis does not offer to import its own. */
  readonly digest?: string;
}

/** The marks of a book that may be the same as the open one, in the terms of the open one. */
export interface OfferedMarks {
  /** The id of the other book's record. */
  readonly id: string;
  readonly title: string;
  readonly path: string | undefined;
  readonly marks: readonly Mark[];
  readonly lastMark: Point | undefined;
  /** An earlier release saved them by their references alone, which may name other words in this book. */
  readonly areUnchecked: boolean;
}

/** `taken` is the path of a file that was in the way, so that nothing was written. */
export type SavedFile<Written = { readonly path: string }> = Written | { readonly taken: string };

/** A bookmark file that lies with its book. */
export interface FoundMarks {
  readonly name: string;
  readonly path: string;
  readonly count: number;
  readonly digest: string;
}

export interface ShelvedBook {
  /** The id of its record. */
  readonly id: string;
  readonly book: BookName;
  /** The place to open it at, with the time at which it was last opened anywhere. */
  readonly shelf: ShelfEntry;
  /** All its places that are on the shelf. */
  readonly paths: readonly string[];
  /** The place to open it at is on no disc or stick. */
  readonly isOnComputer: boolean;
  readonly progress: number | undefined;
}

/** A book on a disc or stick. Its `id` is empty unless it has been seen to have a record. */
export type MediumBook = Pick<ShelvedBook, 'id' | 'book' | 'shelf'>;

/** A drive, a disc or a stick. */
export interface Volume {
  readonly name: string;
  readonly path: string;
  readonly isRemovable: boolean;
}

export interface MediumBooks {
  readonly books: readonly MediumBook[];
  readonly failures: readonly CodedMessage[];
  /** The volume is so large that the search was stopped. */
  readonly isPartial: boolean;
}

/** Where the Open dialog can start. */
export interface Place {
  readonly role: 'removable' | 'recent' | 'downloads' | 'documents' | 'desktop' | 'home' | 'drive';
  readonly name: string;
  readonly path: string;
  readonly isBook: boolean;
}

export interface FolderEntry {
  readonly name: string;
  readonly path: string;
  readonly kind: 'folder' | 'book' | 'marks' | 'voice' | 'language';
  /** Of a book, if that was read in time. */
  readonly title?: string | undefined;
  readonly isFolder: boolean;
}

export interface FolderListing {
  readonly path: string;
  readonly parent: string | undefined;
  readonly isBook: boolean;
  readonly entries: readonly FolderEntry[];
}

/** The body of every answer that is not a success. */
export interface HostError extends PackedError {
  /** In English, for a program that has no catalogue. */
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
  copy(text: string): Promise<void>;
  /** The window closes once the listener gives true. It must answer within 3 seconds, or it is taken to be stuck. */
  onClosing(listener: () => Promise<boolean>): void;
  /** Closes the window without asking the page. */
  close(): void;
}

/** The name of the empty window that the page opens for a moment, for Orca's sake. A shell allows no other. */
export const PASSING_WINDOW = 'bellis-passing-window';
