import { signal } from '@preact/signals-core';
import { type Sleep, sleepGain } from '../../../player-core/playback/index.ts';
import { speaker } from '../../audio/speaker.ts';
import { spokenTime } from '../../base/translation.ts';
import { messages } from '../../services/messages.ts';
import type { BookSession } from '../../session/book-session.ts';
import { books } from '../../session/books.ts';
import { t } from './strings.ts';

const TICK_MS = 500;
const MINUTE_MS = 60_000;

/** Fades the sound out, and pauses. It goes by the time of day, so it is right after the laptop has slept. */
export class SleepTimer {
  readonly sleep = signal<Sleep | undefined>(undefined);
  private readonly minutesLeft = signal(0);
  private endsAt = 0;
  private ticking: ReturnType<typeof setInterval> | undefined;

  get description(): string | undefined {
    const sleep = this.sleep.value;
    if (typeof sleep !== 'number') return sleep && t('Sleep at the end of this section');
    return t('Sleep in {time}', { time: spokenTime(this.minutesLeft.value * 60) });
  }

  set(sleep: Sleep | undefined): void {
    this.minutesLeft.value = typeof sleep === 'number' ? sleep : 0;
    this.endsAt = Date.now() + this.minutesLeft.value * MINUTE_MS;
    this.sleep.value = sleep;
    clearInterval(this.ticking);
    if (sleep) this.ticking = setInterval(() => this.tick(sleep).catch(messages.warnOf), TICK_MS);
    speaker.fadeTo(1);
  }

  /** A timer for the end of the section is spent once the reading has stopped by itself. */
  follow(session: BookSession): void {
    session.listen((event) => {
      const hasStopped = event.kind === 'notice' && ['end-of-book', 'halted'].includes(event.notice.kind);
      if (hasStopped && this.sleep.value === 'section' && !session.isPlaying) this.set(undefined);
    });
  }

  private async tick(sleep: Sleep): Promise<void> {
    const session = books.current;
    const playing = session?.isPlaying ? session : undefined;
    const timeLeft = (this.endsAt - Date.now()) / 1000;
    const left = sleep === 'section' ? await playing?.player.timeToNextHeading(playing.speed) : timeLeft;
    if (sleep !== this.sleep.value) return;
    speaker.fadeTo(playing ? sleepGain(sleep, left ?? Infinity) : 1);
    this.minutesLeft.value = Math.max(0, Math.ceil(timeLeft / 60));
    if (sleep === 'section' || timeLeft > 0) return;
    clearInterval(this.ticking);
    await session?.pauseAndSave();
    this.set(undefined);
  }
}
