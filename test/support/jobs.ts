import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Job, type JobContext } from '../../main/jobs/job.ts';
import { noise, wav } from './audio-files.ts';
import { writeFiles } from './folders.ts';

/** Starts some work as a job. `outcome` gives its result, or throws what it threw. */
export function startJob<Result>(work: (job: JobContext) => Promise<Result>) {
  const job = new Job(work);
  const outcome = job.run().then(() => job.result ?? Promise.reject(job.error));
  outcome.catch(() => {});
  return { job, outcome };
}

export const runJob = <Result>(work: (job: JobContext) => Promise<Result>) => startJob(work).outcome;

/** The jobs of a host that `bellis serve` has started, as a page reaches them. */
export function jobsAt(url: string) {
  async function call(path: string, body?: unknown) {
    const response = await fetch(
      `${url}api/${path}`,
      body ? { method: 'POST', body: JSON.stringify(body) } : {},
    );
    const answer = await response.json();
    if (!response.ok) throw new Error(answer.message);
    return answer;
  }
  async function until(id: string, holds: (job) => unknown) {
    for (let after = ''; ; ) {
      const { version, jobs } = (await call(`store/jobs/list?after=${after}`)).value;
      const job = jobs.find((one) => one.id === id);
      if (holds(job)) return job;
      if (hasEnded(job)) throw new Error(`The job ended too soon: ${JSON.stringify(job)}`);
      after = version;
    }
  }
  const start = (kind: string, input: unknown): Promise<string> => call('jobs/start', { kind, input });
  const ended = async (id: string) => ({
    ...(await until(id, hasEnded)),
    result: await call(`jobs/result?id=${id}`),
  });
  return {
    call,
    until,
    start,
    ended,
    cancel: (id: string) => call('jobs/cancel', { id }),
    run: async (kind: string, input: unknown) => ended(await start(kind, input)),
  };
}

const hasEnded = ({ state }) => ['done', 'cancelled', 'failed'].includes(state);

/** A recording of many hours that takes next to no room: a second of noise, and then a hole in the file. */
export function writeLongRecording(path: string, megabytes: number) {
  const bytes = wav([noise(1, 11025)], 11025);
  const size = megabytes * 2 ** 20;
  bytes.writeUInt32LE(size - 8, 4);
  bytes.writeUInt32LE(size - 44, 40);
  writeFileSync(path, bytes);
  truncateSync(path, size);
  return path;
}

/** So many small audiobooks, each in a folder of its own. */
export function manyAudiobooks(count: number) {
  const tracks = Array.from({ length: count }, (_, book) => [
    join(`Book ${book}`, 'track.wav'),
    wav([noise(0.3, 8000, book + 1)], 8000),
  ]);
  return writeFiles(Object.fromEntries(tracks));
}
