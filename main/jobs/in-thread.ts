import { once } from 'node:events';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { type Remote, wrap } from 'comlink';
import nodeEndpoint from 'comlink/dist/umd/node-adapter.js';
import { unpackError } from '../../player-core/book/book-error.ts';
import { APP_ROOT } from '../app-paths.ts';
import type { TaskOutcome, ThreadTasks } from './thread-tasks.ts';

/**
 * Does a task in a thread of its own, which is simply ended to cancel it, along with any that it has started.
 * They have all ended when this settles. A task must hold no lock and write only where its job will clear up.
 */
export async function inThread<Result>(
  start: (tasks: Remote<ThreadTasks>) => Promise<TaskOutcome<Result>>,
  signal?: AbortSignal,
): Promise<Result> {
  signal?.throwIfAborted();
  const worker = new Worker(join(APP_ROOT, 'dist', 'main', 'job.js'));
  // This rejects if the thread dies, as for lack of memory, or if the signal comes.
  const dying = once(worker, 'exit', { signal }).then(([status]) => {
    throw new Error(`A thread ended with status ${status}.`);
  });
  try {
    const outcome = await Promise.race([start(wrap<ThreadTasks>(nodeEndpoint(worker))), dying]);
    if ('result' in outcome) return outcome.result;
    throw Object.assign(unpackError(outcome.error), { code: outcome.systemCode });
  } finally {
    await worker.terminate();
  }
}
