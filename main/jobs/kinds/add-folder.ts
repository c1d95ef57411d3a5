import { proxy } from 'comlink';
import { CodedError, type CodedMessage, coded } from '../../../player-core/book/coded-message.ts';
import type { AddedBooks, InputOf } from '../../host-types.ts';
import { inThread } from '../in-thread.ts';
import type { JobContext, JobServices } from '../job.ts';
import type { FolderHost, FoundBook } from '../thread-tasks.ts';

/** Puts every book under a folder on the shelf. One that cannot be opened is told of, and does not stop the rest. */
export async function addFolder(
  { path }: InputOf<'add-folder'>,
  job: JobContext,
  { store }: Pick<JobServices, 'store'>,
): Promise<AddedBooks> {
  const result = { added: 0, known: 0, failures: [] as CodedMessage[] };
  const countDone = (): number => result.added + result.known + result.failures.length;
  const storeFailing = new AbortController();
  let total: number | undefined;
  let shelving = Promise.resolve();

  async function shelve(found: FoundBook): Promise<void> {
    if ('failure' in found) return void result.failures.push(found.failure);
    let wasShelved = false;
    await store.change(found.identity, ({ places }) => {
      wasShelved = places.some(({ isShelved }) => isShelved);
      return [{ kind: 'shelve', entry: found.entry }];
    });
    result[wasShelved ? 'known' : 'added'] += 1;
    job.progress(countDone() / (total ?? 1));
  }

  const signal = AbortSignal.any([job.signal, storeFailing.signal]);
  const host: FolderHost = {
    onFound(count) {
      total = count;
    },
    onBook(found) {
      if (!signal.aborted) shelving = shelve(found).catch((error: unknown) => storeFailing.abort(error));
      return shelving;
    },
  };
  await inThread((tasks) => tasks.identifyBooksIn(path, proxy(host)), signal).catch((error: unknown) => {
    if (!signal.aborted || total === undefined) throw error;
  });
  await shelving;
  storeFailing.signal.throwIfAborted();
  if (total === 0) throw new CodedError(coded('There are no books in {folder}.', { folder: path }));
  return countDone() === total ? result : { ...result, stoppedOf: total };
}
