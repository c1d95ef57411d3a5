import { parseClockValue } from '../../book/clock-value.ts';
import type { ProducerPause } from '../../book/section.ts';

export interface Ending {
  readonly escapable: boolean;
  readonly pause: ProducerPause | undefined;
}

const PLAIN: Ending = { escapable: false, pause: undefined };

/** Z39.86 §7.8.1. By §7.8.2 the first value to come true ends the container. */
export function readEndAttribute(end: string | undefined): Ending {
  if (end === undefined) return PLAIN;
  const values = end.replace(/\s+/g, '').split(';');
  const escapable = values.includes('DTBuserEscape');
  if (!values.includes('DTBuserResume')) return { escapable, pause: undefined };

  const timed = values.map((value) => /\.end(?:\+(.+))?$/.exec(value)).find((match) => match !== null);
  if (!timed) return { escapable, pause: {} };
  const resumesAfter = parseClockValue(timed[1] ?? '0');
  return { escapable, pause: resumesAfter === 0 ? undefined : { resumesAfter } };
}
