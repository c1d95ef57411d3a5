import { contentsOf, piecesOf } from './text-marks.ts';

/** The phrase stays above this share of the height, so that the reader can see what comes next. */
const LOWEST = 0.8;
const RESTING = 0.25;

/** A stretch of the screen along one axis. */
interface Span {
  readonly start: number;
  readonly end: number;
}

export const SCROLLING_KEYS = ['PageUp', 'PageDown', 'Home', 'End'];

/** Where a box that is gliding will come to rest. */
const destinations = new WeakMap<Element, number>();

export function isInView(element: Element, scroller: Element): boolean {
  const { top, bottom } = element.getBoundingClientRect();
  const view = scroller.getBoundingClientRect();
  return bottom > view.top && top < view.bottom;
}

/**
 * Brings what is being read into view, along both axes, in every box that scrolls it, from the innermost out to `outermost`.
 * Where the phrase is too large for a box, its lit word is shown, or else its start.
 */
export function keepInView(phrase: Element, word: Range | undefined, outermost: Element): void {
  const lead = word ?? firstLetterOf(phrase);
  const contents = phrase.textContent?.trim() ? contentsOf(phrase) : phrase;
  const start = lead?.startContainer.parentElement ?? phrase;
  for (const box of scrollingBoxes(start, outermost)) {
    const words = contents.getBoundingClientRect();
    if (words.width === 0 && words.height === 0) continue;
    const leader = lead?.getBoundingClientRect();
    const leading = leader && leader.height > 0 ? leader : words;
    // A cell is shown with its borders. A phrase that itself scrolls, or is round the box that does, cannot be.
    const whole = phrase.contains(box) ? words : phrase.getBoundingClientRect();
    scrollAcross(box, whole, words, leading);
    const isTall = words.height > box.clientHeight * (word ? 0.5 : 1);
    scrollDown(box, isTall ? leading : words, isTall && !word, box === outermost);
  }
}

function firstLetterOf(phrase: Element): Range | undefined {
  // A picture comes before its caption, and has no letter to go by.
  if (phrase.querySelector('img')) return undefined;
  const [first] = piecesOf(contentsOf(phrase));
  if (!first) return undefined;
  const letter = new Range();
  const at = first.node.data.search(/\S/);
  letter.setStart(first.node, at);
  letter.setEnd(first.node, at + 1);
  return letter;
}

/** The element and those round it, as far as `outermost`, that have more in them than they show. */
function scrollingBoxes(element: Element, outermost: Element): Element[] {
  const boxes: Element[] = [];
  for (let box: Element | null = element; box && outermost.contains(box); box = box.parentElement) {
    const overflows = box.scrollWidth > box.clientWidth || box.scrollHeight > box.clientHeight;
    if (overflows && /auto|scroll/.test(getComputedStyle(box).overflow)) boxes.push(box);
  }
  return boxes;
}

/** What a box shows, without its borders and scroll bars. */
function viewOf(box: Element): DOMRect {
  const { left, top } = box.getBoundingClientRect();
  const zoom = box.currentCSSZoom;
  const { clientLeft, clientTop, clientWidth, clientHeight } = box;
  return new DOMRect(
    left + clientLeft * zoom,
    top + clientTop * zoom,
    clientWidth * zoom,
    clientHeight * zoom,
  );
}

function holds(outer: Span, inner: Span): boolean {
  return inner.start >= outer.start - 1 && inner.end <= outer.end + 1;
}

/** It goes by places on the screen alone, so it is the same in every direction of writing. */
function scrollAcross(box: Element, whole: DOMRect, words: DOMRect, leading: DOMRect): void {
  const across = ({ left, right }: DOMRect): Span => ({ start: left, end: right });
  const view = viewOf(box);
  const fitting = [whole, words].find((one) => one.width <= view.width && holds(across(one), across(words)));
  const wanted = fitting ?? leading;
  if (holds(across(view), across(wanted))) return;
  const centred = wanted.left + (wanted.width - view.width) / 2;
  // Of a phrase that is too wide, as much as can be is shown with its lead.
  const left = fitting ? centred : Math.max(words.left, Math.min(centred, words.right - view.width));
  box.scrollBy({ left: (left - view.left) / box.currentCSSZoom, behavior: 'instant' });
}

/** Scrolls only when it must, and then by a good way, since text that creeps is hard to read. */
function scrollDown(box: Element, wanted: DOMRect, goesToTop: boolean, mayGlide: boolean): void {
  const view = viewOf(box);
  const stillToGo = (destinations.get(box) ?? box.scrollTop) - box.scrollTop;
  const top = view.top + stillToGo;
  const lowest = goesToTop ? RESTING : LOWEST;
  if (holds({ start: top, end: top + view.height * lowest }, { start: wanted.top, end: wanted.bottom }))
    return;
  const share = goesToTop ? 0.05 : RESTING;
  const margin = Math.max(0, Math.min(view.height * share, (view.height - wanted.height) / 2));
  const distance = (wanted.top - view.top - margin) / box.currentCSSZoom;
  const destination = Math.max(0, Math.min(box.scrollTop + distance, box.scrollHeight - box.clientHeight));
  const way = Math.abs(destination - box.scrollTop);
  const glides =
    mayGlide && way > 1 && way < view.height && !matchMedia('(prefers-reduced-motion: reduce)').matches;
  destinations.delete(box);
  box.scrollTo({ top: destination, behavior: glides ? 'smooth' : 'instant' });
  if (!glides) return;
  destinations.set(box, destination);
  box.addEventListener('scrollend', () => destinations.delete(box), { once: true });
}

export function canScroll(scroller: Element): boolean {
  return scroller.scrollHeight > scroller.clientHeight;
}

/** The listener is called before a wheel, a finger or a scroll bar moves the text, so that the view cannot pull it back meanwhile. */
export function onHandScrolling(scroller: HTMLElement, signal: AbortSignal, listener: () => void): void {
  const tell = ({ target }: Event): void => {
    if (target instanceof Element && scrollingBoxes(target, scroller).length > 0) listener();
  };
  const isOnScrollBar = ({ target, offsetX, offsetY }: PointerEvent): boolean =>
    target instanceof Element &&
    scrollingBoxes(target, scroller)[0] === target &&
    (offsetX < 0 || offsetX >= target.clientWidth || offsetY >= target.clientHeight);
  scroller.addEventListener('wheel', tell, { passive: true });
  scroller.addEventListener('touchmove', tell, { passive: true });
  addEventListener('pointerdown', (event) => isOnScrollBar(event) && tell(event), { signal });
}
