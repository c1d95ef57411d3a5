import { roundToMicroseconds } from '../../player-core/book/clock-value.ts';
import type { PlayerStatus } from '../../player-core/playback/player-status.ts';
import type { RecordChange } from '../../player-core/store/record-change.ts';
import type { SavedRecord } from '../model/saved-record.ts';

const WHILE_PLAYING_MS = 4000;

/** Keeps the last mark on the disk. Merely opening a book writes none, so an imported one can still be taken. */
export class LastMark {
  private status: PlayerStatus | undefined;
  private saved: string | undefined;
  private savedAt = 0;
  /** It was saved before the book had been measured, and is saved again once it has. */
  private lacksProgress = false;
  private saving: Promise<unknown> | undefined;

  constructor(private readonly record: SavedRecord) {}

  follow(status: PlayerStatus): void {
    this.status = status;
    this.saved ??= JSON.stringify(status.state.at);
    if (status.state.kind !== 'playing' || Date.now() - this.savedAt >= WHILE_PLAYING_MS) void this.save();
  }

  /** A key that is held down moves faster than the disk, so only the latest place waits its turn. */
  async save(): Promise<void> {
    while (this.saving) await this.saving;
    const change = this.take();
    if (!change) return;
    this.saving = this.record.change(change);
    await this.saving;
    this.saving = undefined;
  }

  saveAtOnce(): void {
    const change = this.take();
    if (change) this.record.changeAtOnce(change);
  }

  private take(): RecordChange | undefined {
    if (!this.status) return undefined;
    const { state, elapsed, duration } = this.status;
    if (JSON.stringify(state.at) === this.saved && !(this.lacksProgress && duration !== undefined))
      return undefined;
    this.lacksProgress = duration === undefined;
    this.saved = JSON.stringify(state.at);
    this.savedAt = Date.now();
    const point = { ...state.at, timeOffset: roundToMicroseconds(state.at.timeOffset) };
    const share = elapsed !== undefined && duration ? elapsed / duration : undefined;
    return { kind: 'last-mark', point, progress: state.kind === 'ended' ? 1 : share };
  }
}
