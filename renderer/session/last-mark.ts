import { roundToMicroseconds } from '../../player-core/book/index.ts';
import type { PlayerStatus } from '../../player-core/playback/index.ts';
import type { Point } from '../../player-core/store/index.ts';
import type { SavedRecord } from '../services/store-client.ts';

const WHILE_PLAYING_MS = 4000;
/** A place waits this long for its words, and is then saved without them until they come. */
const WAIT_FOR_WORDS_MS = 500;

/** Keeps the last mark on the disk. Merely opening a book writes none, so an imported one can still be taken. */
export class LastMark {
  private status: PlayerStatus | undefined;
  private saved: string | undefined;
  private savedAt = 0;
  /** The mark was saved before the book had been measured, or without its words, and is saved again once it has them. */
  private lacks = { progress: false, anchors: false };
  /** The words and sound of the phrase that was last asked about. */
  private anchors: Point | undefined;
  private anchoring: Promise<void> | undefined;
  private waiting: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly record: SavedRecord,
    private readonly anchor: (point: Point) => Promise<Point>,
  ) {}

  follow(status: PlayerStatus): void {
    const { kind, at } = status.state;
    this.status = status;
    this.saved ??= JSON.stringify(at);
    // The window may close at any moment, and cannot ask for words then.
    if (JSON.stringify(at) !== this.saved) this.askForAnchors();
    if (kind === 'playing' && Date.now() - this.savedAt < WHILE_PLAYING_MS) return;
    if (this.anchoring) this.waiting ??= setTimeout(() => this.save(), WAIT_FOR_WORDS_MS);
    else this.save();
  }

  /** Resolves once the present place has its words, or they cannot be had. */
  async whenAnchored(): Promise<void> {
    while (this.anchoring) await this.anchoring;
  }

  /** Hands the present place to the store's client, which keeps it until it is on the disk. */
  save(): void {
    clearTimeout(this.waiting);
    this.waiting = undefined;
    if (!this.status) return;
    const { state, elapsed, duration } = this.status;
    const anchors = this.anchors?.ref === state.at.ref ? this.anchors : undefined;
    const hasMore = (this.lacks.progress && duration !== undefined) || (this.lacks.anchors && anchors);
    if (JSON.stringify(state.at) === this.saved && !hasMore) return;
    this.lacks = { progress: duration === undefined, anchors: !anchors };
    this.saved = JSON.stringify(state.at);
    this.savedAt = Date.now();
    const point = { ...anchors, ...state.at, timeOffset: roundToMicroseconds(state.at.timeOffset) };
    const share = elapsed !== undefined && duration ? elapsed / duration : undefined;
    void this.record.change({ kind: 'last-mark', point, progress: state.kind === 'ended' ? 1 : share });
  }

  /** One question at a time, so that a key that is held down builds no queue of them. */
  private askForAnchors(): void {
    const ref = this.status?.state.at.ref;
    if (ref === undefined || this.anchoring || this.anchors?.ref === ref) return;
    // A worker that has failed is told of by the session, and the place is then saved by its reference alone.
    this.anchoring = this.anchor({ ref })
      .catch(() => ({ ref }))
      .then((anchors) => {
        this.anchors = anchors;
        this.anchoring = undefined;
        this.askForAnchors();
        if (!this.anchoring && (this.waiting !== undefined || this.lacks.anchors)) this.save();
      });
  }
}
