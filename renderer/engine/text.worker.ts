import { expose } from 'comlink';
import type { OpenedBook } from '../../main/host-types.ts';
import type { Book } from '../../player-core/book/book.ts';
import { openBook } from '../../player-core/formats/open-book.ts';
import { BookText } from '../../player-core/text/book-text.ts';
import { ServedFiles } from '../host/served-files.ts';
import { warmUp } from './warm-up.ts';

const stopWarmingUp = warmUp(async (files) => {
  const text = new BookText(await openBook(files, 'book.opf', { textOnly: true }));
  await text.addressOf('text.xml#t500');
  await text.part({ path: 'text.xml', index: 1 });
});

/** The text has a thread of its own, so that parsing a long one holds up neither the sound nor the page. */
const service = {
  /** Answers TextQueries on each port. Nothing is read until the first question, so the sound has a start. */
  open({ url, mainFile }: OpenedBook, known: Pick<Book, 'metadata' | 'texts'>, ports: MessagePort[]): void {
    stopWarmingUp();
    let opening: Promise<Book> | undefined;
    const text = new BookText({
      ...known,
      async readText(path) {
        opening ??= openBook(new ServedFiles(url), mainFile, { textOnly: true });
        return (await opening).readText(path);
      },
    });
    for (const port of ports) expose(text, port);
  },
};

export type TextService = typeof service;

expose(service);
