import { type Remote, transfer, wrap } from 'comlink';
import type { OpenedBook } from '../../main/host/host-types.ts';
import type { PlayerEvent } from '../../player-core/playback/player.ts';
import type { TextQueries } from '../../player-core/text/book-text.ts';
import type { Speaker } from '../sound/speaker.ts';
import type { BookSummary, PlayerService } from './player.worker.ts';
import type { TextService } from './text.worker.ts';

/** The two workers of one open book. */
export interface Engine {
  readonly book: BookSummary;
  readonly player: Remote<PlayerService>;
  readonly text: TextQueries;
  /** Events wait until this is called. */
  listen(listener: (event: PlayerEvent) => void): void;
  close(): void;
}

/** Takes the loudspeaker only once the book has opened, so a failure leaves the last book playing. */
export async function startEngine(location: OpenedBook, speaker: Speaker): Promise<Engine> {
  const playerWorker = new Worker(new URL('./player.worker.ts', import.meta.url), { type: 'module' });
  const textWorker = new Worker(new URL('./text.worker.ts', import.meta.url), { type: 'module' });
  const close = (): void => {
    playerWorker.terminate();
    textWorker.terminate();
  };
  const sound = new MessageChannel();
  const events = new MessageChannel();
  const pageText = new MessageChannel();
  const playerText = new MessageChannel();
  const player = wrap<PlayerService>(playerWorker);
  const textPorts = [pageText.port2, playerText.port2];
  const wiring = {
    speaker: sound.port1,
    sampleRate: speaker.sampleRate,
    text: playerText.port1,
    events: events.port2,
  };

  try {
    const [book] = await Promise.all([
      player.open(location, transfer(wiring, [wiring.speaker, wiring.text, wiring.events])),
      wrap<TextService>(textWorker).open(location, transfer(textPorts, textPorts)),
    ]);
    await speaker.connect(sound.port2);
    const listen = (listener: (event: PlayerEvent) => void): void => {
      events.port1.onmessage = ({ data }: MessageEvent<PlayerEvent>) => listener(data);
    };
    return {
      book,
      player,
      text: wrap<TextQueries>(pageText.port1),
      listen,
      close() {
        events.port1.close();
        close();
      },
    };
  } catch (error) {
    close();
    throw error;
  }
}
