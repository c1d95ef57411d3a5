import { randomUUID } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import type { InputOf, JobName, JobStatus } from '../host-types.ts';
import { Job, type JobServices, ShuttingDown } from './job.ts';
import { JOB_KINDS, type JobKind, type Lane } from './job-kinds.ts';

/** How many jobs run at once in each lane. The rest wait their turn. */
const LANE_LIMITS: Readonly<Record<Lane, number>> = { processor: 3, disk: 2, network: 3 };
/** Older jobs that have ended are forgotten, with their results. */
const MOST_ENDED = 30;

interface Entry extends Pick<JobStatus, 'id' | 'kind' | 'input' | 'subject'> {
  readonly lane: Lane;
  readonly job: Job<unknown>;
  isClaimed: boolean;
}

/** The jobs of one host. It starts, lists and cancels them by id, so they outlive a page. */
export class JobList {
  /** It counts every change but that of progress. */
  version = 0;
  private entries: Entry[] = [];
  private readonly running = new Set<Promise<void>>();
  private readonly changes = new EventEmitter().setMaxListeners(0);

  constructor(private readonly services: JobServices) {}

  get statuses(): JobStatus[] {
    return this.entries.map(({ job, lane, ...entry }) => ({
      ...entry,
      ...job.status,
      loadsProcessor: lane === 'processor',
    }));
  }

  /** Gives the id. It rejects, and lists nothing, if the work can be seen at once to be impossible. */
  async start<Name extends JobName>(name: Name, input: InputOf<Name>, subject: string): Promise<string> {
    const kind: JobKind<Name> = JOB_KINDS[name];
    await kind.admit?.(input, this.services);
    const same = this.entries.find(
      (entry) =>
        entry.kind === name &&
        (entry.job.state === 'queued' || entry.job.state === 'running') &&
        JSON.stringify(entry.input) === JSON.stringify(input),
    );
    if (same) return same.id;
    const job = new Job(
      (context) => kind.run(input, context, this.services),
      () => this.noteChange(),
    );
    const id = randomUUID();
    this.entries.push({ id, kind: name, input, subject, lane: kind.lane, job, isClaimed: false });
    this.noteChange();
    this.fillLanes();
    return id;
  }

  resultOf(id: string): unknown {
    return this.find(id)?.job.result;
  }

  cancel(id: string): void {
    this.find(id)?.job.cancel();
  }

  /** True once for each job that has ended. */
  claim(id: string): boolean {
    const entry = this.find(id);
    if (!entry?.job.hasEnded || entry.isClaimed) return false;
    entry.isClaimed = true;
    return true;
  }

  /** Resolves at the next change, or after so long. */
  async nextChange(longestMs: number): Promise<void> {
    await once(this.changes, 'change', { signal: AbortSignal.timeout(longestMs) }).catch(() => {});
  }

  noteChange(): void {
    this.version += 1;
    this.changes.emit('change');
  }

  /** Resolves once every job has stopped and cleared up. */
  async shutDown(): Promise<void> {
    for (const { job } of this.entries) job.cancel(new ShuttingDown());
    await Promise.all(this.running);
  }

  private find(id: string): Entry | undefined {
    return this.entries.find((entry) => entry.id === id);
  }

  private fillLanes(): void {
    for (const { job, lane } of this.entries) {
      const busy = this.entries.filter(
        (other) => other.lane === lane && other.job.state !== 'queued' && !other.job.hasEnded,
      );
      if (job.state !== 'queued' || busy.length >= LANE_LIMITS[lane]) continue;
      const run = job.run().then(() => {
        this.running.delete(run);
        this.forgetOldest();
        this.fillLanes();
      });
      this.running.add(run);
    }
  }

  private forgetOldest(): void {
    const oldest = this.entries.filter(({ job }) => job.hasEnded).slice(0, -MOST_ENDED);
    this.entries = this.entries.filter((entry) => !oldest.includes(entry));
  }
}
