import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { unpackError } from '../../player-core/book/book-error.ts';
import { APP_ROOT } from '../app-paths.ts';
import type { PrintAnswer, PrintTasks } from './print.worker.ts';

type Name = keyof PrintTasks;
type Answer<Task extends Name> = Awaited<ReturnType<PrintTasks[Task]>>;

interface Call {
  readonly name: Name;
  readonly args: unknown[];
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

/** The task took too long, or too much memory. Other tasks go on in a new thread. */
export class Overwhelmed extends Error {}

/** A thread with nothing to do is ended, which gives its memory back. */
const IDLE_MS = 20_000;
/** A heap that is given more room takes more before it clears up. */
const HEAP_MB = 256;
const YOUNG_HEAP_MB = 16;

/** Runs tasks in turn in a thread, which it starts when there is work and ends if a task hangs. */
export class PrintThread {
  private worker: Promise<Worker> | undefined;
  /** The first is under way. */
  private calls: Call[] = [];
  private timer: NodeJS.Timeout | undefined;

  /** `opening` gives the arguments of `open`, for a thread that holds a file. */
  constructor(
    private readonly longestMs: number,
    private readonly opening?: () => Promise<Parameters<PrintTasks['open']>>,
  ) {}

  run<Task extends Name>(name: Task, ...args: Parameters<PrintTasks[Task]>): Promise<Answer<Task>> {
    return new Promise((resolve, reject) =>
      this.send({ name, args, resolve: resolve as Call['resolve'], reject }),
    );
  }

  /** Ends the thread, and rejects what it has yet to do. A later task starts another. */
  async stop(reason: unknown): Promise<void> {
    const worker = this.worker?.catch(() => undefined);
    for (const { reject } of this.end()) reject(reason);
    await (await worker)?.terminate();
  }

  /** Ends the thread unless it has work. */
  async rest(): Promise<void> {
    if (this.calls.length === 0) await this.stop(undefined);
  }

  private send(call: Call): void {
    if (!this.worker) this.start();
    this.calls.push(call);
    this.worker?.then((worker) => worker.postMessage({ name: call.name, args: call.args })).catch(() => {});
    if (this.calls.length === 1) this.watch();
  }

  private start(): void {
    const fail = (error: unknown): void => {
      if (this.worker === starting) for (const { reject } of this.end()) reject(error);
    };
    if (this.opening) this.calls.push({ name: 'open', args: [], resolve: () => {}, reject: fail });
    const starting = (async (): Promise<Worker> => {
      const args = await this.opening?.();
      const worker = new Worker(join(APP_ROOT, 'dist', 'main', 'print.js'), {
        execArgv: [],
        resourceLimits: { maxOldGenerationSizeMb: HEAP_MB, maxYoungGenerationSizeMb: YOUNG_HEAP_MB },
      });
      worker.on('message', (answer: PrintAnswer) => this.worker === starting && this.receive(answer));
      worker.on('error', (error: NodeJS.ErrnoException) =>
        error.code === 'ERR_WORKER_OUT_OF_MEMORY' && this.worker === starting ? this.giveUp() : fail(error),
      );
      if (args) worker.postMessage({ name: 'open', args }, [args[0].buffer as ArrayBuffer]);
      return worker;
    })();
    this.worker = starting;
    starting.then(() => this.watch(), fail);
  }

  private receive(answer: PrintAnswer): void {
    if ('error' in answer && answer.isCrash) {
      this.giveUp();
      return;
    }
    const call = this.calls.shift();
    if ('error' in answer) call?.reject(unpackError(answer.error));
    else call?.resolve(answer.result);
    this.watch();
  }

  /** Only a thread with work keeps the process alive. */
  private watch(): void {
    const isBusy = this.calls.length > 0;
    clearTimeout(this.timer);
    this.timer = setTimeout(
      () => (isBusy ? this.giveUp() : this.end()),
      isBusy ? this.longestMs : IDLE_MS,
    ).unref();
    this.worker?.then((worker) => (this.calls.length > 0 ? worker.ref() : worker.unref())).catch(() => {});
  }

  private giveUp(): void {
    const [failed, ...waiting] = this.end();
    for (const call of failed?.name === 'open' ? waiting.splice(0) : [failed])
      call?.reject(new Overwhelmed());
    for (const call of waiting) this.send(call);
  }

  /** Gives the calls that were not answered. */
  private end(): Call[] {
    clearTimeout(this.timer);
    this.worker?.then((worker) => worker.terminate()).catch(() => {});
    this.worker = undefined;
    return this.calls.splice(0);
  }
}
