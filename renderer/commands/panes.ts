import type { App } from '../model/app.ts';

/** Each pane has `data-pane`, and the element in it that takes the focus has `data-pane-focus`. */
function visiblePanes(): HTMLElement[] {
  return [...document.querySelectorAll<HTMLElement>('[data-pane]')].filter((pane) => pane.checkVisibility());
}

function focusInside(pane: HTMLElement | undefined): void {
  (pane?.querySelector<HTMLElement>('[data-pane-focus]') ?? pane)?.focus();
}

export function focusPane(direction: 1 | -1): void {
  const panes = visiblePanes();
  const current = panes.findIndex((pane) => pane.contains(document.activeElement));
  focusInside(panes.at((Math.max(current, direction > 0 ? -1 : 0) + direction) % panes.length));
}

export function focusNamedPane(name: 'contents' | 'reading'): void {
  focusInside(visiblePanes().find((pane) => pane.dataset.pane === name));
}

/** Below this width the contents cover the text, where above it they stand beside it. */
export const NARROW = '(max-width: 50rem)';

export function contentsAreShown(app: App): boolean {
  return app.showsContents ?? !matchMedia(NARROW).matches;
}

export function toggleContents(app: App): void {
  const shown = !contentsAreShown(app);
  app.showsContents = shown === matchMedia(NARROW).matches ? shown : undefined;
  app.changed();
  setTimeout(() => focusNamedPane(shown ? 'contents' : 'reading'));
}
