import { proxy } from 'comlink';
import type { NarratedWord, PhraseToTime } from '../../player-core/align/index.ts';
import type { WordFinder } from '../../player-core/playback/index.ts';
import type { Voices } from '../../player-core/speech/index.ts';
import { delay } from '../base/waiting.ts';
import { WorkerHandle } from '../base/worker-handle.ts';
import type { WordsService } from './words.worker.ts';

/** Enough for the voice to load. After it, a command goes by the start of the phrase, or by a guess. */
const PATIENCE_MS = 2000;

/** Runs in the Player's worker. Its own worker starts when it is first needed, and ends with the Player's. */
export class WorkerWordFinder implements WordFinder {
  private worker: WorkerHandle<WordsService> | undefined;

  constructor(
    private readonly bookUrl: string,
    private readonly voices: Voices,
    private readonly whenUnderWay: () => Promise<void>,
  ) {}

  async time(phrase: PhraseToTime): Promise<NarratedWord[]> {
    // A sound that is starting needs the processor more.
    await this.whenUnderWay();
    if (!this.worker?.isAlive) {
      this.worker = new WorkerHandle(
        new Worker(new URL('./words.worker.ts', import.meta.url), { type: 'module' }),
      );
      this.worker.calls.open(this.bookUrl, proxy(this.voices.mathToWords)).catch(() => {});
    }
    return this.worker.calls.time(phrase);
  }

  patience(): Promise<void> {
    return delay(PATIENCE_MS);
  }
}
