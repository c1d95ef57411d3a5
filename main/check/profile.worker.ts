import { parentPort } from 'node:worker_threads';
import { useAacDecoder } from '../../player-core/audio/decoders/aac.ts';
import type { BookFiles } from '../../player-core/book/book-files.ts';
import { ForgivingFiles } from '../../player-core/book/forgiving-files.ts';
import { profileAudio } from '../../player-core/check/audio/audio-profile.ts';
import { findAacDecoder } from '../audio/aac-decoders.ts';
import { locateBook } from '../files/locate-book.ts';

export interface ProfileRequest {
  /** The path of the book's main file. */
  readonly book: string;
  readonly path: string;
  readonly listens: boolean;
}

let open: { book: string; files: BookFiles } | undefined;

parentPort?.on('message', async ({ book, path, listens }: ProfileRequest) => {
  if (open?.book !== book) open = { book, files: new ForgivingFiles((await locateBook(book)).files) };
  parentPort?.postMessage(await profileAudio(open.files, path, listens));
});

useAacDecoder(findAacDecoder);
