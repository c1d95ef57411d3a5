import { parseClockValue } from '../../book/clock-value.ts';
import type { Destination } from '../player-command.ts';

/** A time or percentage as a reader types it. A bare number is minutes, since nobody counts a book in seconds. */
export function parseTypedTime(typed: string): Destination | undefined {
  const text = typed.normalize('NFKC').toLowerCase().replace(/\s+/g, '').replace(',', '.');
  if (/^\d+(\.\d+)?%$/.test(text)) {
    const percent = Number.parseFloat(text);
    return percent <= 100 ? { kind: 'percent', percent } : undefined;
  }
  const time = parseClockValue(/^[\d.]+m?$/.test(text) ? text.replace(/m?$/, 'min') : text);
  return time === undefined ? undefined : { kind: 'time', time };
}
