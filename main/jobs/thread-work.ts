import { resolve } from 'node:path';
import { type MessagePort, parentPort } from 'node:worker_threads';
import { expose } from 'comlink';
import nodeEndpoint from 'comlink/dist/umd/node-adapter.js';
import type { Script } from '../../player-core/align/script.ts';
import { useAacDecoder } from '../../player-core/audio/decoders/aac.ts';
import { packError } from '../../player-core/book/book-error.ts';
import { coded } from '../../player-core/book/coded-message.ts';
import { shelfEntryOf } from '../../player-core/store/record-change.ts';
import type { SynthesisQueue } from '../align/synthesis-queue.ts';
import { findAacDecoder } from '../audio/aac-decoders.ts';
import { findRemains, remainsBeside } from '../check/find-remains.ts';
import { findBooks } from '../files/find-books.ts';
import { failureOf, openIdentified } from '../files/identified-book.ts';
import { codeOf } from '../files/system-error.ts';
import { inThread } from './in-thread.ts';
import type { FoundBook, TaskOutcome, ThreadTasks } from './thread-tasks.ts';

/** Progress is sent in steps no smaller than this. */
const PROGRESS_STEP = 0.001;

const tasks: ThreadTasks = {
  checkBooks: (given, depth, host) =>
    outcomeOf(async () => {
      const { booksMeantBy, checkBooks } = await import('../check/check-books.ts');
      const paths = (await Promise.all(given.map(booksMeantBy))).flat();
      const sending: unknown[] = [host.onFound(paths.length)];
      await checkBooks(paths, {
        ...depth,
        store: { record: (book) => host.record(book) },
        onProgress: inSteps((share) => host.onProgress(share)),
        onChecked: (book) => void sending.push(host.onChecked(book)),
      });
      await Promise.all(sending);
    }),

  identifyBooksIn: (folder, host) =>
    outcomeOf(async () => {
      const paths = await findBooks(resolve(folder));
      const lost = remainsBeside(paths, await findRemains(resolve(folder))).filter(
        (path) => !paths.includes(path),
      );
      // The next book is opened while the host shelves the last one.
      let shelving: unknown = host.onFound(paths.length + lost.length);
      for (const path of paths) {
        const found = await describeBook(path);
        await shelving;
        shelving = host.onBook(found);
      }
      await shelving;
      for (const file of lost)
        await host.onBook({
          failure: coded('{file} looks like a book, but lacks a file that is needed to open it.', { file }),
        });
    }),

  makeBook: (input, onProgress) =>
    outcomeOf(async () => {
      const { makeBook } = await import('../align/make-book.ts');
      const speakElsewhere = (queue: SynthesisQueue): Promise<Script[]> =>
        inThread((other) => other.synthesise(queue));
      return makeBook(input, speakElsewhere, inSteps(onProgress));
    }),

  synthesise: (queue) =>
    outcomeOf(async () => (await import('../align/synthesis-queue.ts')).synthesise(queue)),
};

async function describeBook(path: string): Promise<FoundBook> {
  try {
    const { book, identity } = await openIdentified(path);
    return { identity, entry: shelfEntryOf(book, identity.path) };
  } catch (error) {
    return { failure: failureOf(path, error) };
  }
}

async function outcomeOf<Result>(task: () => Promise<Result>): Promise<TaskOutcome<Result>> {
  try {
    return { result: await task() };
  } catch (error) {
    return { error: packError(error), systemCode: codeOf(error) };
  }
}

function inSteps(onProgress: (share: number) => void): (share: number) => void {
  let sent = -1;
  return (share) => {
    if (share - sent < PROGRESS_STEP) return;
    sent = share;
    onProgress(share);
  };
}

useAacDecoder(findAacDecoder);
expose(tasks, nodeEndpoint(parentPort as MessagePort));
