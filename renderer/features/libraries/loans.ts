import { signal } from '@preact/signals-core';
import type { LibraryShelf } from '../../../main/host-types.ts';
import { type Announcement, isTermsRefusal } from '../../../player-core/libraries/index.ts';
import type { Point } from '../../../player-core/store/index.ts';
import { language } from '../../base/translation.ts';
import { delay, until } from '../../base/waiting.ts';
import { commands } from '../../services/commands.ts';
import { dialogs } from '../../services/dialogs.ts';
import { messages } from '../../services/messages.ts';
import { noteEndedLoans, shelfLoans } from '../../services/shelf-loans.ts';
import { askStore, store } from '../../services/store-client.ts';
import type { BookSession } from '../../session/book-session.ts';
import { books } from '../../session/books.ts';
import { download, endStream, goOnDownloading, noteReturn } from './downloads.ts';
import { t, type Wording } from './strings.ts';
import { withTerms } from './terms-dialog.ts';
import { LibraryWait } from './waiting.ts';

type Book = Pick<LibraryShelf['books'][number], 'id' | 'title'>;

export const libraries = signal<readonly LibraryShelf[]>([]);
/** The unread ones of each library, by its name. */
export const announcements = signal<Readonly<Record<string, readonly Announcement[]>>>({});

/** From what the host has kept, with no network. */
export async function loadLibraries(): Promise<void> {
  libraries.value = await askStore('GET store/libraries/list', {});
  const before = shelfLoans.value;
  shelfLoans.value = libraries.value.flatMap(({ name, books: offered }) =>
    offered.map((book) => {
      const due = Date.parse(book.due ?? '');
      return {
        key: `${name} ${book.id}`,
        title: book.title,
        authors: book.authors ?? [],
        line: due
          ? t('From {name}, due {date}', {
              name,
              date: new Intl.DateTimeFormat(language(), { dateStyle: 'long' }).format(due),
            })
          : t('From {name}', { name }),
        detail: t(standingOf(book)),
        path: book.path,
        isWhole: book.isWhole ?? false,
        borrow: () => borrow(name, book).catch(messages.warnOf),
        tellIfEnded: () => tellIfEnded(name, book),
        giveBack: () =>
          book.state === 'new'
            ? Promise.resolve(messages.say(t('This book is not borrowed.')))
            : giveBack(name, book).catch(messages.warnOf),
      };
    }),
  );
  if (before.some(({ path }) => path && !shelfLoans.value.some((loan) => loan.path === path)))
    noteEndedLoans();
}

/** What a book that is not whole on the computer is ready for. */
function standingOf({ path, state, isStreamOnly }: LibraryShelf['books'][number]): Wording {
  if (isStreamOnly) return 'Ready to stream';
  if (path) return 'Partly downloaded';
  return state === 'new' ? 'Ready to borrow' : 'Ready to download';
}

/** Another window or the command line may have returned the book. */
async function tellIfEnded(name: string, { id, title }: Book): Promise<boolean> {
  await loadLibraries();
  const library = libraries.value.find((one) => one.name === name);
  if (!library || library.books.some((book) => book.id === id && book.path)) return false;
  messages.say(t('The loan of {title} has ended. Your place and marks are kept.', { title }));
  return true;
}

/** For a refresh that the reader has not asked for, and so is asked nothing by. */
export async function refresh(name: string): Promise<void> {
  await askForBooks(name).catch((error: unknown) => {
    if (!isTermsRefusal(error)) throw error;
    messages.sayNews(
      t('{name} has terms of use for you to accept. To hear them, open it under Libraries.', { name }),
    );
  });
}

/** For a refresh that the reader is waiting for. */
export function refreshForReader(name: string): Promise<void> {
  return withTerms(name, () => new LibraryWait().during(askForBooks(name)));
}

async function askForBooks(name: string): Promise<void> {
  const unread = await askStore('POST store/libraries/refresh', { name })
    .finally(loadLibraries)
    .finally(noteEndedLoans);
  announcements.value = { ...announcements.value, [name]: unread };
  if (unread.length > 0)
    messages.sayNews(
      t('Messages from {name}: {count}. They are in its menu, under Libraries.', {
        name,
        count: unread.length,
      }),
    );
}

export function borrow(name: string, book: Book): Promise<void> {
  return withTerms(name, () => download(name, book, loadLibraries));
}

function loanAt(path: string): { name: string; book: LibraryShelf['books'][number] } | undefined {
  return libraries.value.flatMap(({ name, books: all }) =>
    all.filter((book) => book.path && path.startsWith(book.path)).map((book) => ({ name, book })),
  )[0];
}

async function giveBack(name: string, { id, title }: Book): Promise<void> {
  const answer = await dialogs.ask({
    question: t('Return {title}?', { title }),
    detail: t('Its files are removed from this computer. Your place and marks are kept.'),
    answers: { keep: t('Keep it'), return: t('Return it') },
  });
  if (answer !== 'return') return;
  noteReturn(name, id);
  const isOpen = loanAt(books.current?.location.path ?? '')?.book.id === id;
  if (isOpen && !(await books.close())) return;
  await store.inTurn(async () => {});
  await sendReturn(name, { id, title }, new LibraryWait(), showShelfIfNoBook);
}

async function showShelfIfNoBook(): Promise<void> {
  if (!books.current) await commands.run('shelf');
}

/** The book is said to be returned only if the library confirms it. Its files go in any case, and then `afterRemoval` runs. */
export async function sendReturn(
  name: string,
  { id, title }: Book,
  wait: LibraryWait,
  afterRemoval?: () => Promise<void>,
): Promise<void> {
  const isConfirmed = await wait
    .during(askStore('POST store/libraries/return', { name, id }))
    .finally(loadLibraries)
    .finally(afterRemoval);
  if (isConfirmed) messages.say(t('{title} is returned.', { title }));
}

export async function returnOpenBook({ location }: BookSession): Promise<void> {
  const loan = loanAt(location.path);
  if (loan) await giveBack(loan.name, loan.book);
  else messages.say(t('This book is not borrowed.'));
}

/** Marks are exchanged when a loan is opened and when it is left. With no network they wait for the next time. */
export async function keepInStep(session: BookSession): Promise<void> {
  await loadLibraries();
  const loan = loanAt(session.location.path);
  if (!loan) return;
  if (!loan.book.isWhole) goOnDownloading(session, loan.name, loan.book);
  const exchange = async (keepsOwnPlace: boolean): Promise<Point | null> => {
    await store.inTurn(async () => {});
    return askStore('POST store/libraries/marks', { name: loan.name, id: loan.book.id, keepsOwnPlace }).catch(
      () => null,
    );
  };
  const leave = async (): Promise<void> => {
    await delay();
    await exchange(false);
    await endStream(loan.name, loan.book.id);
  };
  if (session.hasEnded) return leave();
  session.onEnd(() => void leave().catch(messages.warnOf));
  const wasUnread = session.record.value.lastMark === undefined;
  const offered = await exchange(false);
  if (session.hasEnded) return;
  await session.record.reload();
  const position = offered ?? (wasUnread ? session.record.value.lastMark : undefined);
  if (!position || position.ref === session.status.value?.state.at.ref) return;
  await until(() => session.hasEnded || (!session.isPlaying && dialogs.isEmpty));
  const answer = await dialogs.ask({
    question: t('Go to the place that the library has?'),
    detail: t('You may have read this book on another player.'),
    answers: { stay: t('Stay here'), go: t('Go there') },
    owner: session,
  });
  if (answer === 'go') session.go({ kind: 'position', position });
  if (answer === 'stay') await exchange(true);
}
