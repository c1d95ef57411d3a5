import { roundToMicroseconds } from '../../player-core/book/index.ts';
import type { PlayerStatus } from '../../player-core/playback/index.ts';
import type { SavedRecord } from '../services/store-client.ts';

const WHILE_PLAYING_MS = 4000;

/** Keeps the last mark on the disk. Merely opening a book writes none, so an imported one can still be taken. */
export class LastMark {
  private status: PlayerStatus | undefined;
  private saved: string | undefined;
  private savedAt = 0;
  /** The mark was saved before the book had been measured, and is saved again once it has. */
  private lacksProgress = false;

  constructor(private readonly record: SavedRecord) {}

  follow(status: PlayerStatus): void {
    this.status = status;
    this.saved ??= JSON.stringify(status.state.at);
    if (status.state.kind !== 'playing' || Date.now() - this.savedAt >= WHILE_PLAYING_MS) this.save();
  }

  /** Hands the present place to the store's client, which keeps it until it is on the disk. */
  save(): void {
    if (!this.status) return;
    const { state, elapsed, duration } = this.status;
    if (JSON.stringify(state.at) === this.saved && !(this.lacksProgress && duration !== undefined)) return;
    this.lacksProgress = duration === undefined;
    this.saved = JSON.stringify(state.at);
    this.savedAt = Date.now();
    const point = { ...state.at, timeOffset: roundToMicroseconds(state.at.timeOffset) };
    const share = elapsed !== undefined && duration ? elapsed / duration : undefined;
    void this.record.change({ kind: 'last-mark', point, progress: state.kind === 'ended' ? 1 : share });
  }
}
