import { transfer } from 'comlink';
import type { OpenedBook } from '../../main/host-types.ts';
import { PAGE_REMARKS } from '../../player-core/formats/index.ts';
import type { PlayerEvent } from '../../player-core/playback/index.ts';
import type { TextQueries } from '../../player-core/text/index.ts';
import { BookSound } from '../audio/book-sound.ts';
import { speaker } from '../audio/speaker.ts';
import { voices } from '../audio/voices.ts';
import { lendVoices } from '../audio/voices-port.ts';
import { language, translateMessage } from '../base/translation.ts';
import { type RemoteCalls, WorkerHandle } from '../base/worker-handle.ts';
import { type BookSummary, unpackSummary } from './book-summary.ts';
import type { PlayerService, PlayerStart } from './player.worker.ts';
import type { TextService } from './text.worker.ts';

type WorkerPair = readonly [player: WorkerHandle<PlayerService>, text: WorkerHandle<TextService>];

let spareWorkers: WorkerPair | undefined;

/** Starts the workers of the next book, so that they are ready when it is chosen. */
export function prepareWorkers(): WorkerPair {
  if (spareWorkers?.every((worker) => worker.isAlive)) return spareWorkers;
  for (const worker of spareWorkers ?? []) worker.end();
  spareWorkers = [
    new WorkerHandle(new Worker(new URL('./player.worker.ts', import.meta.url), { type: 'module' })),
    new WorkerHandle(new Worker(new URL('./text.worker.ts', import.meta.url), { type: 'module' })),
  ];
  return spareWorkers;
}

/** The two workers of one book, and their hold on the loudspeaker. The Player needs both, so they end together. */
export class BookWorkers {
  readonly player: RemoteCalls<PlayerService>;
  readonly text: RemoteCalls<TextQueries>;
  /** It is there from `connect` on. */
  sound: BookSound | undefined;
  private readonly pair = prepareWorkers();
  private readonly events = new MessageChannel();
  private readonly samples = new MessageChannel();
  private readonly playerText = new MessageChannel();
  private readonly pageText = new MessageChannel();
  private readonly echoes: (() => void)[] = [];
  private onDeath: ((error: Error) => void) | undefined;

  constructor() {
    const [player, text] = this.pair;
    spareWorkers = undefined;
    this.player = player.calls;
    this.text = text.callsOn(this.pageText.port1);
    for (const worker of this.pair) {
      worker.onDeath = (error) => {
        this.end(error);
        this.onDeath?.(error);
      };
    }
  }

  get isAlive(): boolean {
    return this.pair.every((worker) => worker.isAlive);
  }

  async read(location: OpenedBook): Promise<BookSummary> {
    const summary = unpackSummary(await this.player.read(location));
    const { metadata, texts } = summary;
    const ports = [this.pageText.port2, this.playerText.port2];
    const words = Object.fromEntries(
      Object.values(PAGE_REMARKS).map((remark) => [remark.code, translateMessage(remark)]),
    );
    await this.pair[1].calls.open(location, { metadata, texts }, transfer(ports, ports), {
      language: language(),
      words,
    });
    return summary;
  }

  /** Makes the Player, paused. It has no loudspeaker yet, so a failure leaves the last book playing. */
  start(start: PlayerStart): Promise<void> {
    const speech = new MessageChannel();
    lendVoices(voices, speech.port2);
    const ports = {
      speaker: this.samples.port1,
      voices: speech.port1,
      text: this.playerText.port1,
      events: this.events.port2,
    };
    return this.player.start(start, speaker.sampleRate, transfer(ports, Object.values(ports)));
  }

  /** Takes the loudspeaker, and lets through the events that have been waiting since `start`. */
  connect(onEvent: (event: PlayerEvent) => void, onDeath: (error: Error) => void): void {
    this.onDeath = onDeath;
    this.sound = new BookSound(this.samples.port2, this.player);
    this.events.port1.onmessage = ({ data }: MessageEvent<PlayerEvent | 'echo'>) =>
      data === 'echo' ? this.echoes.shift()?.() : onEvent(data);
  }

  /** Resolves once the events sent so far have come. They have a port of their own, so an answer can overtake them. */
  settled(): Promise<void> {
    this.events.port1.postMessage('echo');
    return this.pair[0].whileAlive(new Promise((resolve) => this.echoes.push(resolve)));
  }

  end(reason?: Error): void {
    this.events.port1.close();
    this.pageText.port1.close();
    this.sound?.close();
    for (const worker of this.pair) worker.end(reason);
  }
}
