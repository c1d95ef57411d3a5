/** Something that happens once, and can be waited for. */
export class Latch {
  release: () => void = () => {};
  readonly released = new Promise<void>((resolve) => {
    this.release = resolve;
  });
}
