import {
  CodedError,
  type CodedMessage,
  coded,
  codedMessageOf,
} from '../../player-core/book/coded-message.ts';
import type { Seconds } from '../../player-core/book/position.ts';
import { causeOf, isSystemError } from '../files/system-error.ts';
import type { JobProgress, JobState, OfferedBook } from '../host-types.ts';
import type { Libraries } from '../libraries/libraries.ts';
import type { Store } from '../store/store.ts';
import { type BookTarget, type Destination, publish } from './publish.ts';

/** What a piece of long work has of the job that it runs in. */
export interface JobContext {
  /** Its reason is `ShuttingDown` where Bellis is closing, and the reader has not cancelled the work. */
  readonly signal: AbortSignal;
  /** From 0 to 1. */
  progress(share: number): void;
  warn(message: CodedMessage): void;
  /** Says what the work is waiting for. Undefined says that it goes on. */
  setHindrance(message: CodedMessage | undefined): void;
  /** Gives a book that can be opened although the work is not over. */
  offer(book: OfferedBook): void;
  /** For work that finds that it is no longer wanted. */
  cancel(): void;
  /** Stages a book, names it, and moves it into place once it is whole. */
  publish(destination: Destination, write: (target: BookTarget) => Promise<void>): Promise<string>;
}

/** What the host lends to its jobs. */
export interface JobServices {
  readonly store: Store;
  libraries(): Promise<Libraries>;
}

export class ShuttingDown extends Error {}

/** The time left goes by the pace of about this last stretch. */
const PACE_WINDOW_MS = 30_000;
const SHORTEST_PACE_MS = 2000;

/** One run of some long work, with all that can be told of it. */
export class Job<Result> {
  state: JobState = 'queued';
  /** A cancelled job has one only if it is partial, which it then says. */
  result: Result | undefined;
  /** What a job that has failed threw. */
  error: unknown;
  private readonly cancelling = new AbortController();
  private readonly warnings: CodedMessage[] = [];
  private readonly samples: { time: number; share: number }[] = [];
  private share: number | undefined;
  private hindrance: CodedMessage | undefined;
  private offered: OfferedBook | undefined;

  /** `onChange` is called for every change but that of the progress. */
  constructor(
    private readonly work: (job: JobContext) => Promise<Result>,
    private readonly onChange: () => void = () => {},
    private readonly now: () => number = () => performance.now(),
  ) {}

  get hasEnded(): boolean {
    return this.state === 'done' || this.state === 'cancelled' || this.state === 'failed';
  }

  get status(): JobProgress {
    const { state, share, hindrance, offered, warnings } = this;
    const failure = state === 'failed' ? codedMessageOf(this.error) : undefined;
    return { state, share, secondsLeft: this.secondsLeft(), hindrance, offered, warnings, failure };
  }

  /** Resolves once the work has ended and cleared up after itself. It never rejects. */
  async run(): Promise<void> {
    if (this.state !== 'queued') return;
    this.enter('running');
    try {
      this.result = await this.work(this.context());
      this.enter(isPartial(this.result) ? 'cancelled' : 'done');
    } catch (error) {
      this.error = inPlainWords(error);
      this.enter(this.cancelling.signal.aborted ? 'cancelled' : 'failed');
    }
  }

  cancel(reason?: ShuttingDown): void {
    if (this.hasEnded) return;
    this.enter(this.state === 'queued' ? 'cancelled' : 'stopping');
    this.cancelling.abort(reason);
  }

  private context(): JobContext {
    const { signal } = this.cancelling;
    return {
      signal,
      progress: (share) => this.noteProgress(share),
      warn: (message) => void this.warnings.push(message),
      setHindrance: (message) => {
        if (message?.code === this.hindrance?.code) return;
        this.hindrance = message;
        this.samples.length = 0;
        this.onChange();
      },
      cancel: () => this.cancel(),
      offer: (book) => {
        this.offered = book;
        this.onChange();
      },
      publish: (destination, write) => publish(destination, write, signal),
    };
  }

  private enter(state: JobState): void {
    this.state = state;
    if (this.hasEnded) this.hindrance = undefined;
    this.onChange();
  }

  private noteProgress(share: number): void {
    if (!Number.isFinite(share)) return;
    const { samples } = this;
    const time = this.now();
    this.share = Math.max(0, Math.min(1, share));
    if (time - (samples.at(-1)?.time ?? -Infinity) >= 1000) samples.push({ time, share: this.share });
    while (time - (samples[1]?.time ?? time) > PACE_WINDOW_MS) samples.shift();
  }

  private secondsLeft(): Seconds | undefined {
    const { share, samples, state, hindrance } = this;
    const [first] = samples;
    if (state !== 'running' || hindrance || share === undefined || !first) return undefined;
    const elapsed = this.now() - first.time;
    if (elapsed < SHORTEST_PACE_MS || share <= first.share) return undefined;
    return ((1 - share) * elapsed) / (share - first.share) / 1000;
  }
}

function isPartial(result: unknown): boolean {
  return typeof result === 'object' && result !== null && 'stoppedOf' in result;
}

/** No error of the system reaches the reader as its code, whichever kind of job has let it through. */
function inPlainWords(error: unknown): unknown {
  if (!isSystemError(error)) return error;
  return new CodedError(coded('The work cannot be finished: {cause}.', { cause: causeOf(error) }));
}
