import { CodedError, coded } from '../book/coded-message.ts';
import type { BookmarkSet } from '../marks/bookmark-set.ts';

/** What every protocol of a lending library becomes. */

export interface LibraryLabel {
  readonly text: string;
  /** The address of its recording. */
  readonly audio?: string | undefined;
}

export interface LibraryBook {
  readonly id: string;
  readonly title: string;
  /** A book is `new` until it is borrowed. */
  readonly state: 'new' | 'issued' | 'expired';
  /** As the library gives it, in ISO 8601. */
  readonly due: string | null;
  readonly audio?: string | undefined;
}

/** With no choices, it asks for text. */
export interface LibraryQuestion {
  readonly id: string;
  readonly label: LibraryLabel;
  readonly choices: readonly (LibraryLabel & { readonly id: string })[];
  readonly allowsSeveral?: boolean;
}

export interface LibraryAnswer {
  readonly question: string;
  readonly value?: string | undefined;
}

/** One step in a library's menus. */
export interface LibraryMenu {
  readonly label?: LibraryLabel | undefined;
  readonly questions: readonly LibraryQuestion[];
  readonly books: readonly LibraryBook[];
}

export interface Announcement extends LibraryLabel {
  readonly id: string;
}

/** One file of a loan. Its size and type are only the library's word. */
export interface Resource {
  readonly url: string;
  readonly path: string;
  readonly size: number | undefined;
  readonly modified?: string | undefined;
}

export interface Issue {
  readonly title: string;
  readonly resources: readonly Resource[];
  readonly due: string | null;
  readonly requiresReturn: boolean;
  /** The library lets the book be heard, but not kept. */
  readonly isStreamOnly?: boolean;
}

export interface LibraryService {
  books(): Promise<LibraryBook[]>;
  search(words: string): Promise<LibraryBook[]>;
  /** The question `default` leads to the main menu. */
  ask(answers: readonly LibraryAnswer[]): Promise<LibraryMenu>;
  issue(id: string): Promise<Issue>;
  giveBack?(id: string): Promise<void>;
  announcements?(): Promise<Announcement[]>;
  markAsRead?(ids: readonly string[]): Promise<void>;
  /** Undefined if the library keeps no marks, and null if it has none for this book. */
  marks?(id: string): Promise<BookmarkSet | null | undefined>;
  setMarks?(id: string, marks: BookmarkSet): Promise<void>;
}

export interface Reply {
  readonly status: number;
  /** After any redirects. */
  readonly url: string;
  readonly bytes: Uint8Array;
}

/** The network, with its cookies, passwords and limits, which are the host's concern. */
export interface Connection {
  send(
    url: string,
    post?: { readonly body: string; readonly headers: Readonly<Record<string, string>> },
  ): Promise<Reply>;
}

export const WRONG_PASSWORD = coded(
  'The library does not accept this name and password. Add the library again with the right ones.',
);

export const unreadableReply = (): CodedError =>
  new CodedError(coded('The library’s answer cannot be understood. Check its address, or try again later.'));

export function failureOf(status: number): CodedError {
  return new CodedError(
    status === 401
      ? WRONG_PASSWORD
      : coded('The library answered with error {status}. Try again later, or ask the library.', {
          status: String(status),
        }),
  );
}

/** A relative address is taken from the reply that holds it. */
export function addressOf(href: string | undefined, base: string): string {
  try {
    return new URL(href ?? '', base).href;
  } catch {
    throw unreadableReply();
  }
}
