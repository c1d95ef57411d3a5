export type BookErrorKind =
  'missing' | 'unreadable' | 'damaged' | 'unsupported' | 'not-a-book' | 'no-such-place';

/** A fault of the book or of the request, with a message that is fit to show to the reader. */
export class BookError extends Error {
  override readonly name = 'BookError';

  constructor(
    readonly kind: BookErrorKind,
    readonly file: string,
    message: string,
  ) {
    super(message);
  }

  static missing(file: string): BookError {
    return new BookError('missing', file, `${file} is missing from this book.`);
  }

  static unreadable(file: string, cause: string): BookError {
    return new BookError('unreadable', file, `${file} cannot be read: ${cause}.`);
  }

  static damaged(file: string, cause: string): BookError {
    return new BookError('damaged', file, `${file} is damaged: ${cause}.`);
  }

  static unsupported(file: string, cause: string): BookError {
    return new BookError('unsupported', file, `Bellis cannot read ${file}: ${cause}.`);
  }
}

/** For a `catch` that copes with a faulty book, and must not hide a fault of the program. */
export function asBookError(error: unknown): BookError {
  if (error instanceof BookError) return error;
  throw error;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export const PROTECTED =
  'This book is protected, and Bellis cannot unlock it. Ask the library that lent it which player to use.';
