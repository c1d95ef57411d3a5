// What other programs may rely on. docs/library.md describes it.
import type { Book } from './book/book.ts';
import type { Phrase } from './book/section.ts';
import type { PlayerOptions } from './playback/player.ts';
import { Player } from './playback/player.ts';
import type { PlayerCommand } from './playback/player-command.ts';
import { ReadingOrder } from './playback/reading-order.ts';
import { SkipSwitches } from './playback/skip-switches.ts';
import { Timeline } from './playback/timeline.ts';
import { BookText } from './text/book-text.ts';

export type { AudioOutput, OutputStream } from './audio/audio-output.ts';
export { type AacDecoder, useAacDecoder } from './audio/decoders/aac.ts';
export { BookError } from './book/book-error.ts';
export type { BookFiles, ByteSource } from './book/book-files.ts';
export { openBook } from './formats/open-book.ts';
export type { PlayerEvent } from './playback/player-event-queue.ts';
export type { PlayerStatus } from './playback/player-status.ts';
export type { Voices } from './speech/voice.ts';
export type { Book, Phrase, PlayerCommand };

export type BookPlayerOptions = Pick<
  PlayerOptions,
  'output' | 'onEvent' | 'voices' | 'settings' | 'resume' | 'unattended' | 'use' | 'delay'
>;

export interface BookPlayer {
  /** Resolves once the command has taken effect. */
  send(command: PlayerCommand): Promise<void>;
  /** Reads the whole book, so that each status from then on has the elapsed time and the duration. */
  measure(): Promise<void>;
}

function defaultOrder(book: Book): ReadingOrder {
  return new ReadingOrder(new Timeline(book), new SkipSwitches(book));
}

/** The player starts out paused. */
export function createPlayer(book: Book, options: BookPlayerOptions): Promise<BookPlayer> {
  return Player.open(defaultOrder(book), options);
}

/** The phrases that are heard by default, with their words. It fails at a section that cannot be read. */
export async function* readPhrases(book: Book): AsyncGenerator<{ phrase: Phrase; words: string }> {
  const text = new BookText(book);
  for await (const step of defaultOrder(book).steps()) {
    if (step.kind === 'problem') throw step.error;
    if (step.kind === 'phrase')
      yield { phrase: step.place.phrase, words: await text.wordsOf(step.place.phrase.text ?? '') };
  }
}
