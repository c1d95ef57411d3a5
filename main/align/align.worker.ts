import { parentPort, workerData } from 'node:worker_threads';
import { useAacDecoder } from '../../player-core/audio/decoders/aac.ts';
import { packError } from '../../player-core/book/book-error.ts';
import { findAacDecoder } from '../audio/aac-decoders.ts';
import { type AlignJob, type AlignMessage, inThread } from './align-thread.ts';
import { makeBook } from './make-book.ts';
import { speakShare } from './shared-speaking.ts';

const post = (message: AlignMessage<unknown>): void => parentPort?.postMessage(message);
const job: AlignJob = workerData;
let told = 0;

function onProgress(share: number): void {
  if (share - told < 0.002) return;
  told = share;
  post({ share });
}

useAacDecoder(findAacDecoder);
const work = 'taken' in job ? speakShare(job) : makeBook(job, (speaking) => inThread(speaking), onProgress);
work.then(
  (result) => post({ result }),
  (error: unknown) => post({ error: packError(error) }),
);
