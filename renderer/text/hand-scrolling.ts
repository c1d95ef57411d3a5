import { keyName } from '../commands/key-names.ts';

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
