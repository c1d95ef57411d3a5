import type { CodedMessage } from '../../player-core/book/coded-message.ts';
import type { Seconds } from '../../player-core/book/position.ts';
import type { Clip } from '../../player-core/book/section.ts';
import type { CheckedBook } from '../../player-core/check/html-report.ts';
import type { Call, NoValues, StoreCall } from './call.ts';
import type { ListedScanLanguage } from './scan-calls.ts';
import type { ListedVoice } from './voice-calls.ts';

/** The calls of the page about jobs: the long work that the host does, and that outlives a page. */
export interface JobCalls {
  /** It gives the id. The same work that is still under way is not started twice. */
  'POST jobs/start': Call<{ kind: JobName; input: unknown; subject: string; lendsAac: boolean }, string>;
  /** If `after` is the present version, the answer waits for a change, or for half a second. */
  'GET store/jobs/list': StoreCall<{ after: string }, JobListing>;
  'GET jobs/result': Call<{ id: string }, unknown>;
  'POST jobs/cancel': Call<{ id: string }, void>;
  /** It gives true to the first page that asks about a job that has ended, which is the one to tell the reader. */
  'POST jobs/claim': Call<{ id: string }, boolean>;
  /** It gives null if no job asks for anything within a moment. */
  'GET jobs/aac': Call<NoValues, AacRequest | null>;
  /** Its body is the samples of one channel after another, as 32-bit floats. No channels mean that the decoding failed. */
  'POST jobs/aac/decoded': Call<{ id: string; sampleRate: string; channels: string }, void>;
}

/** What each kind of job takes and gives. Both are plain data. */
export interface JobTypes {
  'check-folder': { input: { path: string }; result: CheckedFolder };
  'check-book': { input: { path: string; depth: CheckDepthName }; result: CheckedBook };
  copy: { input: { books: readonly string[] }; result: CopiedBooks };
  'add-folder': { input: { path: string }; result: AddedBooks };
  /** `notes` are for the bookmarks at the places in doubt. */
  'add-recording': {
    input: { book: string; audio: string; notes: Readonly<Record<Doubt['kind'], string>> };
    result: NarratedBook;
  };
  download: { input: { library: string; id: string }; result: DownloadedLoan };
  'add-voice': { input: { id: string } | { path: string }; result: ListedVoice };
  recognise: { input: { path: string }; result: { pages: number } };
  'add-scan-language': { input: { id: string } | { path: string }; result: ListedScanLanguage };
}

export type JobName = keyof JobTypes;
export type InputOf<Name extends JobName> = JobTypes[Name]['input'];
export type ResultOf<Name extends JobName> = JobTypes[Name]['result'];

/** A job is `queued` while its lane is full. One that is `cancelled` may have a partial result. */
export type JobState = 'queued' | 'running' | 'stopping' | 'done' | 'cancelled' | 'failed';

/** A book that can be opened before its job has ended. */
export interface OfferedBook {
  readonly path: string;
  /** The book is there only while the job runs, and the job runs until it is cancelled. */
  readonly isStreamed: boolean;
}

export interface JobProgress {
  readonly state: JobState;
  /** From 0 to 1. Absent while the size of the work is not known. */
  readonly share?: number | undefined;
  /** Absent until the pace is known. */
  readonly secondsLeft?: Seconds | undefined;
  /** What the job is waiting for, while it cannot go on. */
  readonly hindrance?: CodedMessage | undefined;
  readonly offered?: OfferedBook | undefined;
  readonly warnings: readonly CodedMessage[];
  /** Why it failed. */
  readonly failure?: CodedMessage | undefined;
}

export interface JobStatus<Name extends JobName = JobName> extends JobProgress {
  readonly id: string;
  readonly kind: Name;
  readonly input: InputOf<Name>;
  /** What the reader knows the work by, such as a title or the name of a folder. */
  readonly subject: string;
  readonly loadsProcessor: boolean;
  readonly isClaimed: boolean;
}

export interface JobListing {
  /** It changes with anything but progress. */
  readonly version: string;
  /** The oldest comes first. */
  readonly jobs: readonly JobStatus[];
  /** A job is waiting for the window to decode AAC. */
  readonly wantsAac: boolean;
}

/** AAC for the window's decoder. The bytes are in base 64. */
export interface AacRequest {
  readonly id: string;
  readonly description: string;
  readonly sampleRate: number;
  readonly channels: number;
  readonly packets: readonly string[];
}

/** Each depth takes in the one before it. */
export type CheckDepthName = 'rules' | 'listening' | 'narration';

/** A result of work on several books. */
export interface SeveralBooksResult {
  /** Set if the job was cancelled: the number of books that it was to cover. */
  readonly stoppedOf?: number;
}

export interface CheckedFolder extends SeveralBooksResult {
  /** A CSV file of the same name lies beside it. */
  readonly report: string;
  readonly books: readonly CheckedBook[];
}

export interface CopiedBooks extends SeveralBooksResult {
  /** The main file of each copy that is whole. */
  readonly copies: readonly string[];
  readonly failures: readonly CodedMessage[];
}

export interface AddedBooks extends SeveralBooksResult {
  readonly added: number;
  /** How many were on the shelf already. */
  readonly known: number;
  readonly failures: readonly CodedMessage[];
}

export interface DownloadedLoan {
  /** What opens the book. */
  readonly path: string;
}

/** A place in a newly narrated book that a person should listen to. */
export interface Doubt {
  readonly kind: 'unsure' | 'not-read' | 'not-in-text';
  readonly ref: string;
  readonly text: string;
  /** How many in a row it is about. */
  readonly sentences: number;
  readonly audio: Clip | undefined;
}

export interface NarratedBook {
  readonly path: string;
  readonly sentences: number;
  readonly doubts: readonly Doubt[];
  /** What of the text or the recording is not in the book as it was. */
  readonly warnings: readonly CodedMessage[];
}
