import type { Seconds } from '../../player-core/book/position.ts';
import { formatNumber } from '../language/wording.ts';

/** A length of time in words, since screen readers take `4:05` for a time of day. */
export function spokenTime(time: Seconds): string {
  const whole = Math.max(0, Math.floor(time));
  const counts = { hour: Math.floor(whole / 3600), minute: Math.floor(whole / 60) % 60, second: whole % 60 };
  return Object.entries(counts)
    .filter(([unit, count]) => count > 0 || (unit === 'second' && whole === 0))
    .map(([unit, count]) => formatNumber(count, { style: 'unit', unit, unitDisplay: 'long' }))
    .join(' ');
}
