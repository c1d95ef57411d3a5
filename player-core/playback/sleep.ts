import type { Seconds } from '../book/position.ts';
import type { Player } from './player.ts';

/** After so many minutes, or at the next heading. */
export type Sleep = number | 'section';

/** The last words of a section stay audible, since reading will go on after them and not say them again. */
const FADES = { timed: { length: 20, floor: 0.05 }, section: { length: 8, floor: 0.3 } };

/** The share of the volume that is left so long before sleep. */
export function sleepGain(sleep: Sleep, left: Seconds): number {
  const { length, floor } = FADES[sleep === 'section' ? 'section' : 'timed'];
  return floor + (1 - floor) * Math.max(0, Math.min(1, left / length));
}

/** In listening time. It is infinite where the rest of the section has no recorded length. */
export async function timeToNextHeading(player: Player, speed: number): Promise<Seconds> {
  const { times, navigation } = player;
  const here = await player.now();
  const { place } = await navigation.navigator
    .move(here, { kind: 'heading' }, 1)
    .catch(() => ({ place: undefined }));
  const [from, to] = [await times.elapsedAt(here), place ? await times.elapsedAt(place) : times.duration];
  return from === undefined || !to || here.charOffset !== undefined ? Infinity : (to - from) / speed;
}
