import { computed } from '@preact/signals-core';
import type { PlayerState } from '../../player-core/playback/index.ts';
import { Deferred } from '../base/waiting.ts';
import { DeepBuffer, type SoundMover } from './deep-buffer.ts';
import { speaker, volume } from './speaker.ts';

/** In a hidden window the quick outlet rests this soon after the narration has left it. A cue is far shorter. */
const LEFT_IDLE_MS = 3000;
const LONGEST_MOVE_MS = 5000;

interface SoundControl extends SoundMover {
  setSeen(isSeen: boolean): Promise<void>;
  setLatency(seconds: number): Promise<void>;
  restartSound(): Promise<void>;
}

/** Keeps the loudspeaker in the state that suits the open book: awake or at rest, quick or steady. */
export class BookSound {
  private readonly steady: DeepBuffer;
  private readonly closing = new AbortController();
  private state = { isPlaying: false, isWaiting: false };
  private latency = 0;
  private heavyWorks = 0;
  private wasLoaded = false;
  private moved = new Deferred();

  /** It takes the loudspeaker for the samples that come over the port. */
  constructor(
    samples: MessagePort,
    private readonly player: SoundControl,
  ) {
    void speaker.connect(samples);
    this.steady = new DeepBuffer(player, () => {
      this.moved.resolve();
      this.apply();
    });
    const onVisibility = (): void => {
      void player.setSeen(!document.hidden);
      this.apply();
    };
    document.addEventListener('visibilitychange', onVisibility, { signal: this.closing.signal });
    if (document.hidden) void player.setSeen(false);
    const stopWatching = computed(() => volume.value).subscribe(() => this.hurryVolume());
    this.closing.signal.addEventListener('abort', stopWatching);
  }

  follow(state: PlayerState['kind']): void {
    this.state = {
      isPlaying: state === 'playing',
      isWaiting: state === 'producer-pause' || state === 'needs-media',
    };
    this.apply();
    if (this.closing.signal.aborted || speaker.latency === this.latency) return;
    this.latency = speaker.latency;
    void this.player.setLatency(this.latency);
  }

  /** Makes the sound safe from work that will load the processor. Gives a function to call when that is over. */
  async protect(): Promise<() => void> {
    this.heavyWorks += 1;
    this.moved = new Deferred();
    setTimeout(this.moved.resolve, LONGEST_MOVE_MS);
    this.apply();
    if (this.state.isPlaying && !this.steady.isOn) await this.moved.promise;
    return () => {
      this.heavyWorks -= 1;
      this.apply();
    };
  }

  close(): void {
    if (this.closing.signal.aborted) return;
    this.closing.abort();
    this.steady.close();
    speaker.disconnect();
    speaker.setBusy(false);
  }

  /** The deep buffer holds over half a second at the old volume. A new stream starts in the quick one. */
  private hurryVolume(): void {
    if (!this.steady.isOn) return;
    speaker.wake();
    void this.player.restartSound();
  }

  private apply(): void {
    if (this.closing.signal.aborted) return;
    const { isPlaying, isWaiting } = this.state;
    const isReading = isPlaying || isWaiting;
    // Only a break in the sound could show that a load has not ended, so it stays where it is safe until the next stop.
    this.wasLoaded = this.heavyWorks > 0 || speaker.isStrained || (this.wasLoaded && this.steady.isOn);
    this.steady.want(isPlaying && (document.hidden || this.wasLoaded));
    if (this.steady.isOn && document.hidden) speaker.setBusy(false, LEFT_IDLE_MS);
    else speaker.setBusy(isReading);
  }
}
