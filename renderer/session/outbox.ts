import type { PlayerEvent } from '../../player-core/playback/index.ts';
import { SerialQueue } from '../../player-core/serial-queue.ts';

/** While nobody can see the page, it is told this often how far the narrator has come. */
const UNSEEN_STATUS_MS = 2050;

/** Posts the Player's events to the page, in order, and sends back whatever the page posts after them. */
export class Outbox {
  private readonly queue = new SerialQueue();
  private isSeen = true;
  private held: PlayerEvent | undefined;
  private lastPlayingAt = -Infinity;

  /** An event sets the page drawing, so it waits for `whenUnderWay` and takes no processor from a sound that is starting. */
  constructor(
    private readonly port: MessagePort,
    private readonly whenUnderWay: () => Promise<void>,
  ) {
    port.onmessage = ({ data }) => this.postAfterHeld(data);
  }

  setSeen(isSeen: boolean): void {
    this.isSeen = isSeen;
    this.postHeld();
  }

  add(event: PlayerEvent): void {
    if (event.kind !== 'status') {
      this.postAfterHeld(event);
      return;
    }
    const isPlaying = event.status.state.kind === 'playing';
    this.held = event;
    if (isPlaying && !this.isSeen && performance.now() - this.lastPlayingAt < UNSEEN_STATUS_MS) return;
    this.lastPlayingAt = isPlaying ? performance.now() : -Infinity;
    this.postHeld();
  }

  private postAfterHeld(message: unknown): void {
    this.postHeld();
    this.post(message);
  }

  private postHeld(): void {
    if (this.held) this.post(this.held);
    this.held = undefined;
  }

  private post(message: unknown): void {
    void this.queue.run(async () => {
      await this.whenUnderWay();
      this.port.postMessage(message);
    });
  }
}
