import type { Sleep } from '../../player-core/playback/sleep.ts';
import { sleepGain } from '../../player-core/playback/sleep.ts';
import { t } from '../language/wording.ts';
import type { App } from './app.ts';
import { spokenTime } from './spoken-time.ts';

const TICK_MS = 500;

/** Fades the sound out, and pauses. It goes by the time of day, so it is right after the laptop has slept. */
export class SleepTimer {
  sleep: Sleep | undefined;
  private endsAt = 0;
  private ticking: ReturnType<typeof setInterval> | undefined;

  constructor(private readonly app: App) {}

  get description(): string | undefined {
    if (typeof this.sleep !== 'number') return this.sleep && t('Sleep at the end of this section');
    return t('Sleep in {time}', { time: spokenTime(Math.ceil((this.endsAt - Date.now()) / 60_000) * 60) });
  }

  set(sleep: Sleep | undefined): void {
    this.sleep = sleep;
    this.endsAt = Date.now() + (typeof sleep === 'number' ? sleep * 60_000 : 0);
    clearInterval(this.ticking);
    if (sleep) this.ticking = setInterval(() => void this.tick(sleep), TICK_MS);
    this.app.speaker.fadeTo(1);
    this.app.configurePlayer();
    this.app.changed();
  }

  /** The reading has stopped by itself. */
  noteHalt(): void {
    if (this.sleep === 'section' && !this.app.book?.isPlaying) this.set(undefined);
  }

  private async tick(sleep: Sleep): Promise<void> {
    const { book, speaker } = this.app;
    const left = sleep === 'section' ? await book?.timeToNextHeading() : (this.endsAt - Date.now()) / 1000;
    if (sleep !== this.sleep) return;
    speaker.fadeTo(book?.isPlaying ? sleepGain(sleep, left ?? Infinity) : 1);
    if (sleep === 'section' || (left ?? 0) > 0) return;
    await book?.send({ kind: 'pause' });
    this.set(undefined);
  }
}
