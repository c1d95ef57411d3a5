import type { Script } from '../../player-core/align/script.ts';
import type { PackedError } from '../../player-core/book/book-error.ts';
import type { CodedMessage } from '../../player-core/book/coded-message.ts';
import type { CheckedBook } from '../../player-core/check/html-report.ts';
import type { BookIdentity, BookRecord, ShelfEntry } from '../../player-core/store/book-record.ts';
import type { AlignmentInput, MadeBook } from '../align/make-book.ts';
import type { SynthesisQueue } from '../align/synthesis-queue.ts';
import type { CheckDepth } from '../check/check-books.ts';

/** An error crosses as plain data. `systemCode` is that of the operating system, such as ENOSPC, or is empty. */
export type TaskOutcome<Result> = { result: Result } | { error: PackedError; systemCode: string };

/** What a check needs of the thread that started it. The store stays there, since an ended thread could not let go of its lock. */
export interface CheckHost {
  onFound(count: number): void;
  onProgress(share: number): void;
  onChecked(book: CheckedBook): void;
  record(book: BookIdentity): Promise<BookRecord>;
}

export type FoundBook = { identity: BookIdentity; entry: ShelfEntry } | { failure: CodedMessage };

export interface FolderHost {
  onFound(count: number): void;
  onBook(book: FoundBook): Promise<void>;
}

/** The work that a job does in a thread, since it would keep the host from serving audio. */
export interface ThreadTasks {
  /** Each path is a book or a folder of books. */
  checkBooks(paths: readonly string[], depth: CheckDepth, host: CheckHost): Promise<TaskOutcome<void>>;
  identifyBooksIn(folder: string, host: FolderHost): Promise<TaskOutcome<void>>;
  makeBook(input: AlignmentInput, onProgress: (share: number) => void): Promise<TaskOutcome<MadeBook>>;
  synthesise(queue: SynthesisQueue): Promise<TaskOutcome<Script[]>>;
}
