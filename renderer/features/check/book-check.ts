import { signal } from '@preact/signals-core';
import { proxy } from 'comlink';
import {
  type CheckFinding,
  type CheckResult,
  countOf,
  flagsAmong,
  SEVERITIES,
  type Waveform,
} from '../../../player-core/check/index.ts';
import { voices } from '../../audio/voices.ts';
import { WorkerHandle } from '../../base/worker-handle.ts';
import { messages } from '../../services/messages.ts';
import type { BookSession } from '../../session/book-session.ts';
import type { CheckDepth, CheckService } from './check.worker.ts';
import { t } from './strings.ts';

/** The check of one book: its progress, its findings, and the one that is being heard. */
export class BookCheck {
  readonly result = signal<CheckResult | undefined>(undefined);
  /** From 0 to 1, while a check runs. */
  readonly progress = signal<number | undefined>(undefined);
  readonly waveform = signal<Waveform | undefined>(undefined);
  private worker: WorkerHandle<CheckService> | undefined;
  private heard: CheckFinding | undefined;

  constructor(private readonly session: BookSession) {
    session.onEnd(() => this.stop());
  }

  get isRunning(): boolean {
    return this.progress.value !== undefined;
  }

  get findings(): CheckFinding[] {
    const { marks, location } = this.session;
    const flags = flagsAmong(
      marks.value.map(({ mark }) => mark),
      location.path,
    );
    return [...(this.result.value?.findings ?? []), ...flags];
  }

  get summary(): string {
    const progress = this.progress.value;
    if (progress !== undefined) return t('Checking… {percent}%', { percent: Math.floor(progress * 100) });
    if (!this.result.value) return t('This book has not been checked.');
    const [errors = 0, warnings = 0, notes = 0] = SEVERITIES.map((severity) =>
      countOf(this.findings, severity),
    );
    return t('Errors: {errors}. Warnings: {warnings}. Notes: {notes}.', { errors, warnings, notes });
  }

  async run(depth: CheckDepth): Promise<void> {
    const { session } = this;
    this.stop();
    const worker = startWorker();
    const onProgress = (share: number): void => {
      if (this.worker === worker) this.progress.value = share;
    };
    this.worker = worker;
    onProgress(0);
    messages.announce(this.summary);
    const unprotect = session.isLong || depth === 'narration' ? await session.protectSound() : undefined;
    try {
      this.result.value = await worker.calls.check(
        session.location,
        depth,
        proxy(onProgress),
        proxy(voices.mathToWords),
      );
    } finally {
      unprotect?.();
      if (this.worker === worker) this.stop();
    }
    messages.sayNews(this.summary);
  }

  stop(): void {
    this.worker?.end();
    this.worker = undefined;
    this.progress.value = undefined;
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
    const worker = startWorker();
    return worker.calls.metadata(this.session.location).finally(() => worker.end());
  }
}

function startWorker(): WorkerHandle<CheckService> {
  return new WorkerHandle(new Worker(new URL('./check.worker.ts', import.meta.url), { type: 'module' }));
}
