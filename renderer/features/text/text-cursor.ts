import { delay } from '../../base/waiting.ts';
import { isVirtualClick } from '../../ui/virtual-click.ts';

/** Chromium tells a screen reader nothing of a focus that comes back sooner. */
const FOCUS_NOTICED_MS = 150;
const FLOOD_MS = 400;

/**
 * Keeps a screen reader's cursor with the reading. That cursor follows the focus, and a screen reader speaks all of
 * what gets the focus. So the focus goes to one phrase while the reading is paused, and otherwise to a one-word label.
 */
export class TextCursor {
  /** The phrase that the cursor was last put on. It is focusable only meanwhile. */
  private phrase: HTMLElement | undefined;
  /** What is left of an earlier part of the text, for as long as the focus is in it. */
  private remnant: Element | undefined;
  /** Orca says nothing of a focus that comes from text which has gone, so it must first learn that the label has it. */
  private labelNoticed: Promise<void> | undefined;
  private isPlaying = false;
  private isMoving = false;
  /** The focus has come back to the phrase from a dialog or another pane, and no key has been pressed since. */
  private hasJustReturned = false;
  /** The narrator has read on since the page last knew where the cursor was. */
  private isLeftBehind = false;

  constructor(private readonly pane: HTMLElement) {}

  /** The focus is on the page itself during a click in the text, and where a screen reader has taken it away. */
  get hasFocus(): boolean {
    return document.activeElement === document.body || this.pane.contains(document.activeElement);
  }

  private get label(): HTMLElement | null {
    return this.pane.querySelector('.text-label');
  }

  listen(signal: AbortSignal): void {
    const forgetReturn = (): void => {
      this.hasJustReturned = false;
    };
    for (const type of ['keydown', 'click']) addEventListener(type, forgetReturn, { signal, capture: true });
    addEventListener('focusin', (event) => this.onFocus(event), { signal });
  }

  /** Gives false if it was there already, and a screen reader will therefore say nothing. */
  moveTo(phrase: Element): boolean {
    const element = phrase as HTMLElement;
    if (element === document.activeElement) return false;
    element.setAttribute('data-cursor', '');
    if (!element.hasAttribute('tabindex')) element.tabIndex = -1;
    // Orca would follow a caret in silence, and then take the focus for nothing new.
    if (getSelection()?.isCollapsed) getSelection()?.removeAllRanges();
    this.focusQuietly(element);
    this.replacePhrase(element);
    return element === document.activeElement;
  }

  /**
   * A screen reader can move its cursor and leave the focus behind, and then only a new focus event brings it back.
   * So where the reader may have moved it, a phrase that has the focus lends it to the label for a moment.
   */
  async loosen(phrase: Element | undefined, isAsked: boolean): Promise<void> {
    await this.labelNoticed;
    if (phrase !== this.phrase || phrase !== document.activeElement || !(isAsked || this.isLeftBehind))
      return;
    this.focusQuietly(this.label);
    await delay(FOCUS_NOTICED_MS);
  }

  /**
   * Orca keeps its lists of headings, tables and links until an element that holds the focus gains or loses a child.
   * So the page itself gains one for a moment, once the flood of events from the new part is over.
   */
  async tellOfNewPart(): Promise<void> {
    await delay(FLOOD_MS);
    const space = Object.assign(document.createElement('p'), { className: 'unseen', textContent: '\u00a0' });
    document.body.prepend(space);
    await delay(FLOOD_MS);
    space.remove();
  }

  /**
   * Empties the text for its next part, and does not let the focus fall. Any move of the focus would be spoken over
   * the narrator, so while the narrator reads, the element that has it stays, unseen, until the focus moves on.
   */
  leaveText(text: Element): void {
    const focused = document.activeElement;
    const holder = [...text.children].find((root) => root.contains(focused));
    this.remnant = this.isPlaying ? holder : undefined;
    if (this.remnant && focused) reduceTo(focused, this.remnant);
    else if (this.pane.contains(focused)) {
      this.moveToLabel();
      this.labelNoticed = delay(FOCUS_NOTICED_MS);
    }
    for (const root of [...text.children]) if (root !== this.remnant) root.remove();
  }

  moveToLabel(): void {
    this.label?.focus({ preventScroll: true });
    this.replacePhrase(undefined);
  }

  /** NVDA speaks each change of the window's title while the page itself has the focus, so the label takes it then too. */
  followPlaying(isPlaying: boolean): void {
    if (isPlaying === this.isPlaying) return;
    this.isPlaying = isPlaying;
    const isOnPage = document.activeElement === document.body;
    if (isPlaying && this.hasFocus && (this.hasJustReturned || isOnPage)) this.moveToLabel();
    this.isLeftBehind = this.hasFocus;
  }

  /**
   * Whether a click in the text is really the play key. A screen reader sends Space and Enter as the same click, so it
   * names a place only if the reading is paused and the reader must have moved the cursor there.
   */
  isPlayKey(click: MouseEvent, target: Element): boolean {
    const { phrase } = this;
    const isOnPhrase = phrase?.contains(target) ?? false;
    // Where a screen reader cannot click an element, it moves the real mouse there.
    if (!isVirtualClick(click)) return this.isPlaying && isOnPhrase;
    if (this.isPlaying) return true;
    if (this.isLeftBehind && !(phrase?.isConnected && phrase.matches('[data-reading], :has([data-reading])')))
      return true;
    return phrase !== undefined && isOnPhrase && !isLaterLink(phrase, target);
  }

  /** Moves the focus without its counting as the reader's own move. */
  private focusQuietly(element: HTMLElement | null): void {
    this.isMoving = true;
    element?.focus({ preventScroll: true });
    this.isMoving = false;
  }

  private onFocus({ target, relatedTarget }: FocusEvent): void {
    if (this.remnant && !this.remnant.contains(target as Node)) {
      this.remnant.remove();
      this.remnant = undefined;
    }
    if (this.isMoving || !(target instanceof Element)) return;
    const isInOtherPane = !this.pane.contains(target) && target.closest('[data-pane]') !== null;
    if (target === this.label || isInOtherPane) this.isLeftBehind = false;
    if (target !== this.phrase || this.pane.contains(relatedTarget as Node | null)) return;
    if (this.isPlaying) this.moveToLabel();
    else this.hasJustReturned = true;
  }

  private replacePhrase(next: HTMLElement | undefined): void {
    const previous = this.phrase;
    this.phrase = next;
    this.isLeftBehind = false;
    this.hasJustReturned = false;
    if (!previous || previous === next) return;
    previous.removeAttribute('data-cursor');
    if (previous.tabIndex < 0) previous.removeAttribute('tabindex');
  }
}

/** Takes from a root all but one element and those round it. What is left no longer counts as the book's text. */
function reduceTo(kept: Element, root: Element): void {
  for (let inner = kept; inner !== root && inner.parentElement; inner = inner.parentElement) {
    for (const sibling of [...inner.parentElement.childNodes]) if (sibling !== inner) sibling.remove();
  }
  for (const element of [root, ...root.querySelectorAll('*')]) {
    for (const name of ['id', 'data-reading']) element.removeAttribute(name);
  }
  root.classList.add('unseen', 'remnant');
}

/** The cursor is put at the start of a phrase, so it is on a link further in only if the reader moved it there. */
function isLaterLink(phrase: Element, target: Element): boolean {
  const link = target.closest('a');
  if (!link || link.contains(phrase)) return false;
  const before = new Range();
  before.setStart(phrase, 0);
  before.setEndBefore(link);
  return before.toString().trim() !== '';
}
