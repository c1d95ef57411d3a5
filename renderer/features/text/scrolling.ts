/** The phrase stays above this share of the height, so that the reader can see what comes next. */
const LOWEST = 0.8;
const RESTING = 0.25;

export function isInView(element: Element, scroller: Element): boolean {
  const { top, bottom } = element.getBoundingClientRect();
  const view = scroller.getBoundingClientRect();
  return bottom > view.top && top < view.bottom;
}

/** Scrolls only when it must, and then by a good way, since text that creeps is hard to read. */
export function keepInView(element: Element | Range, scroller: Element): void {
  const box = element.getBoundingClientRect();
  const view = scroller.getBoundingClientRect();
  if (box.width === 0 && box.height === 0) return;
  if (box.top >= view.top && box.bottom <= view.top + view.height * LOWEST) return;
  const margin = Math.max(0, Math.min(view.height * RESTING, (view.height - box.height) / 2));
  const distance = box.top - view.top - margin;
  const glides = Math.abs(distance) < view.height && !matchMedia('(prefers-reduced-motion: reduce)').matches;
  scroller.scrollTo({ top: scroller.scrollTop + distance, behavior: glides ? 'smooth' : 'instant' });
}

export const SCROLLING_KEYS = ['PageUp', 'PageDown', 'Home', 'End'];

export function canScroll(scroller: Element): boolean {
  return scroller.scrollHeight > scroller.clientHeight;
}

/** The listener is called before a wheel, a finger or the scroll bar moves the text, so that the view cannot pull it back meanwhile. */
export function onHandScrolling(scroller: HTMLElement, signal: AbortSignal, listener: () => void): void {
  const tell = (): void => void (canScroll(scroller) && listener());
  const isOnScrollBar = ({ target, offsetX }: PointerEvent): boolean =>
    target === scroller && (offsetX < 0 || offsetX >= scroller.clientWidth);
  scroller.addEventListener('wheel', tell, { passive: true });
  scroller.addEventListener('touchmove', tell, { passive: true });
  addEventListener('pointerdown', (event) => isOnScrollBar(event) && tell(), { signal });
}
