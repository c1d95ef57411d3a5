import type { Seconds } from './position.ts';

const CLOCK = /^(?:(\d+):)?(\d+):(\d+)(\.\d+)?$/;
const USUAL_CLOCK = /^(\d{1,3}):(\d\d):(\d\d)\.(\d{3})$/;
const TIMECOUNT = /^(\d+(?:\.\d+)?)(h|min|s|ms)?$/;

/** Z39.86 §7.7. Fields of any width, a decimal comma and a stray "s" are let through, since their meaning is plain. */
export function parseClockValue(value: string | undefined): Seconds | undefined {
  // Long books have hundreds of thousands of these, nearly all in one form.
  const usual = USUAL_CLOCK.exec(value ?? '');
  if (usual)
    return (
      (((Number(usual[1]) * 60 + Number(usual[2])) * 60 + Number(usual[3])) * 1000 + Number(usual[4])) / 1000
    );
  const text = (value ?? '')
    .trim()
    .replace(/^npt\s*=\s*/i, '')
    .replace(',', '.')
    .replace(/(:[\d.]+)s$/, '$1');
  const clock = CLOCK.exec(text);
  if (clock) {
    const [, hours = 0, minutes, seconds, fraction = ''] = clock;
    // Read as one decimal number, so that 0:01:14.312 is exactly the same number as 74.312.
    return Number(`${Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds)}${fraction}`);
  }
  const [, count, metric] = TIMECOUNT.exec(text) ?? [];
  if (count === undefined) return undefined;
  if (metric === 'ms') return Number(`${count}e-3`);
  if (metric === 'h') return roundToMicroseconds(Number(count) * 3600);
  if (metric === 'min') return roundToMicroseconds(Number(count) * 60);
  return Number(count);
}

/** Whether it keeps to the syntax of §7.7, which `parseClockValue` is more lenient than. */
export function isClockValue(value: string): boolean {
  return /^(npt=)?((\d+:)?[0-5]\d:[0-5]\d(\.\d+)?|\d+(\.\d+)?(h|min|s|ms)?)$/.test(value.trim());
}

/** Takes off the noise that arithmetic on decimal times leaves. */
export function roundToMicroseconds(time: Seconds): Seconds {
  return Math.round(time * 1e6) / 1e6;
}

/** `4:05`, or `1:04:05` from an hour on. */
export function formatClock(time: Seconds): string {
  const whole = Math.max(0, Math.floor(time));
  const hours = Math.floor(whole / 3600);
  const minutes = Math.floor(whole / 60) % 60;
  const twoDigits = (value: number): string => String(value).padStart(2, '0');
  const seconds = twoDigits(whole % 60);
  return hours > 0 ? `${hours}:${twoDigits(minutes)}:${seconds}` : `${minutes}:${seconds}`;
}
