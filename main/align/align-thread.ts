import { on } from 'node:events';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { type PackedError, unpackError } from '../../player-core/book/book-error.ts';
import { APP_ROOT } from '../app-paths.ts';
import type { BookOrder } from './make-book.ts';
import type { Speaking } from './shared-speaking.ts';

export type AlignJob = BookOrder | Speaking;
export type AlignMessage<Result> = { share: number } | { result: Result } | { error: PackedError };

export interface Following {
  readonly signal?: AbortSignal;
  readonly onProgress?: (share: number) => void;
}

/** Does a job in a thread of its own, which is simply ended to cancel it. It has ended when this settles. */
export async function inThread<Result>(
  job: AlignJob,
  { signal, onProgress }: Following = {},
): Promise<Result> {
  const worker = new Worker(join(APP_ROOT, 'dist', 'main', 'align.js'), { workerData: job });
  const messages = on(worker, 'message', { signal }) as AsyncIterator<[AlignMessage<Result>]>;
  try {
    for (;;) {
      const [message]: [AlignMessage<Result>] = (await messages.next()).value;
      if ('error' in message) throw unpackError(message.error);
      if ('result' in message) return message.result;
      onProgress?.(message.share);
    }
  } finally {
    await worker.terminate();
  }
}
