import { effect } from '@preact/signals-core';
import { joinBytes, wavHeader } from '../../../player-core/audio/index.ts';
import type { Direction } from '../../../player-core/playback/index.ts';
import { commands } from '../../services/commands.ts';
import { books } from '../../session/books.ts';

/** Browsers give the media keys only to a page with a media element that plays for more than five seconds. */
const SILENCE = { sampleRate: 8000, seconds: 30 };
const CLAIM_MS = 1000;

/** Connects media keys, headset buttons and the system's own player controls. */
export function connectMediaSession(): void {
  const session = navigator.mediaSession;
  const silence = silentLoop();
  const skip = (direction: Direction) => (): void =>
    void books.current?.move({ kind: 'time', seconds: 10 }, direction);
  const pause = (): void => void books.current?.send({ kind: 'pause' });
  const handlers: Partial<Record<MediaSessionAction, MediaSessionActionHandler>> = {
    play: () => void commands.run('resume'),
    pause,
    stop: pause,
    previoustrack: () => void commands.run('previous-unit'),
    nexttrack: () => void commands.run('next-unit'),
    seekbackward: skip(-1),
    seekforward: skip(1),
    seekto: ({ seekTime: time = 0 }) => books.current?.go({ kind: 'time', time }),
  };
  for (const [action, handler] of Object.entries(handlers))
    session.setActionHandler(action as MediaSessionAction, handler);

  let shown = '';
  let wasPlaying = false;
  effect(() => {
    const { summary, heading, isPlaying, status, speed } = books.current ?? {};
    const { title, authors = [] } = summary?.metadata ?? {};
    const { duration = 0, elapsed = 0 } = status?.value ?? {};
    const state = JSON.stringify([
      title?.text,
      heading?.label.text,
      isPlaying,
      speed,
      duration,
      Math.floor(elapsed / 10),
    ]);
    if (state === shown) return;
    shown = state;
    session.metadata = title
      ? new MediaMetadata({
          title: heading?.label.text || title.text,
          album: title.text,
          artist: authors.join(', '),
        })
      : null;
    session.playbackState = isPlaying ? 'playing' : title ? 'paused' : 'none';
    session.setPositionState(
      duration > 0 ? { duration, position: Math.min(elapsed, duration), playbackRate: speed } : undefined,
    );
    if (!isPlaying) silence.pause();
    else if (!wasPlaying) void claimKeys(silence);
    wasPlaying = isPlaying === true;
  });
}

/** Once it has started the element stands still, which costs nothing. Pausing it would make the system show the book as paused. */
async function claimKeys(silence: HTMLAudioElement): Promise<void> {
  silence.playbackRate = 1;
  // It is refused before the first key or click, and then there are no media keys to be had.
  await silence.play().catch(() => undefined);
  setTimeout(() => {
    silence.playbackRate = 0;
  }, CLAIM_MS);
}

function silentLoop(): HTMLAudioElement {
  const { sampleRate, seconds } = SILENCE;
  const data = new Uint8Array(2 * sampleRate * seconds);
  const wav = joinBytes([wavHeader({ sampleRate, channels: 1 }, data.length), data]);
  const src = URL.createObjectURL(new Blob([wav as BlobPart], { type: 'audio/wav' }));
  return Object.assign(new Audio(), { preload: 'none', loop: true, src });
}
