import type { Phrase } from '../../book/section.ts';
import { SerialQueue } from '../../serial-queue.ts';
import type { Notice } from '../notice.ts';
import type { Structure, Structures } from './structures.ts';

/** Tells of entering and leaving structures. It has its own queue, since it may have to wait for the text. */
export class StructureWatch {
  private readonly queue = new SerialQueue();
  private phrase: Phrase | undefined;
  private inside: readonly Structure[] = [];

  constructor(
    private readonly structures: Structures,
    private readonly notify: (notice: Notice) => void,
  ) {}

  follow(phrase: Phrase): void {
    if (phrase === this.phrase) return;
    this.phrase = phrase;
    void this.queue.run(async () => {
      const before = this.inside;
      this.inside = await this.structures.around(phrase);
      const left = before.find((structure) => !includes(this.inside, structure));
      const entered = this.inside.findLast((structure) => !includes(before, structure));
      if (left) this.notify({ kind: 'left', structure: await this.structures.nameOf(left) });
      if (entered) this.notify({ kind: 'entered', structure: await this.structures.nameOf(entered) });
    });
  }
}

function includes(structures: readonly Structure[], { first, last, role }: Structure): boolean {
  return structures.some((other) => other.first === first && other.last === last && other.role === role);
}
