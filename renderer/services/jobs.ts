import { signal } from '@preact/signals-core';
import type { InputOf, JobName, JobStatus, ResultOf } from '../../main/host-types.ts';
import { codedMessageOf } from '../../player-core/book/index.ts';
import { askHost } from '../base/host-client.ts';
import { translateMessage } from '../base/translation.ts';
import { until } from '../base/waiting.ts';
import { messages } from './messages.ts';
import { askStore } from './store-client.ts';
import { t } from './strings.ts';

/** A job that has ended. It has no result if it failed, or was cancelled with nothing done. */
export interface EndedJob<Name extends JobName> {
  readonly job: JobStatus<Name>;
  readonly result: ResultOf<Name> | undefined;
  /** How it ended, in words. */
  readonly outcome: string;
  /** Says the outcome, or other words in its place: as an answer if the reader has just cancelled the job, and else as news. */
  tell(words?: string): void;
}

/** How the window presents one kind of job. The feature that starts such jobs defines it. */
export interface JobView<Name extends JobName> {
  /** The narration is made safe before such a job starts. */
  readonly loadsProcessor?: true;
  /** What the job is doing, such as "Copying Ants". */
  nameOf(job: JobStatus<Name>): string;
  /** The result in words. That the job was cancelled, and the result is partial, is said before it. */
  describe(result: ResultOf<Name>, job: JobStatus<Name>): string;
  /** Called in one page only, which need not be the one that started the job. Without it, the outcome is just told. */
  onEnd?(ended: EndedJob<Name>): unknown;
  /** Shows the result, for Enter in the list of jobs. */
  open?(result: ResultOf<Name>, job: JobStatus<Name>): unknown;
}

export function isUnderWay({ state }: JobStatus): boolean {
  return state === 'queued' || state === 'running' || state === 'stopping';
}

/** The host's jobs as the window sees them. It follows them for as long as any is under way. */
class Jobs {
  /** The oldest comes first. */
  readonly all = signal<readonly JobStatus[]>([]);
  /** A job is waiting for the window to decode AAC. */
  readonly wantsAac = signal(false);
  /** Gives whether this window can do that. */
  canDecodeAac: () => Promise<boolean> = async () => false;
  /** Resolves once the sound that is playing can bear a busy processor. */
  protectSound = async (): Promise<void> => {};
  private readonly views = new Map<JobName, unknown>();
  private readonly results = signal<ReadonlyMap<string, unknown>>(new Map());
  private readonly cancelledHere = new Set<string>();
  private following: Promise<void> | undefined;
  private starts = 0;

  define<Name extends JobName>(name: Name, view: JobView<Name>): void {
    this.views.set(name, view);
  }

  /** Gives the id, once the job is in the list. */
  async start<Name extends JobName>(kind: Name, input: InputOf<Name>, subject: string): Promise<string> {
    if (this.viewOf({ kind }).loadsProcessor) await this.protectSound();
    const id = await askHost('POST jobs/start', {
      kind,
      input,
      subject,
      lendsAac: await this.canDecodeAac(),
    });
    messages.endWarnings(causeOfKind(kind));
    this.starts += 1;
    await Promise.race([this.follow(), until(() => this.byId(id) !== undefined)]);
    return id;
  }

  /** Says that a job has been started, unless it is over already. */
  sayStarted(id: string): void {
    const job = this.byId(id);
    if (job && isUnderWay(job))
      messages.say(t('{name}. The list of jobs says how far it is.', { name: this.nameOf(job) }));
  }

  async cancel(id: string): Promise<void> {
    this.cancelledHere.add(id);
    await askHost('POST jobs/cancel', { id });
  }

  byId(id: string): JobStatus | undefined {
    return this.all.value.find((job) => job.id === id);
  }

  underWay<Name extends JobName>(kind: Name): JobStatus<Name>[] {
    return this.all.value.filter((job): job is JobStatus<Name> => job.kind === kind && isUnderWay(job));
  }

  nameOf(job: JobStatus): string {
    return this.viewOf(job).nameOf(job);
  }

  /** The result of a job that has ended, or why it has none. */
  detailsOf(job: JobStatus, inBrief?: string): string[] {
    const result = this.resultOf(job);
    if (job.failure) return [translateMessage(job.failure)];
    if (!result) return [];
    const described = inBrief ?? this.viewOf(job).describe(result, job);
    return job.state === 'done' ? [described] : [t('The result is partial.'), described];
  }

  /** How a job has ended, in words that say which job it was. `inBrief` stands in for the description of its result. */
  outcomeOf(job: JobStatus, inBrief?: string): string {
    const name = this.nameOf(job);
    const ending = { failed: t('{name}: failed.', { name }), cancelled: t('{name}: cancelled.', { name }) };
    const opening = job.state === 'failed' || job.state === 'cancelled' ? [ending[job.state]] : [];
    return [...opening, ...this.detailsOf(job, inBrief)].join(' ');
  }

  /** Gives what shows the result of a job, if it has one that can be shown. */
  openerOf(job: JobStatus): (() => unknown) | undefined {
    const result = this.resultOf(job);
    const { open } = this.viewOf(job);
    return result && open && (() => open(result, job));
  }

  /** Resolves once no job is under way. A new page calls it to learn of the jobs that an earlier one has left. */
  follow(): Promise<void> {
    this.following ??= this.poll()
      .catch((error: unknown) => this.loseTouch(error))
      .finally(() => {
        this.following = undefined;
      });
    return this.following;
  }

  private async poll(): Promise<void> {
    let after = '';
    for (;;) {
      const { starts } = this;
      const { version, jobs: listed, wantsAac } = await askStore('GET store/jobs/list', { after });
      after = version;
      await this.show(listed);
      this.wantsAac.value = wantsAac;
      if (starts === this.starts && !listed.some(isUnderWay)) return;
    }
  }

  private async show(listed: readonly JobStatus[]): Promise<void> {
    const known = this.results.peek();
    const results = new Map<string, unknown>();
    const ended = listed.filter((job) => !isUnderWay(job));
    for (const { id } of ended)
      results.set(id, known.has(id) ? known.get(id) : await askHost('GET jobs/result', { id }));
    for (const job of listed) this.tellOfHindrance(job);
    this.results.value = results;
    this.all.value = listed;
    for (const job of ended.filter(({ id, isClaimed }) => !isClaimed && !known.has(id)))
      this.finish(job).catch(messages.warnOf);
  }

  private tellOfHindrance({ id, hindrance }: JobStatus): void {
    if (hindrance && !this.byId(id)?.hindrance) messages.sayNews(translateMessage(hindrance));
  }

  private async finish(job: JobStatus): Promise<void> {
    if (!(await askHost('POST jobs/claim', { id: job.id }))) return;
    const outcome = this.outcomeOf(job);
    const tell = (words = outcome): void => {
      if (job.state === 'failed') messages.warn(words, causeOfKind(job.kind));
      else if (this.cancelledHere.delete(job.id)) messages.say(words);
      else messages.sayNews(words);
    };
    const { onEnd = () => tell() } = this.viewOf(job);
    await onEnd({ job, result: this.resultOf(job), outcome, tell });
    for (const warning of job.warnings) messages.warn(translateMessage(warning), causeOfKind(job.kind));
  }

  /** With the host gone, so are its jobs. */
  private loseTouch(error: unknown): void {
    const lost = { state: 'failed', failure: codedMessageOf(error), hindrance: undefined } as const;
    if (this.all.peek().some(isUnderWay)) messages.warnOf(error);
    this.all.value = this.all.peek().map((job) => (isUnderWay(job) ? { ...job, ...lost } : job));
    this.wantsAac.value = false;
  }

  private resultOf<Name extends JobName>({ id }: JobStatus<Name>): ResultOf<Name> | undefined {
    return (this.results.value.get(id) ?? undefined) as ResultOf<Name> | undefined;
  }

  private viewOf<Name extends JobName>({ kind }: { readonly kind: Name }): JobView<Name> {
    return this.views.get(kind) as JobView<Name>;
  }
}

/** The warnings about a job go when another of its kind is started. */
export function causeOfKind(kind: JobName): string {
  return `a job of the kind ${kind}`;
}

/** The last part of a path of any system, by which a reader knows a folder. */
export function lastNameIn(path: string): string {
  return path.split(/[/\\]/).findLast(Boolean) ?? path;
}

export const jobs = new Jobs();
