import { CodedError, type CodedMessage, coded } from '../book/coded-message.ts';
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
  /** Absent where the library names none. */
  readonly authors?: readonly string[] | undefined;
  /** Set where no copy is free: the reader has a hold on the book, or would place one by borrowing it. */
  readonly hold?: 'placed' | 'needed' | undefined;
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
  readonly authors?: string[] | undefined;
  readonly resources: readonly Resource[];
  readonly due: string | null;
  readonly requiresReturn: boolean;
  /** The library lets the book be heard, but not kept. */
  readonly isStreamOnly?: boolean;
  /** The address that ends the loan, where a catalogue gives one. */
  readonly returnUrl?: string | undefined;
}

/** What a library answers to a return. `not-a-loan` means that the book has no due date, and stays on the reader's list there. */
export type ReturnOutcome = 'returned' | 'not-a-loan';

export interface LibraryService {
  books(): Promise<LibraryBook[]>;
  search(words: string): Promise<LibraryBook[]>;
  /** The question `default` leads to the main menu. */
  ask(answers: readonly LibraryAnswer[]): Promise<LibraryMenu>;
  issue(id: string): Promise<Issue>;
  /** It rejects unless the library confirms that the reader owes it the book no longer. */
  giveBack(id: string, returnUrl?: string): Promise<ReturnOutcome>;
  /** Whether the library refuses to work until the reader accepts its terms of use. */
  awaitsTerms?(): Promise<boolean>;
  /** Undefined if the library has no terms of use. */
  terms?(): Promise<LibraryLabel | undefined>;
  /** Only the reader's own choice may lead to this call. */
  acceptTerms?(): Promise<void>;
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

export const TERMS_NOT_ACCEPTED = coded(
  'The library wants you to accept its terms of use first. To hear them, open it under Libraries.',
);

export const NO_SEARCH = coded('This library has no search. Browse its menus, or use its web site.');

/** It goes by the message, since an error loses its class on the way to the window. */
export function isTermsRefusal(error: unknown): boolean {
  return error instanceof CodedError && error.coded.code === TERMS_NOT_ACCEPTED.code;
}

export function refusalFor(reason: string): CodedMessage {
  return coded('The library refused: {reason}. Try again later, or ask the library.', {
    reason: reason.slice(0, 300).replace(/\.$/, ''),
  });
}

export const unreadableReply = (): CodedError =>
  new CodedError(coded('The library’s answer cannot be understood. Check its address, or try again later.'));

/** The server is busy or at fault, which may pass. */
export class ServerTrouble extends CodedError {}

export function failureOf(status: number): CodedError {
  if (status === 401) return new CodedError(WRONG_PASSWORD);
  const message = coded('The library answered with error {status}. Try again later, or ask the library.', {
    status: String(status),
  });
  return status >= 500 || status === 429 ? new ServerTrouble(message) : new CodedError(message);
}

/** A relative address is taken from the reply that holds it. */
export function addressOf(href: string | undefined, base: string): string {
  try {
    return new URL(href ?? '', base).href;
  } catch {
    throw unreadableReply();
  }
}

/** Undoes the escapes in the path of an address. Those that spell no character stay as they are. */
export function decodePath(path: string): string {
  return path.replace(/(%[0-9a-f]{2})+/gi, (escaped) => {
    try {
      return decodeURIComponent(escaped);
    } catch {
      return escaped;
    }
  });
}

/** The names that are given, or undefined if there are none. */
export function authorsAmong(names: readonly string[]): string[] | undefined {
  const given = names.filter((name) => name !== '');
  return given.length > 0 ? given : undefined;
}
