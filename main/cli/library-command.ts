import { createInterface } from 'node:readline/promises';
import { Writable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { codedMessageOf } from '../../player-core/book/coded-message.ts';
import type { LibraryBook } from '../../player-core/libraries/library-service.ts';
import { dataFolder } from '../app-paths.ts';
import { NetworkFailure } from '../files/web-connection.ts';
import { Libraries } from '../libraries/libraries.ts';
import { Store } from '../store/store.ts';
import { downloadLoan } from './download-loan.ts';
import { print, printJson, tell } from './terminal.ts';

type Format = { readonly json?: boolean };

const libraries = new Libraries(dataFolder(), new Store(dataFolder(), tell), tell);

export async function add(name: string, url: string, { user = '' }: { user?: string }): Promise<void> {
  await libraries.add(name, url, user, user || /\/\/[^/]*@/.test(url) ? await askPassword() : '');
  tell(`Added ${name}.`);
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
  const catalogue = await libraries.refresh(name).catch((error: unknown) => {
    if (!(error instanceof NetworkFailure)) throw error;
    tell(`${error.message} These are the books as they were last listed.`);
    process.exitCode = 2;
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
  if (downloaded) await syncMarks(name, id, id).catch((error: unknown) => tell(codedMessageOf(error)));
  const path = downloaded ?? here?.path ?? '';
  if (json) printJson({ path });
  else print(path);
}

export async function giveBack(name: string, id: string): Promise<void> {
  await libraries.giveBack(name, id);
  tell('Returned. Your marks in it are kept.');
}

export async function sync(name: string): Promise<void> {
  await libraries.refresh(name, false);
  for (const { id, title, stage } of (await libraries.records.named(name)).loans) {
    if (stage === 'arriving') await downloadLoan(libraries, name, id);
    await syncMarks(name, id, title);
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

function printBooks(books: readonly LibraryBook[], { json }: Format): void {
  if (json) printJson(books.map(({ id, title, state, due }) => ({ id, title, state, due })));
  else
    print(
      books
        .map(
          ({ id, title, state, due }) =>
            `${id}  ${title}  (${state}${due ? `, due ${due.slice(0, 10)}` : ''})`,
        )
        .join('\n') || 'No books.',
    );
}

async function askPassword(): Promise<string> {
  if (!process.stdin.isTTY) return (await text(process.stdin)).split(/\r?\n/)[0] ?? '';
  process.stderr.write('Password: ');
  const unseen = new Writable({ write: (_chunk, _encoding, done) => done() });
  const lines = createInterface({ input: process.stdin, output: unseen, terminal: true }).on('SIGINT', () =>
    process.exit(2),
  );
  return lines.question('').finally(() => {
    lines.close();
    process.stderr.write('\n');
  });
}
