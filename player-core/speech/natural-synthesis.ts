import type { Seconds } from '../book/position.ts';
import { LONGEST_STEP, type NaturalClause, NaturalSentence } from './natural-sentence.ts';
import type { ChosenVoice, VoiceEngine } from './voice.ts';

/** About two minutes of sound, so that going back, pausing and changing the speed need no new synthesis. */
const MOST_KEPT = 24;
/** The first sound that is made of a clause for which the listener is waiting, at speed 1. */
const OPENING: Seconds = 0.5;
/** A step that made less sound would waste too much work on its edges. */
const SHORTEST_STEP: Seconds = 1;
/** A jump waits for the step that is under way, so a step should take no longer than this. */
const STEP_TIME: Seconds = 0.12;
/** A voice that has failed is left alone for this long. */
const REST_MS = 30_000;

/** A sentence, from one of its clauses on. */
export interface Wanted {
  readonly sentence: NaturalSentence;
  readonly clauses: readonly NaturalClause[];
}

/**
 * Has the engine make sentences ahead of the listener, in small steps, and keeps the latest.
 * What is wanted can change at any time, and work on anything else then stops after the step that is under way.
 */
export class NaturalSynthesis {
  /** Seconds of work for each second of sound, lately. */
  pace = 0;
  /** The speed at which somebody is listening for the very next sound, if they are. */
  hurry: number | undefined;
  private kept: NaturalSentence[] = [];
  private wanted: readonly Wanted[] = [];
  private readonly loaded = new Set<string>();
  private readonly failures = new Map<string, { readonly error: unknown; readonly time: number }>();
  private readonly listeners = new Set<() => void>();
  private isWorking = false;

  constructor(
    private readonly engine: VoiceEngine,
    private readonly clock: () => number,
    /** With nobody listening there are no jumps. */
    private readonly isAttended: boolean,
  ) {}

  isLoaded(voice: ChosenVoice): boolean {
    return this.loaded.has(keyOf(voice));
  }

  /** The sentence that was kept for a text, or else a new one. With `mayBeRest`, the text may be only the end of it. */
  sentenceFor(voice: ChosenVoice, text: string, mayBeRest = false): NaturalSentence {
    const key = JSON.stringify(voice);
    const sentence =
      this.kept.findLast(
        (kept) =>
          (mayBeRest ? kept.text.endsWith(text) : kept.text === text) &&
          !kept.failure &&
          JSON.stringify(kept.voice) === key,
      ) ?? new NaturalSentence(voice, text);
    this.kept = [...this.kept.filter((kept) => kept !== sentence), sentence].slice(-MOST_KEPT);
    return sentence;
  }

  /** The most urgent comes first. */
  want(wanted: readonly Wanted[]): void {
    this.wanted = wanted;
    if (!this.isWorking) void this.work();
  }

  /** Calls the listener after each step, until the function that it gives is called. */
  onStep(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  private async work(): Promise<void> {
    this.isWorking = true;
    for (let next = this.nextStep(); next; next = this.nextStep()) {
      const { sentence, clause } = next;
      await this.step(sentence.voice, clause).catch((error: unknown) => {
        sentence.failure = { error };
      });
      for (const listener of [...this.listeners]) listener();
    }
    this.isWorking = false;
  }

  private nextStep(): { sentence: NaturalSentence; clause: NaturalClause } | undefined {
    for (const { sentence, clauses } of this.wanted) {
      const clause = clauses.find(({ isDone }) => !isDone);
      if (clause && !sentence.failure) return { sentence, clause };
    }
    return undefined;
  }

  private async step(voice: ChosenVoice, clause: NaturalClause): Promise<void> {
    const key = keyOf(voice);
    const failure = this.failures.get(key);
    if (failure && this.clock() - failure.time < REST_MS) throw failure.error;
    try {
      if (this.loaded.has(key)) await this.advance(clause);
      else await this.engine.load(voice.id);
      this.loaded.add(key);
    } catch (error) {
      this.loaded.delete(key);
      this.failures.set(key, { error, time: this.clock() });
      throw error;
    }
  }

  private async advance(clause: NaturalClause): Promise<void> {
    const inTime = this.isAttended ? STEP_TIME / this.pace : Infinity;
    const longest = Math.max(SHORTEST_STEP, Math.min(LONGEST_STEP, inTime));
    const isAwaited = this.hurry !== undefined && this.wanted[0]?.clauses.includes(clause);
    // Each step may take as long as the sound before it lasts.
    const soon = isAwaited ? Math.max(OPENING * (this.hurry ?? 1), 2 * clause.secondsMade) : longest;
    const started = this.clock();
    const made = await clause.advance(this.engine, Math.min(soon, longest));
    if (made === 0) return;
    const pace = (this.clock() - started) / 1000 / made;
    this.pace = this.pace === 0 ? pace : (this.pace + pace) / 2;
  }
}

function keyOf({ id, revision }: ChosenVoice): string {
  return `${id} ${revision}`;
}
