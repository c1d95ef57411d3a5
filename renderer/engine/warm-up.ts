import type { BookFiles } from '../../player-core/book/book-files.ts';
import { practiceBook } from './practice-book.ts';

/** A book that was named on the command line comes within this time, and no warm-up then stands in its way. */
const WAIT_MS = 150;
const ROUNDS = 3;

/**
 * Practises on a made-up book while the reader is still choosing one. Code is several times as slow on its first
 * use, and compiling it would take the other core too. Gives a function that calls off what is still to come.
 */
export function warmUp(practise: (files: BookFiles) => Promise<unknown>): () => void {
  let rounds = 0;
  const next = async (): Promise<void> => {
    await practise(practiceBook());
    if (++rounds < ROUNDS) timer = setTimeout(next);
  };
  let timer = setTimeout(next, WAIT_MS);
  void import('../../player-core/formats/daisy3/read-daisy3.ts');
  void import('../../player-core/formats/daisy202/read-daisy202.ts');
  return () => {
    rounds = ROUNDS;
    clearTimeout(timer);
  };
}
