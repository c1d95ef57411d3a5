import { parseClockValue } from '../../book/clock-value.ts';
import type { Destination } from '../player-command.ts';
import { withPlainNumbers } from './typed-numbers.ts';

/** A time or percentage as a reader types it. A bare number is minutes, since nobody counts a book in seconds. */
export function parseTypedTime(typed: string): Destination | undefined {
  const text = withPlainNumbers(typed)
    .replace(/\s+/g, '')
    .replace(',', '.')
    // Some languages put the percent sign first, and some write a time as 1.05.30.
    .replace(/^%(.+)/, '$1%')
    .replace(/^(\d+)\.(\d+)\.(\d+)$/, '$1:$2:$3');
  if (/^\d+(\.\d+)?%$/.test(text)) {
    const percent = Number.parseFloat(text);
    return percent <= 100 ? { kind: 'percent', percent } : undefined;
  }
  const time = parseClockValue(/^[\d.]+m?$/.test(text) ? text.replace(/m?$/, 'min') : text);
  return time === undefined ? undefined : { kind: 'time', time };
}
