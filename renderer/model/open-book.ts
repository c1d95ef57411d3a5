import type { OpenedBook } from '../../main/host/host-types.ts';
import type { Heading, Page } from '../../player-core/book/navigation.ts';
import type { PlayerEvent } from '../../player-core/playback/player.ts';
import type {
  Destination,
  Direction,
  PlayerCommand,
  Unit,
} from '../../player-core/playback/player-command.ts';
import type { PlayerStatus } from '../../player-core/playback/player-status.ts';
import type { TextQueries } from '../../player-core/text/book-text.ts';
import type { Engine } from '../engine/engine.ts';
import type { BookSummary } from '../engine/player.worker.ts';
import { fileUrl } from '../host/served-files.ts';
import type { Speaker } from '../sound/speaker.ts';
import type { Messages } from './messages.ts';
import { wordNotice } from './notice-wording.ts';

export interface Surroundings {
  readonly speaker: Speaker;
  readonly messages: Messages;
  changed(): void;
}

/** The page's view of the book that is open. It passes commands on, and keeps the Player's last status. */
export class OpenBook {
  status: PlayerStatus | undefined;
  readonly summary: BookSummary;
  readonly text: TextQueries;
  private latency = 0;

  constructor(
    readonly location: OpenedBook,
    private readonly engine: Engine,
    private readonly around: Surroundings,
  ) {
    this.summary = engine.book;
    this.text = engine.text;
    engine.listen((event) => this.receive(event));
    void engine.player.measure();
  }

  get isPlaying(): boolean {
    return this.status?.state.kind === 'playing';
  }

  get heading(): Heading | undefined {
    return this.summary.navigation.headings[this.status?.heading ?? -1];
  }

  get page(): Page | undefined {
    return this.summary.navigation.pages[this.status?.page ?? -1];
  }

  urlOf(path: string): string {
    return fileUrl(this.location.url, path);
  }

  send(command: PlayerCommand): void {
    this.around.speaker.wake();
    void this.engine.player.send(command);
  }

  move(unit: Unit, direction: Direction): void {
    this.send({ kind: 'move', unit, direction });
  }

  go(to: Destination, play = false): void {
    this.send({ kind: 'go', to, play });
  }

  close(): void {
    this.engine.close();
  }

  private receive(event: PlayerEvent): void {
    const { speaker, messages } = this.around;
    if (event.kind === 'status') {
      this.status = event.status;
      speaker.setBusy(this.isPlaying || event.status.state.kind === 'producer-pause');
      if (speaker.latency !== this.latency) {
        this.latency = speaker.latency;
        void this.engine.player.setLatency(this.latency);
      }
      this.around.changed();
    } else if (event.notice.kind === 'problem' || event.notice.kind === 'failure') {
      messages.warn(wordNotice(event.notice));
    } else {
      messages.say(wordNotice(event.notice));
    }
  }
}
