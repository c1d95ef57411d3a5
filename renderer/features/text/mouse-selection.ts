import type { BookSession } from '../../session/book-session.ts';

/**
 * Lets a double click and a click with Shift select, though a plain click starts the reading at once.
 * The second click of a pair takes back what the first did.
 */
export class MouseSelection {
  /** While the reading goes back to where it was, its moves must neither end the selection nor scroll the text. */
  isHoldingView = false;
  /** How things stood before the last click, if that started the reading. */
  private before: { wasPlaying: boolean; restoreView(): void } | undefined;

  constructor(private readonly session: BookSession) {}

  /** Call it as a click moves the reading, before the Player has answered. */
  noteJump(restoreView: () => void): void {
    this.before = { wasPlaying: this.session.isPlaying, restoreView };
  }

  /** `phraseFor` gives the current phrase, if the target is in the book's text. */
  listen(signal: AbortSignal, phraseFor: (target: Node) => Element | undefined): void {
    const release = (): void => {
      this.isHoldingView = false;
    };
    const onMouseDown = ({ detail, shiftKey, target }: MouseEvent): void => {
      if (detail > 1) {
        this.takeBackJump();
        return;
      }
      release();
      this.before = undefined;
      const phrase = shiftKey && target instanceof Node ? phraseFor(target) : undefined;
      // With nothing to extend, the selection runs from the place where the reader is.
      if (phrase && getSelection()?.isCollapsed) getSelection()?.collapse(phrase, 0);
    };
    addEventListener('mousedown', onMouseDown, { signal, capture: true });
    addEventListener('keydown', release, { signal, capture: true });
  }

  private takeBackJump(): void {
    const { before, session } = this;
    if (!before) return;
    this.before = undefined;
    this.isHoldingView = true;
    before.restoreView();
    if (!before.wasPlaying) void session.send({ kind: 'pause' });
    void session.send({ kind: 'retrace', direction: -1 });
  }
}
