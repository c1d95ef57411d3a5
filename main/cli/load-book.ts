import { asBookError, BookError } from '../../player-core/book/book-error.ts';
import { mustBeTold } from '../../player-core/book/finding.ts';
import { openBook } from '../../player-core/formats/open-book.ts';
import { ReadingOrder } from '../../player-core/playback/reading-order.ts';
import { SkipSwitches } from '../../player-core/playback/skip-switches.ts';
import { Timeline } from '../../player-core/playback/timeline.ts';
import { locateBook } from '../files/locate-book.ts';
import { tell } from './terminal.ts';

export interface SkipOptions {
  readonly on?: readonly string[];
  readonly off?: readonly string[];
}

/** Reads a whole book for a command. It fails only if no section can be read. */
export async function loadBook(path: string, skips: SkipOptions = {}): Promise<ReadingOrder> {
  const { files, mainFile, printed } = await locateBook(path);
  if (printed) await (await import('./prepare-print.ts')).preparePrint(path);
  const book = await openBook(files, mainFile);
  const timeline = new Timeline(book);
  for (const index of book.spine.keys()) await timeline.section(index);
  await timeline.firstPhrase().catch((error: unknown) => {
    throw book.metadata.obstacle ? new Error(book.metadata.obstacle) : error;
  });
  for (const { message } of book.findings.filter(mustBeTold)) tell(message);
  const ids = book.skippables.map(({ id }) => id);
  return new ReadingOrder(timeline, new SkipSwitches(book, choicesOf(skips, ids)));
}

/** Says which sections cannot be read, and which audio files are not there. */
export async function tellOfMissingParts(timeline: Timeline): Promise<void> {
  const { obstacle } = timeline.book.metadata;
  if (obstacle) tell(obstacle);
  const audio = new Set<string>();
  for (const index of timeline.book.spine.keys()) {
    const { problem, phrases } = await timeline.section(index);
    if (problem) tell(problem.message);
    for (const { clips } of phrases) for (const { src } of clips) audio.add(src);
  }
  for (const path of audio) {
    await timeline.book.files.open(path).catch((error: unknown) => tell(asBookError(error).message));
  }
}

/** An id that is named wins over `all`, so `--off all --on note` leaves the notes on. */
function choicesOf({ on = [], off = [] }: SkipOptions, ids: readonly string[]): Map<string, boolean> {
  const both = on.find((id) => off.includes(id));
  if (both) throw new Error(`"${both}" cannot be both on and off.`);
  const choices = new Map<string, boolean>();
  if ([...on, ...off].includes('all')) for (const id of ids) choices.set(id, on.includes('all'));
  for (const id of [...on, ...off].filter((name) => name !== 'all')) {
    if (!ids.includes(id)) {
      const known = ids.length > 0 ? `It has: ${ids.join(', ')}.` : 'It has none.';
      throw new BookError('no-such-place', '', `This book has no skippable structure "${id}". ${known}`);
    }
    choices.set(id, on.includes(id));
  }
  return choices;
}
