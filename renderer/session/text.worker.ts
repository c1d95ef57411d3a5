import { expose } from 'comlink';
import type { OpenedBook } from '../../main/host-types.ts';
import type { Book } from '../../player-core/book/index.ts';
import { type OpenOptions, openBook, preloadReaders } from '../../player-core/formats/index.ts';
import { loadOnce } from '../../player-core/load-once.ts';
import { BookText } from '../../player-core/text/index.ts';
import { ServedFiles } from '../base/served-files.ts';
import { serveToPage } from '../base/worker-handle.ts';

/** The text has a thread of its own, so that parsing a long one holds up neither the sound nor the page. */
const service = {
  /** Answers TextQueries on each port. Nothing is read until the first question, so the sound has a start. */
  open(
    { url, mainFile }: OpenedBook,
    known: Pick<Book, 'metadata' | 'texts'>,
    ports: MessagePort[],
    remarks: OpenOptions['remarks'],
  ): void {
    const book = loadOnce(() => openBook(new ServedFiles(url), mainFile, { textOnly: true, remarks }));
    const text = new BookText({
      ...known,
      readText: async (path) => (await book()).readText(path),
    });
    for (const port of ports) expose(text, port);
  },
};

export type TextService = typeof service;

serveToPage(service);
preloadReaders().catch(() => {});
