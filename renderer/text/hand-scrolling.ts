import { keyName } from '../commands/key-names.ts';

/** A scroll that comes this soon after a wheel, a touch or a key is the reader's own. */
const CAUSED_MS = 600;
const SCROLLING_KEYS = ['PageUp', 'PageDown', 'Home', 'End'];

export function onHandScrolling(scroller: HTMLElement, listener: () => void): void {
  let causedAt = -Infinity;
  const causes = ({ timeStamp }: Event): void => {
    causedAt = timeStamp;
  };
  scroller.addEventListener('wheel', causes, { passive: true });
  scroller.addEventListener('touchmove', causes, { passive: true });
  scroller.addEventListener('keydown', (event) => SCROLLING_KEYS.includes(keyName(event)) && causes(event));
  // The scroll bar is part of the scroller itself.
  scroller.addEventListener('pointerdown', (event) => event.target === scroller && causes(event));
  scroller.addEventListener('scroll', ({ timeStamp }) => {
    if (timeStamp - causedAt > CAUSED_MS) return;
    causedAt = -Infinity;
    listener();
  });
}
