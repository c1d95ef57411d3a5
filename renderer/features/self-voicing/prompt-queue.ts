import type { Message } from '../../services/message-queue.ts';
import type { Sayable } from '../../services/messages.ts';

interface Prompt {
  readonly parts: readonly Sayable[];
  readonly kind: Message['kind'];
  readonly turn: number;
}

/** What one key brings about comes within this time, and is said as one prompt. */
const GATHERING_MS = 70;
/** News that a key cuts off sooner than this was not cut off on purpose, and is said again. */
const NOTICED_MS = 1000;

/** Says prompts one after another. Only the answer to a later act of the reader cuts one off. */
export class PromptQueue {
  private waiting: readonly Prompt[] = [];
  private current: (Prompt & { readonly startedAt: number }) | undefined;
  private gathering: ReturnType<typeof setTimeout> | undefined;

  constructor(
    /** Cuts off the last prompt, and resolves when this one is over. It never rejects. */
    private readonly speak: (parts: readonly Sayable[]) => Promise<void>,
    /** Counts the acts of the reader. */
    private readonly turn: () => number,
  ) {}

  add(parts: readonly Sayable[], kind: Message['kind']): void {
    if (parts.length === 0) return;
    if (kind === 'answer') this.dropOldAnswers();
    const turn = this.turn();
    const known = [...this.waiting, ...(this.current?.turn === turn ? [this.current] : [])];
    const fresh = parts.filter((part) => !known.some((prompt) => prompt.parts.includes(part)));
    if (fresh.length > 0) this.waiting = [...this.waiting, { parts: fresh, kind, turn }];
    this.gathering ??= setTimeout(() => {
      this.gathering = undefined;
      this.sayNext();
    }, GATHERING_MS);
  }

  private dropOldAnswers(): void {
    this.waiting = this.waiting.filter(({ kind, turn }) => kind === 'news' || turn === this.turn());
  }

  private sayNext(): void {
    const { current } = this;
    const answers = this.waiting.filter(({ kind }) => kind === 'answer');
    const next = answers.length > 0 ? answers : this.waiting.slice(0, 1);
    const [first] = next;
    if (!first || (current && !answers.some(({ turn }) => turn > current.turn))) return;
    const isUnheard = current?.kind === 'news' && Date.now() - current.startedAt < NOTICED_MS;
    this.waiting = [
      ...(isUnheard ? [current] : []),
      ...this.waiting.filter((prompt) => !next.includes(prompt)),
    ];
    const prompt = {
      parts: next.flatMap(({ parts }) => parts),
      kind: first.kind,
      turn: first.kind === 'answer' ? first.turn : this.turn(),
      startedAt: Date.now(),
    };
    this.current = prompt;
    void this.speak(prompt.parts).then(() => {
      if (this.current !== prompt) return;
      this.current = undefined;
      if (this.gathering !== undefined) return;
      this.dropOldAnswers();
      this.sayNext();
    });
  }
}
