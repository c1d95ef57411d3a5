import { type Remote, transfer, wrap } from 'comlink';
import type { OpenedBook } from '../../main/host-types.ts';
import type { PlayerEvent } from '../../player-core/playback/player-event-queue.ts';
import type { Voices } from '../../player-core/speech/voice.ts';
import type { TextQueries } from '../../player-core/text/book-text.ts';
import type { Speaker } from '../sound/speaker.ts';
import { lendVoices } from '../speech/voices-port.ts';
import type { BookSummary } from './book-summary.ts';
import { unpackSummary } from './book-summary.ts';
import type { PlayerService, PlayerStart } from './player.worker.ts';
import type { TextService } from './text.worker.ts';

let spareWorkers: readonly [player: Worker, text: Worker] | undefined;

/** The two workers of one open book. */
export class Engine {
  readonly player: Remote<PlayerService>;
  readonly text: TextQueries;
  private readonly playerWorker: Worker;
  private readonly textWorker: Worker;
  private readonly events = new MessageChannel();
  private readonly playerText = new MessageChannel();
  private readonly echoes: (() => void)[] = [];
  private readonly pageText = new MessageChannel();
  private summary: BookSummary | undefined;

  private constructor() {
    [this.playerWorker, this.textWorker] = Engine.prepare();
    spareWorkers = undefined;
    this.player = wrap<PlayerService>(this.playerWorker);
    this.text = wrap<TextQueries>(this.pageText.port1);
  }

  /** Starts the workers of the next book, so that they are ready when it is chosen. */
  static prepare(): readonly [Worker, Worker] {
    spareWorkers ??= [
      new Worker(new URL('./player.worker.ts', import.meta.url), { type: 'module' }),
      new Worker(new URL('./text.worker.ts', import.meta.url), { type: 'module' }),
    ];
    return spareWorkers;
  }

  /** If the sound comes first, `book` is not whole until `start` is done. */
  static async read(location: OpenedBook, soundComesFirst = false): Promise<Engine> {
    const engine = new Engine();
    engine.summary = unpackSummary(await engine.orClose(engine.player.read(location, soundComesFirst)));
    const { metadata, texts } = engine.summary;
    const ports = [engine.pageText.port2, engine.playerText.port2];
    void wrap<TextService>(engine.textWorker).open(location, { metadata, texts }, transfer(ports, ports));
    return engine;
  }

  get book(): BookSummary {
    return this.summary as BookSummary;
  }

  /** `beforeSound` runs once the Player is ready and before it takes the loudspeaker, so a failure leaves the last book playing. */
  async start(
    speaker: Speaker,
    voices: Required<Voices>,
    start: PlayerStart,
    beforeSound: () => Promise<void>,
  ): Promise<void> {
    const sound = new MessageChannel();
    await this.startPlayer(sound.port1, speaker, voices, { ...start, plays: false });
    await beforeSound();
    await speaker.connect(sound.port2);
  }

  /** Plays at once, and reads the rest of the book meanwhile. Gives false if what it played proved to be wrong. */
  async startPlaying(speaker: Speaker, voices: Required<Voices>, start: PlayerStart): Promise<boolean> {
    const sound = new MessageChannel();
    void speaker.connect(sound.port2);
    const wasRight = await this.startPlayer(sound.port1, speaker, voices, { ...start, plays: true });
    this.summary = unpackSummary(await this.player.summary());
    return wasRight;
  }

  /** Events wait until this is called. */
  listen(listener: (event: PlayerEvent) => void): void {
    this.events.port1.onmessage = ({ data }: MessageEvent<PlayerEvent | 'echo'>) =>
      data === 'echo' ? this.echoes.shift()?.() : listener(data);
  }

  /** Resolves once the events sent so far have come. They have a port of their own, so an answer can overtake them. */
  settled(): Promise<void> {
    this.events.port1.postMessage('echo');
    return new Promise((resolve) => this.echoes.push(resolve));
  }

  close(): void {
    this.events.port1.close();
    this.playerWorker.terminate();
    this.textWorker.terminate();
  }

  private startPlayer(
    sound: MessagePort,
    { sampleRate }: Speaker,
    voices: Required<Voices>,
    start: PlayerStart & { plays: boolean },
  ): Promise<boolean> {
    const speech = new MessageChannel();
    lendVoices(voices, speech.port2);
    const ports = {
      speaker: sound,
      voices: speech.port1,
      text: this.playerText.port1,
      events: this.events.port2,
    };
    return this.orClose(this.player.start(start, sampleRate, transfer(ports, Object.values(ports))));
  }

  private orClose<Result>(work: Promise<Result>): Promise<Result> {
    return work.catch((error: unknown) => {
      this.close();
      throw error;
    });
  }
}
