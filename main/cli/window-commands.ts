import { resolve } from 'node:path';
import { BookError } from '../../player-core/book/book-error.ts';
import type { BookFiles } from '../../player-core/book/book-files.ts';
import { isLostNavigation } from '../../player-core/book/finding.ts';
import { openBook } from '../../player-core/formats/open-book.ts';
import { Timeline } from '../../player-core/playback/timeline.ts';
import { isOnWeb, locateBook, SeveralBooks } from '../files/locate-book.ts';
import { createHost } from '../host/host.ts';
import { hasDisplay, openInBrowser } from '../loopback/browser.ts';
import { serveOnLoopback } from '../loopback/loopback-server.ts';
import { runInElectron } from './launch-electron.ts';
import { print, tell } from './terminal.ts';

export async function serveCommand(path: string | undefined, options: { port: number }): Promise<void> {
  const server = await serveOnLoopback(createHost(await checked(path)), options.port);
  print(server.url);
}

export async function windowCommand(path: string | undefined): Promise<void> {
  const book = await checked(path);
  if (process.env.BELLIS_SHELL !== 'loopback') {
    if (hasDisplay() && (await runInElectron(book))) return;
    tell('Electron is not available here, so Bellis opens in a browser window.');
  }
  const closing = new AbortController();
  const server = await serveOnLoopback(createHost(book, undefined, closing.signal), 0);
  if (!(await openInBrowser(server.url))) {
    tell('No browser could be started. Open this address in one:');
    print(server.url);
  }
  await server.deserted;
  closing.abort();
  server.close();
}

/** Fails here, where the user is looking, if the book cannot be opened at all. */
async function checked(path: string | undefined): Promise<string | undefined> {
  if (path === undefined) return undefined;
  try {
    const { files, mainFile } = await locateBook(path);
    const book = await openBook(files, mainFile, { textOnly: true, readsLate: true });
    if (book.metadata.obstacle) throw new Error(book.metadata.obstacle);
    // The first phrase of a scan has yet to be recognised, which the window does.
    if (!book.metadata.hasOriginalPages) await new Timeline(book).firstPhrase();
    if (/\.opf$/i.test(mainFile)) void tellOfNavigation(files, mainFile);
  } catch (error) {
    // The window offers the choice, or asks for the password.
    if (!(error instanceof SeveralBooks || (error instanceof BookError && error.kind === 'locked')))
      throw error;
  }
  return isOnWeb(path) ? path : resolve(path);
}

/** The navigation of a long book is slow to read, so the window does not wait for this. It tells of any other fault itself. */
async function tellOfNavigation(files: BookFiles, mainFile: string): Promise<void> {
  const book = await openBook(files, mainFile, { readsLate: true }).catch(() => undefined);
  for (const { message } of book?.findings.filter(isLostNavigation) ?? []) tell(message);
}
