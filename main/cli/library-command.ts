import {
  CodedError,
  type CodedMessage,
  coded,
  codedMessageOf,
} from '../../player-core/book/coded-message.ts';
import { isTermsRefusal, type LibraryBook } from '../../player-core/libraries/library-service.ts';
import { dataFolder } from '../app-paths.ts';
import { NetworkFailure } from '../files/web-connection.ts';
import { Libraries } from '../libraries/libraries.ts';
import { marksNotExchanged } from '../libraries/mark-exchange.ts';
import { Store } from '../store/store.ts';
import { askPassword } from './ask-password.ts';
import { downloadLoan } from './download-loan.ts';
import { CommandCancelled } from './run-job.ts';
import { COULD_NOT, print, printJson, tell } from './terminal.ts';

type Format = { readonly json?: boolean };

const FIRST_NOTICE_MS = 2000;
const NEXT_NOTICE_MS = 15_000;

const libraries = new Libraries(dataFolder(), new Store(dataFolder(), tell), tell, waitFor);

/** Says that a slow library is being waited for. It also words a refusal over terms for the command line. */
async function waitFor<Result>(name: string, exchange: Promise<Result>): Promise<Result> {
  const notice = (): void => {
    tell(`Waiting for ${name}…`);
    timer = setTimeout(notice, NEXT_NOTICE_MS);
  };
  let timer = setTimeout(notice, FIRST_NOTICE_MS);
  try {
    return await exchange;
  } catch (error) {
    throw isTermsRefusal(error) ? new CodedError({ code: termsAdvice(name) }) : error;
  } finally {
    clearTimeout(timer);
  }
}

function termsAdvice(name: string): string {
  return `The library wants you to accept its terms of use first. To read them, run: ${termsCommand(name)}`;
}

function termsCommand(name: string): string {
  return `bellis library terms ${/^[\w.-]+$/.test(name) ? name : `"${name}"`}`;
}

/** Tells of a part of the work that has failed, while the rest goes on. */
function tellFailure(message: string | CodedMessage): void {
  tell(message);
  process.exitCode = COULD_NOT;
}

export async function add(name: string, url: string, { user = '' }: { user?: string }): Promise<void> {
  const password = user || /\/\/[^/]*@/.test(url) ? await askPassword() : '';
  await libraries.add(name, url, user, password, { replaces: true });
  tell(`Added ${name}.`);
  // The library is added whatever becomes of this question, and the next command would tell of the terms too.
  const awaitsTerms = await libraries
    .using(name, async (service) => service.awaitsTerms?.())
    .catch(() => false);
  if (awaitsTerms) tell(termsAdvice(name));
}

export async function terms(
  name: string,
  { accept, json }: Format & { readonly accept?: boolean },
): Promise<void> {
  await libraries.using(name, async (service) => {
    const label = await service.terms?.();
    if (label && !json) print(label.text);
    if (label && accept) await service.acceptTerms?.();
    const awaitsAcceptance = label !== undefined && (await service.awaitsTerms?.()) === true;
    if (json) printJson({ text: label?.text ?? null, awaitsAcceptance });
    if (!label) tell(`${name} gives no terms of use.`);
    else if (awaitsAcceptance) tell(`To accept these terms, run: ${termsCommand(name)} --accept`);
    else if (accept) tell('You have accepted these terms.');
  });
}

export async function list(name: string | undefined, format: Format): Promise<void> {
  if (name === undefined) {
    const all = (await libraries.records.all()).map(({ name: own, url, user, protocol }) => ({
      name: own,
      url,
      user,
      protocol,
    }));
    return format.json
      ? printJson(all)
      : print(all.map((one) => Object.values(one).join('  ')).join('\n') || 'No library has been added.');
  }
  const catalogue = await libraries
    .refresh(name, true, (refused) => tell(refused.coded))
    .catch((error: unknown) => {
      if (!(error instanceof NetworkFailure)) throw error;
      tellFailure(`${error.message} These are the books as they were last listed.`);
      return [];
    });
  printBooks([...libraries.shelfOf(await libraries.records.named(name)).books, ...catalogue], format);
}

export async function search(name: string, words: readonly string[], format: Format): Promise<void> {
  const found = await libraries.using(name, (service) => service.search(words.join(' ')));
  const { books } = libraries.shelfOf(await libraries.records.named(name));
  printBooks(
    found.map((book) => books.find(({ id }) => id === book.id) ?? book),
    format,
  );
}

export async function borrow(name: string, id: string, { json }: Format): Promise<void> {
  const here = libraries
    .shelfOf(await libraries.records.named(name))
    .books.find((book) => book.id === id && book.isWhole);
  const downloaded = await downloadLoan(libraries, name, id).catch((error: unknown) => {
    if (!(here?.path && error instanceof NetworkFailure)) throw error;
  });
  const { title = id } = (await libraries.records.named(name)).loans.find((loan) => loan.id === id) ?? {};
  if (downloaded)
    await syncMarks(name, id, title).catch((error: unknown) => tell(marksNotExchanged(title, error)));
  const path = downloaded ?? here?.path ?? '';
  if (json) printJson({ path });
  else print(path);
}

export async function giveBack(name: string, id: string): Promise<void> {
  if (await libraries.giveBack(name, id)) tell('Returned. Your marks in it are kept.');
}

/** A fault with one book holds up neither the other books nor the announcements. */
export async function sync(name: string): Promise<void> {
  await libraries.refresh(name, false, (refused) => tellFailure(refused.coded));
  for (const { id, title, stage, isStreamOnly } of (await libraries.records.named(name)).loans) {
    // A book that is only streamed is not here, so the window exchanges its marks while it is open.
    if (isStreamOnly) continue;
    try {
      if (stage === 'arriving') await downloadLoan(libraries, name, id);
    } catch (error) {
      if (error instanceof CommandCancelled) throw error;
      tellFailure(coded('{file}: {fault}', { file: title, fault: codedMessageOf(error) }));
      continue;
    }
    await syncMarks(name, id, title).catch((error: unknown) => tellFailure(marksNotExchanged(title, error)));
  }
  await libraries.using(name, async (service) => {
    const announcements = (await service.announcements?.()) ?? [];
    for (const { text: words } of announcements) print(words);
    if (announcements.length > 0) await service.markAsRead?.(announcements.map(({ id }) => id));
  });
}

export async function remove(name: string): Promise<void> {
  await libraries.remove(name);
  tell(`Removed ${name}.`);
}

async function syncMarks(name: string, id: string, title: string): Promise<void> {
  if (await libraries.syncMarks(name, id))
    tell(`The library has another place in ${title}. The window asks which you want when you open the book.`);
}

/** The count goes to standard error, so that each line of the result is a book. */
function printBooks(books: readonly LibraryBook[], { json }: Format): void {
  if (json) {
    printJson(
      books.map(({ id, title, authors, state, due, hold }) => ({ id, title, authors, state, due, hold })),
    );
  } else if (books.length === 0) {
    print('No books.');
  } else {
    print(books.map(lineOf).join('\n'));
    tell(books.length === 1 ? '1 book.' : `${books.length} books.`);
  }
}

function lineOf({ id, title, authors, state, due, hold }: LibraryBook): string {
  const facts: string[] = [state];
  if (due) facts.push(`due ${due.slice(0, 10)}`);
  if (hold) facts.push(hold === 'placed' ? 'on hold for you' : 'no copy free, so borrowing places a hold');
  const byAuthors = authors ? `  by ${authors.join('; ')}` : '';
  return `${id}  ${title}  (${facts.join(', ')})${byAuthors}`;
}
