import * as v from 'valibot';
import { WindowAacDecoder } from '../audio/window-aac-decoder.ts';
import type { JobCalls, JobListing, JobName, StoreAnswer } from '../host-types.ts';
import { JOB_KINDS } from '../jobs/job-kinds.ts';
import type { JobList } from '../jobs/job-list.ts';
import { checked, type Route, withBody, withQuery } from './route.ts';

type JobRoutes = { readonly [Call in keyof JobCalls]: Route<JobCalls[Call]['gives']> };

/** A page that follows the jobs hears of their progress this often, and of any other change at once. */
const PROGRESS_EVERY_MS = 500;

const byId = v.object({ id: v.string() });
const wholeNumber = v.pipe(v.string(), v.digits(), v.transform(Number));
const startRequest = v.object({
  kind: v.picklist(Object.keys(JOB_KINDS) as JobName[]),
  input: v.unknown(),
  subject: v.optional(v.string(), ''),
  lendsAac: v.optional(v.boolean(), false),
});

export function createJobRoutes(
  jobs: JobList,
  withWarnings: <Value>(work: Promise<Value>) => Promise<StoreAnswer<Value>>,
): JobRoutes {
  const aac = new WindowAacDecoder(() => jobs.noteChange());

  async function listAfter(version: string): Promise<JobListing> {
    if (version === String(jobs.version)) await jobs.nextChange(PROGRESS_EVERY_MS);
    return { version: String(jobs.version), jobs: jobs.statuses, wantsAac: aac.isWanted };
  }

  return {
    'POST jobs/start': withBody(startRequest, ({ kind, input, subject, lendsAac }) => {
      if (lendsAac) aac.lend();
      return jobs.start(
        kind,
        checked<Parameters<JobList['start']>[1]>(JOB_KINDS[kind].input, input),
        subject,
      );
    }),
    'GET store/jobs/list': withQuery(v.object({ after: v.optional(v.string(), '') }), ({ after }) =>
      withWarnings(listAfter(after)),
    ),
    'GET jobs/result': withQuery(byId, ({ id }) => jobs.resultOf(id)),
    'POST jobs/cancel': withBody(byId, ({ id }) => jobs.cancel(id)),
    'POST jobs/claim': withBody(byId, ({ id }) => jobs.claim(id)),
    'GET jobs/aac': withQuery(v.object({}), () => aac.nextRequest()),
    'POST jobs/aac/decoded': withQuery(
      v.object({ id: v.string(), sampleRate: wholeNumber, channels: v.pipe(wholeNumber, v.maxValue(64)) }),
      async ({ id, ...format }, request) => aac.answer(id, format, await request.arrayBuffer()),
    ),
  };
}
