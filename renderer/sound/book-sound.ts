import type { Engine } from '../engine/engine.ts';
import { Latch } from './latch.ts';
import type { Speaker } from './speaker.ts';
import { SteadySound } from './steady-sound.ts';

/** In a hidden window the quick outlet rests this soon after the narration has left it. A cue is far shorter. */
const LEFT_IDLE_MS = 3000;
const LONGEST_MOVE_MS = 5000;

/** Keeps the loudspeaker in the state that suits the open book: awake or at rest, quick or steady. */
export class BookSound {
  private readonly steady: SteadySound;
  private readonly closing = new AbortController();
  private state = { isPlaying: false, isWaiting: false };
  private latency = 0;
  private heavyWorks = 0;
  private wasLoaded = false;
  private moved = new Latch();

  constructor(
    private readonly speaker: Speaker,
    private readonly player: Engine['player'],
  ) {
    this.steady = new SteadySound(speaker, player, () => {
      this.moved.release();
      this.apply();
    });
    const onVisibility = (): void => {
      void player.setSeen(!document.hidden);
      this.apply();
    };
    document.addEventListener('visibilitychange', onVisibility, { signal: this.closing.signal });
    if (document.hidden) void player.setSeen(false);
  }

  follow(isPlaying: boolean, isWaiting: boolean): void {
    this.state = { isPlaying, isWaiting };
    this.apply();
    if (this.speaker.latency === this.latency) return;
    this.latency = this.speaker.latency;
    void this.player.setLatency(this.latency);
  }

  /** Makes the sound safe from work that will load the processor. Gives a function to call when that is over. */
  async protect(): Promise<() => void> {
    this.heavyWorks += 1;
    this.moved = new Latch();
    setTimeout(this.moved.release, LONGEST_MOVE_MS);
    this.apply();
    if (this.state.isPlaying && !this.steady.isOn) await this.moved.released;
    return () => {
      this.heavyWorks -= 1;
      this.apply();
    };
  }

  close(): void {
    this.closing.abort();
    this.steady.close();
  }

  private apply(): void {
    if (this.closing.signal.aborted) return;
    const { isPlaying, isWaiting } = this.state;
    const isReading = isPlaying || isWaiting;
    // Only a break in the sound could show that a load has not ended, so it stays where it is safe until the next stop.
    this.wasLoaded = this.heavyWorks > 0 || this.speaker.isStrained || (this.wasLoaded && this.steady.isOn);
    this.steady.want(isPlaying && (document.hidden || this.wasLoaded));
    if (this.steady.isOn && document.hidden) this.speaker.setBusy(false, LEFT_IDLE_MS);
    else this.speaker.setBusy(isReading);
  }
}
