import type { Book } from '../book/book.ts';
import { type Container, lineage } from '../book/section.ts';

/** Which skippable structures are on (Z39.86 §7.4.3). */
export class SkipSwitches {
  private readonly choices: Map<string, boolean>;

  constructor(
    private readonly book: Book,
    choices: Iterable<readonly [string, boolean]> = [],
  ) {
    this.choices = new Map(choices);
  }

  isOn(id: string): boolean {
    return this.choices.get(id) ?? this.defaultOf(id);
  }

  set(id: string, on: boolean): void {
    this.choices.set(id, on);
  }

  chosen(): Record<string, boolean> {
    return Object.fromEntries(this.choices);
  }

  /** Whether the container plays: it and all around it are on, or were entered on purpose. */
  allows(container: Container, entered?: Container): boolean {
    for (let current: Container | undefined = container; current; current = current.parent) {
      if (current.skippable && !this.isOn(current.skippable) && !lineage(entered).includes(current))
        return false;
    }
    return true;
  }

  /** A test that the book uses but never declares is on, so that no content is out of reach. */
  private defaultOf(id: string): boolean {
    return this.book.skippables.find((known) => known.id === id)?.onByDefault ?? true;
  }
}
