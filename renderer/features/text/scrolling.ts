import { keyName } from '../../ui/key-names.ts';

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

const SCROLLING_KEYS = ['PageUp', 'PageDown', 'Home', 'End'];

/** It tells before the scrolling starts, so that the view cannot pull the text back meanwhile. */
export function onHandScrolling(scroller: HTMLElement, listener: () => void): void {
  const tell = (): void => void (scroller.scrollHeight > scroller.clientHeight && listener());
  const isOnScrollBar = ({ target, offsetX }: PointerEvent): boolean =>
    target === scroller && (offsetX < 0 || offsetX >= scroller.clientWidth);
  scroller.addEventListener('wheel', tell, { passive: true });
  scroller.addEventListener('touchmove', tell, { passive: true });
  scroller.addEventListener('keydown', (event) => SCROLLING_KEYS.includes(keyName(event)) && tell());
  scroller.addEventListener('pointerdown', (event) => isOnScrollBar(event) && tell());
}
