/** A screen reader's cursor follows the focus, so the focus is put on a phrase. Each is focusable only meanwhile. */
export class TextCursor {
  private element: HTMLElement | undefined;

  /** Gives false if it was there already, and a screen reader will therefore say nothing. */
  moveTo(phrase: Element): boolean {
    const element = phrase as HTMLElement;
    const { element: previous } = this;
    if (element === document.activeElement) return false;
    this.element = element;
    element.setAttribute('data-cursor', '');
    if (!element.hasAttribute('tabindex')) element.tabIndex = -1;
    // Orca would follow a caret in silence, and then take the focus for nothing new.
    if (getSelection()?.isCollapsed) getSelection()?.removeAllRanges();
    element.focus({ preventScroll: true });
    if (previous && previous !== element) {
      previous.removeAttribute('data-cursor');
      if (previous.tabIndex < 0) previous.removeAttribute('tabindex');
    }
    return element === document.activeElement;
  }
}
