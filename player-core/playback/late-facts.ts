import { type Delay, Patience } from './patience.ts';

/** Keeps a fact that is slow to find, such as a time that needs a file, from holding up the Player's events. */
export class LateFacts {
  private readonly awaited = new Set<string>();

  /** `onFound` is called when a fact that was left out is there after all. */
  constructor(
    private readonly delay: Delay | undefined,
    private readonly onFound: () => void,
  ) {}

  /** Undefined if the fact is late. While it is, the same topic is not asked about again. */
  async find<Fact>(topic: string, ask: () => Promise<Fact>): Promise<Fact | undefined> {
    if (this.awaited.has(topic)) return undefined;
    const asking = ask();
    const prompt = await new Patience(this.delay).within(asking.then((fact) => ({ fact })));
    if (prompt || this.awaited.has(topic)) return prompt?.fact;
    this.awaited.add(topic);
    // The reading tells of a fault when it gets there.
    asking.finally(() => this.awaited.delete(topic)).then(this.onFound, () => {});
    return undefined;
  }
}
