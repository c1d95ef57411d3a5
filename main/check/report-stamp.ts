import { version } from '../../package.json';
import type { ReportStamp } from '../../player-core/check/html-report.ts';

/** The date is the local one. */
export function stampOfToday(): ReportStamp {
  const now = new Date();
  return {
    version,
    date: new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10),
  };
}
