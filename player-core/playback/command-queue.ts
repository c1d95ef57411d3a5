import type { Seconds } from '../book/position.ts';
import { SerialQueue } from '../serial-queue.ts';
import { type Delay, Patience } from './patience.ts';
import type { PlayerCommand } from './player-command.ts';

/** A move that waits this much beyond the reader's patience is told of. A wait for the narrator's words is over sooner. */
const LONG_WAIT: Seconds = 2.5;

const MOVES: ReadonlySet<PlayerCommand['kind']> = new Set([
  'move',
  'go',
  'find',
  'step',
  'escape',
  'follow-link',
  'retrace',
  'spell',
  'spot-check',
]);

/** Ends a command that a later one has taken the place of. */
export class Superseded extends Error {}

/** One command's hold on the Player. Only the command that has the hold may change anything. */
export class Turn {
  /** Play or pause came while this command waited, and decides whether reading goes on. */
  isOverruled = false;
  private isSuperseded = false;
  private release: (() => void) | undefined;
  private interrupt: (() => void) | undefined;

  constructor(
    private readonly holds: SerialQueue,
    readonly patience: Patience,
    readonly command: PlayerCommand,
  ) {}

  get isMove(): boolean {
    return MOVES.has(this.command.kind);
  }

  /**
   * All that reads the book, its text or its sound goes through here. Once the reader's patience has run out, later
   * commands go ahead, so the Player may have changed when this returns. It throws Superseded if one took this one's place.
   */
  async waitFor<Result>(work: Promise<Result>): Promise<Result> {
    const settled = Promise.allSettled([work]);
    if (!(await this.patience.within(settled))) await this.standAsideFor(settled);
    return work;
  }

  async standAsideFor(work: Promise<unknown>): Promise<void> {
    this.letGo();
    await new Promise<void>((resolve) => {
      this.interrupt = resolve;
      void work.then(() => resolve());
    });
    await this.takeHold();
    if (this.isSuperseded) throw new Superseded();
  }

  supersede(): void {
    this.isSuperseded = true;
    this.interrupt?.();
  }

  takeHold(): Promise<void> {
    return new Promise((taken) => {
      void this.holds.run(
        () =>
          new Promise<void>((release) => {
            this.release = release;
            taken();
          }),
      );
    });
  }

  letGo(): void {
    this.release?.();
  }
}

/**
 * Runs commands one at a time, in order, but lets none keep the others waiting. A move that has stood aside is still
 * made when it can be. Further moves line up behind it if they repeat it or were sent right after it. Any other takes its place.
 */
export class CommandQueue {
  private readonly holds = new SerialQueue();
  /** The commands that have begun, each with a promise of its end. All but the one that has the hold are waiting. */
  private readonly begun = new Map<Turn, Promise<unknown>>();
  private lastMove: Turn | undefined;

  constructor(
    private readonly delay: Delay | undefined,
    private readonly onLongWait: () => void,
  ) {}

  /** For a task that waits for nothing but the output. */
  ask<Result>(task: () => Promise<Result>): Promise<Result> {
    return this.holds.run(task);
  }

  /** Resolves once the task is done, or has been superseded. */
  async run(command: PlayerCommand, task: (turn: Turn) => Promise<void>): Promise<void> {
    const turn = new Turn(this.holds, new Patience(this.delay), command);
    const addsUp = this.addsUp(command);
    if (turn.isMove) this.lastMove = turn;
    await turn.takeHold();
    const running = turn.isMove ? this.move(turn, addsUp, task) : task(turn);
    this.begun.set(turn, Promise.allSettled([running]));
    try {
      await running;
    } catch (error) {
      if (!(error instanceof Superseded)) throw error;
    } finally {
      this.begun.delete(turn);
      turn.letGo();
    }
  }

  /** The reader has chosen to play or to pause, which the commands that still wait must not undo. */
  overrule(by: Turn): void {
    for (const turn of this.begun.keys()) if (turn !== by) turn.isOverruled = true;
  }

  private addsUp(command: PlayerCommand): boolean {
    const { lastMove } = this;
    if (command.kind === 'go' || !lastMove) return false;
    return !lastMove.patience.hasRunOut || JSON.stringify(command) === JSON.stringify(lastMove.command);
  }

  private async move(turn: Turn, addsUp: boolean, task: (turn: Turn) => Promise<void>): Promise<void> {
    if (!addsUp) this.supersede(() => true);
    void this.watchWait(turn);
    const earlier = [...this.begun].flatMap(([other, end]) => (other.isMove ? [end] : []));
    if (earlier.length > 0) await turn.standAsideFor(Promise.all(earlier));
    await task(turn);
    // What the other commands are waiting for is about the place that has been left.
    this.supersede((other) => !other.isMove);
  }

  private supersede(isStale: (turn: Turn) => boolean): void {
    for (const turn of [...this.begun.keys()].filter(isStale)) {
      this.begun.delete(turn);
      turn.supersede();
    }
  }

  private async watchWait(turn: Turn): Promise<void> {
    await turn.patience.end;
    if (this.begun.has(turn)) await this.delay?.(LONG_WAIT);
    if (this.begun.has(turn) && turn === this.lastMove) this.onLongWait();
  }
}
