import { computed, signal } from '@preact/signals-core';
import type { CheckDepthName, JobStatus } from '../../../main/host-types.ts';
import {
  type CheckFinding,
  type CheckResult,
  flagsAmong,
  type Waveform,
} from '../../../player-core/check/index.ts';
import { WorkerHandle } from '../../base/worker-handle.ts';
import { commands } from '../../services/commands.ts';
import { jobs } from '../../services/jobs.ts';
import { messages } from '../../services/messages.ts';
import { isSidePaneShown } from '../../services/panes.ts';
import type { BookSession } from '../../session/book-session.ts';
import { books } from '../../session/books.ts';
import type { MetadataService } from './metadata.worker.ts';
import { t } from './strings.ts';
import { countsOf, verdictSentence } from './verdict-words.ts';

const checksBySession = new WeakMap<BookSession, BookCheck>();
/** The jobs that have given way to another check of their book, whose end is no news. */
const superseded = new Set<string>();

/** The check of one book: its progress, its findings, and the one that is being heard. */
export class BookCheck {
  readonly result = signal<CheckResult | undefined>(undefined);
  /** From 0 to 1, while a check runs. */
  readonly progress = computed(() =>
    this.running ? (this.running.share ?? 0) : this.isStarting.value ? 0 : undefined,
  );
  readonly waveform = signal<Waveform | undefined>(undefined);
  private readonly isStarting = signal(false);
  private heard: CheckFinding | undefined;

  constructor(private readonly session: BookSession) {
    checksBySession.set(session, this);
  }

  /** The job goes on when the book is closed or the page is reloaded, so it is found by the book's path. */
  private get running(): JobStatus<'check-book'> | undefined {
    return jobs.underWay('check-book').findLast(({ input }) => input.path === this.session.location.path);
  }

  get isRunning(): boolean {
    return this.progress.value !== undefined;
  }

  get findings(): CheckFinding[] {
    const { marks, location } = this.session;
    const flags = flagsAmong(marks.value, location.path);
    return [...(this.result.value?.findings ?? []), ...flags];
  }

  get summary(): string {
    const progress = this.progress.value;
    if (progress !== undefined) return t('Checking… {percent}%', { percent: Math.floor(progress * 100) });
    if (!this.result.value) return t('This book has not been checked.');
    return countsOf(this.findings);
  }

  /** A check to another depth that is still running gives way. */
  async run(depth: CheckDepthName): Promise<void> {
    const { running } = this;
    const { location, summary } = this.session;
    this.isStarting.value = true;
    messages.announce(this.summary);
    try {
      if (running && running.input.depth !== depth) {
        superseded.add(running.id);
        await jobs.cancel(running.id);
      }
      await jobs.start('check-book', { path: location.path, depth }, summary.metadata.title.text);
    } finally {
      this.isStarting.value = false;
    }
  }

  /** The reader's flags are taken from the open book, so that a new one shows at once. */
  show(result: CheckResult): void {
    this.result.value = { ...result, findings: result.findings.filter(({ rule }) => rule !== 'flag') };
  }

  /** Audio that no phrase plays is played by itself. */
  async hear(finding: CheckFinding): Promise<void> {
    const { session } = this;
    const { ref, timeOffset, audio } = finding;
    this.heard = finding;
    if (ref) {
      session.go({ kind: 'position', position: { ref, timeOffset } }, true);
    } else if (audio) {
      await session.send({ kind: 'pause' });
      await session.send({ kind: 'say', parts: [audio] });
    } else {
      messages.say(t('This finding has no place that can be played.'));
    }
    const waveform = await session.player.waveform(finding);
    if (this.heard === finding) this.waveform.value = waveform;
  }

  metadata(): Promise<[string, string][]> {
    const worker = new WorkerHandle<MetadataService>(
      new Worker(new URL('./metadata.worker.ts', import.meta.url), { type: 'module' }),
    );
    return worker.calls.metadata(this.session.location).finally(() => worker.end());
  }
}

function checkOfOpenBook(path: string): BookCheck | undefined {
  const session = books.current;
  return session?.location.path === path ? checksBySession.get(session) : undefined;
}

jobs.define('check-book', {
  loadsProcessor: true,
  nameOf: ({ subject }) => t('Checking {title}', { title: subject }),
  describe: (result, { subject }) =>
    [t('{title} is checked.', { title: subject }), verdictSentence(result), countsOf(result.findings)].join(
      ' ',
    ),
  onEnd({ job, result, tell }) {
    if (superseded.delete(job.id)) return;
    const check = checkOfOpenBook(job.input.path);
    if (!result || !check) return tell();
    check.show(result);
    tell(verdictSentence(result));
    tell(check.summary);
  },
  async open(result, { input }) {
    if (!checkOfOpenBook(input.path)) await books.open(input.path);
    checkOfOpenBook(input.path)?.show(result);
    if (!isSidePaneShown.value) await commands.run('check');
  },
});
