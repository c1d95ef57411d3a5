import { expose } from 'comlink';
import type { OpenedBook } from '../../main/host/host-types.ts';
import { openBook } from '../../player-core/formats/open-book.ts';
import { BookText } from '../../player-core/text/book-text.ts';
import { ServedFiles } from '../host/served-files.ts';
import { warmUpReaders } from './warm-up.ts';

/** The text has a thread of its own, so that parsing a long one holds up neither the sound nor the page. */
const service = {
  /** Answers TextQueries on each port. Questions that come early wait in the port. */
  async open({ url, mainFile }: OpenedBook, ports: MessagePort[]): Promise<void> {
    const book = await openBook(new ServedFiles(url), mainFile, { textOnly: true });
    const text = new BookText(book);

    for (const port of ports) expose(text, port);
  },
};

export type TextService = typeof service;

expose(service);
void warmUpReaders();
