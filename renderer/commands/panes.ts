import type { App } from '../model/app.ts';

/** Each pane has `data-pane`, and the element in it that takes the focus has `data-pane-focus`. */
function visiblePanes(): HTMLElement[] {
  return [...document.querySelectorAll<HTMLElement>('[data-pane]')].filter((pane) => pane.checkVisibility());
}

function focusInside(pane: HTMLElement | undefined): void {
  const cursor = pane?.querySelector<HTMLElement>('[data-cursor]:is([data-reading], :has([data-reading]))');
  (cursor ?? pane?.querySelector<HTMLElement>('[data-pane-focus]') ?? pane)?.focus();
}

export function focusPane(direction: 1 | -1): void {
  if (document.querySelector('dialog[open]')) return;
  const panes = visiblePanes();
  const current = panes.findIndex((pane) => pane.contains(document.activeElement));
  focusInside(panes.at((Math.max(current, direction > 0 ? -1 : 0) + direction) % panes.length));
}

export function focusNamedPane(name: 'contents' | 'reading' | 'check'): void {
  focusInside(visiblePanes().find((pane) => pane.dataset.pane === name));
}

/** Below this width, which the style sheets use too, the contents cover the text and do not stand beside it. */
const NARROW_REMS = 50;

export function isNarrow(): boolean {
  return innerWidth <= NARROW_REMS * Number.parseFloat(getComputedStyle(document.documentElement).fontSize);
}

export function contentsAreShown(app: App): boolean {
  return app.showsContents ?? isRoomy(app);
}

function isRoomy(app: App): boolean {
  return app.preferences.view === 'text' && !isNarrow() && !app.book?.check.isShown;
}

export function toggleContents(app: App): void {
  const shown = !contentsAreShown(app);
  app.showsContents = shown === isRoomy(app) ? undefined : shown;
  app.changed();
  setTimeout(() => focusNamedPane(shown ? 'contents' : 'reading'));
}
