import { expose, wrap } from 'comlink';
import type { OpenedBook } from '../../main/host/host-types.ts';
import type { Book } from '../../player-core/book/book.ts';
import { openBook } from '../../player-core/formats/open-book.ts';
import { Player } from '../../player-core/playback/player.ts';
import type { PlayerCommand } from '../../player-core/playback/player-command.ts';
import { ReadingOrder } from '../../player-core/playback/reading-order.ts';
import { SkipSwitches } from '../../player-core/playback/skip-switches.ts';
import { Timeline } from '../../player-core/playback/timeline.ts';
import type { TextQueries } from '../../player-core/text/book-text.ts';
import { ServedFiles } from '../host/served-files.ts';
import { SpeakerOutput } from '../sound/speaker-output.ts';

/** The parts of a Book that are plain data. */
export type BookSummary = Pick<Book, 'metadata' | 'navigation' | 'texts'>;

export interface PlayerWiring {
  readonly speaker: MessagePort;
  readonly sampleRate: number;
  readonly text: MessagePort;
  /** Each PlayerEvent is posted here. */
  readonly events: MessagePort;
}

class PlayerService {
  private player: Player | undefined;
  private output: SpeakerOutput | undefined;

  async open({ url, mainFile }: OpenedBook, wiring: PlayerWiring): Promise<BookSummary> {
    const book = await openBook(new ServedFiles(url), mainFile);
    this.output = new SpeakerOutput(wiring.speaker, wiring.sampleRate);
    this.player = await Player.open(new ReadingOrder(new Timeline(book), new SkipSwitches(book)), {
      output: this.output,
      text: wrap<TextQueries>(wiring.text),
      onEvent: (event) => wiring.events.postMessage(event),
    });
    return { metadata: book.metadata, navigation: book.navigation, texts: book.texts };
  }

  async measure(): Promise<void> {
    await this.player?.measure();
  }

  async send(command: PlayerCommand): Promise<void> {
    await this.player?.send(command);
  }

  setLatency(seconds: number): void {
    if (this.output) this.output.latency = seconds;
  }
}

export type { PlayerService };

expose(new PlayerService());
