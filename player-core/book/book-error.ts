import { CodedError, type CodedMessage, coded, codedMessageOf } from './coded-message.ts';

export type BookErrorKind =
  | 'missing'
  | 'not-yet'
  | 'unreadable'
  | 'damaged'
  | 'unsupported'
  | 'locked'
  | 'not-a-book'
  | 'no-such-place';

/** A plain string is a code with no values. */
type Words = string | CodedMessage;

function asCoded(words: Words): CodedMessage {
  return typeof words === 'string' ? { code: words } : words;
}

/** A fault of the book or of the request, with a message that is fit to show to the reader. */
export class BookError extends CodedError {
  override readonly name = 'BookError';

  constructor(
    readonly kind: BookErrorKind,
    readonly file: string,
    message: Words,
  ) {
    super(asCoded(message));
  }

  static missing(file: string): BookError {
    return new BookError('missing', file, coded('{file} is missing from this book.', { file }));
  }

  /** For a file of a loan that is still arriving. */
  static notYet(file: string): BookError {
    return new BookError('not-yet', file, coded('{file} has not been downloaded yet.', { file }));
  }

  static unreadable(file: string, cause: Words): BookError {
    const message = coded('{file} cannot be read: {cause}.', { file, cause: asCoded(cause) });
    return new BookError('unreadable', file, message);
  }

  static damaged(file: string, cause: Words): BookError {
    const message = coded('{file} is damaged: {cause}.', { file, cause: asCoded(cause) });
    return new BookError('damaged', file, message);
  }

  static unsupported(file: string, cause: Words): BookError {
    const message = coded('Bellis cannot read {file}: {cause}.', { file, cause: asCoded(cause) });
    return new BookError('unsupported', file, message);
  }
}

/** For a `catch` that copes with a faulty book, and must not hide a fault of the program. */
export function asBookError(error: unknown): BookError {
  if (error instanceof BookError) return error;
  throw error;
}

/** For a `catch` that does without what a faulty book cannot give. Other errors are thrown on. */
export function ignoreBookError(error: unknown): undefined {
  asBookError(error);
  return undefined;
}

/** Whether the file could not be reached at all, as opposed to being read and found wanting. */
export function isOutOfReach({ kind }: BookError): boolean {
  return kind === 'missing' || kind === 'not-yet' || kind === 'unreadable';
}

/** An error as plain data, which is how it leaves the host or a worker. Only a BookError has a `file`. */
export interface PackedError {
  readonly kind: BookErrorKind | 'bad-request' | 'failure';
  readonly file?: string;
  readonly coded: CodedMessage;
}

export function packError(error: unknown): PackedError {
  return error instanceof BookError
    ? { kind: error.kind, file: error.file, coded: error.coded }
    : { kind: 'failure', coded: codedMessageOf(error) };
}

export function unpackError({ kind, file = '', coded: message }: PackedError): CodedError {
  const isOfBook = kind !== 'failure' && kind !== 'bad-request';
  return isOfBook ? new BookError(kind, file, message) : new CodedError(message);
}

export const PROTECTED = coded(
  'This book is protected, and Bellis cannot unlock it. Ask the library that lent it which player to use.',
);
