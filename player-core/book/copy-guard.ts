import { type CodedMessage, coded } from './coded-message.ts';
/** ITU-T J.124 §8. No guarded sound may be copied. A limit that is not set is Infinity. */
export interface CopyGuard {
  /** In milliseconds since 1970. */
  readonly expires: number;
  readonly days: number;
  readonly plays: number;
}

/** How much of a loan is spent. */
export interface Use {
  /** When the book was first opened, in milliseconds since 1970. It stands in for the time of download. */
  readonly since: number;
  /** How often the reading has reached the end. */
  readonly plays: number;
}

const DAY_MS = 86_400_000;

export function strictest(guards: readonly (CopyGuard | undefined)[]): CopyGuard | undefined {
  const present = guards.filter((guard) => guard !== undefined);
  const least = (limit: keyof CopyGuard): number => Math.min(...present.map((guard) => guard[limit]));
  return present.length > 0
    ? { expires: least('expires'), days: least('days'), plays: least('plays') }
    : undefined;
}

/** Why the book may not be played now, if that is so. */
export function whyBarred(
  { expires, days, plays }: CopyGuard,
  use: Use,
  now: number,
): CodedMessage | undefined {
  if (now > Math.min(expires, use.since + days * DAY_MS))
    return coded('The time that its publisher allows for playing this book is over.');
  return use.plays >= plays
    ? coded('This book has been played as often as its publisher allows.')
    : undefined;
}
