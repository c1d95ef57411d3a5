import { proxy, wrap } from 'comlink';
import type { Waveform } from '../../player-core/check/audio/waveform.ts';
import type { CheckFinding, CheckResult } from '../../player-core/check/check-result.ts';
import { countOf, flagsAmong, SEVERITIES } from '../../player-core/check/check-result.ts';
import type { PhraseFacts } from '../../player-core/check/phrase-facts.ts';
import type { Engine } from '../engine/engine.ts';
import { t } from '../language/wording.ts';
import type { App } from '../model/app.ts';
import type { OpenBook } from '../model/open-book.ts';
import type { CheckService } from './check.worker.ts';

/** The check of the open book: its progress, its findings, and the one that is being heard. */
export class BookCheck {
  isShown = false;
  result: CheckResult | undefined;
  /** From 0 to 1, while a check runs. */
  progress: number | undefined;
  waveform: Waveform | undefined;
  private worker: Worker | undefined;
  private unprotect: (() => void) | undefined;
  private heard: CheckFinding | undefined;

  constructor(
    private readonly player: Engine['player'],
    private readonly book: OpenBook,
    private readonly app: App,
  ) {}

  get findings(): CheckFinding[] {
    return [...(this.result?.findings ?? []), ...flagsAmong(this.book.record.value.marks)];
  }

  get summary(): string {
    if (this.progress !== undefined)
      return t('Checking… {percent}%', { percent: Math.floor(this.progress * 100) });
    if (!this.result) return t('This book has not been checked.');
    const [errors = 0, warnings = 0, notes = 0] = SEVERITIES.map((severity) =>
      countOf(this.findings, severity),
    );
    return t('Errors: {errors}. Warnings: {warnings}. Notes: {notes}.', { errors, warnings, notes });
  }

  async run(listens: boolean): Promise<void> {
    this.stop();
    const worker = startWorker();
    const onProgress = (share: number): void => {
      if (this.worker === worker) this.progress = share;
      this.app.changed();
    };
    this.worker = worker;
    onProgress(0);
    this.app.messages.announce(this.summary);
    const unprotect = this.book.isLong ? await this.book.sound.protect() : undefined;
    if (this.worker !== worker) return unprotect?.();
    this.unprotect = unprotect;
    try {
      this.result = await wrap<CheckService>(worker).check(this.book.location, listens, proxy(onProgress));
    } finally {
      this.stop();
    }
    this.app.messages.say(this.summary);
  }

  stop(): void {
    this.worker?.terminate();
    this.unprotect?.();
    this.unprotect = undefined;
    this.worker = undefined;
    this.progress = undefined;
    this.app.changed();
  }

  /** Audio that no phrase plays is played by itself. */
  async hear(finding: CheckFinding): Promise<void> {
    const { ref, timeOffset, audio } = finding;
    this.heard = finding;
    if (ref) {
      this.book.go({ kind: 'position', position: { ref, timeOffset } }, true);
    } else if (audio) {
      await this.book.send({ kind: 'pause' });
      await this.book.send({ kind: 'say', parts: [audio] });
    } else {
      this.app.messages.say(t('This finding has no place that can be played.'));
    }
    const waveform = await this.player.waveform(finding);
    if (this.heard === finding) this.waveform = waveform;
    this.app.changed();
  }

  async inspect(): Promise<{ phrase: PhraseFacts; metadata: [string, string][] }> {
    const phrase = await this.player.inspect();
    const worker = startWorker();
    const metadata = await wrap<CheckService>(worker)
      .metadata(this.book.location)
      .finally(() => worker.terminate());
    return { phrase, metadata };
  }
}

function startWorker(): Worker {
  return new Worker(new URL('./check.worker.ts', import.meta.url), { type: 'module' });
}
