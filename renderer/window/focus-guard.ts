import { focusPane } from '../services/panes.ts';
import { viewsDrawn } from '../ui/view.ts';

/**
 * Keeps the focus off the page's body, where a screen reader loses its place and NVDA speaks each change of the title.
 * The focus falls there when what holds it is removed, hidden or disabled, and after a click on what takes no focus.
 * It is given back to the dialog, or else to the pane that it fell from, or else to the reading.
 */
export function guardFocus(): void {
  let pane = 'reading';
  let last: HTMLElement | undefined;
  let isPointerDown = false;
  let wasClicked = false;

  const rescue = (): void => {
    if (!last || document.activeElement !== document.body || isPointerDown) return;
    // A screen reader that moves its cursor over plain text takes the focus away itself, and must not be pulled back.
    if (canHoldFocus(last) && !wasClicked) return;
    const dialog = document.querySelector('dialog[open]');
    if (dialog) focusDialog(dialog, last);
    else focusPane(pane, { preventScroll: true });
    if (!dialog && document.activeElement === document.body) focusPane('reading', { preventScroll: true });
  };
  // A view that takes the focus away may itself put it somewhere better, once it is drawn.
  const rescueSoon = (): void => {
    if (document.activeElement === document.body) setTimeout(() => void viewsDrawn().then(rescue));
  };
  const onFocus = ({ target }: FocusEvent): void => {
    if (!(target instanceof HTMLElement)) return;
    last = target;
    pane = paneOf(target) ?? 'reading';
    wasClicked = false;
  };
  const onPointerDown = ({ target }: PointerEvent): void => {
    isPointerDown = true;
    pane = (target instanceof Element && paneOf(target)) || pane;
  };
  const onPointerUp = (): void => {
    isPointerDown = false;
    wasClicked = document.activeElement === document.body;
    rescueSoon();
  };

  addEventListener('focusin', onFocus, { capture: true });
  addEventListener('focusout', rescueSoon, { capture: true });
  addEventListener('pointerdown', onPointerDown, { capture: true });
  for (const type of ['pointerup', 'pointercancel']) addEventListener(type, onPointerUp, { capture: true });
  new MutationObserver(rescueSoon).observe(document.body, { childList: true, subtree: true });
}

/** The header is no place to be left in, since its focus is the menus. */
function paneOf(element: Element): string | undefined {
  return element.closest<HTMLElement>('[data-pane]:not(header)')?.dataset.pane;
}

function canHoldFocus(element: HTMLElement): boolean {
  const isFocusable = element.tabIndex >= 0 || element.hasAttribute('tabindex');
  const isBarred = element.matches(':disabled, [inert], [inert] *');
  return isFocusable && !isBarred && element.checkVisibility({ visibilityProperty: true });
}

function focusDialog(dialog: Element, last: HTMLElement): void {
  const controls = ['[autofocus]', 'input, select, textarea, [tabindex="0"]', 'button'].flatMap(
    (selector) => [...dialog.querySelectorAll<HTMLElement>(selector)],
  );
  const candidates = dialog.contains(last) ? [last, ...controls] : controls;
  candidates.find(canHoldFocus)?.focus();
}
