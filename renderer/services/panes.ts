import { signal } from '@preact/signals-core';
import { oneOf } from './preferences.ts';

/** The places in the frame of the window, and in its parts, that features fill. */
export type Slot =
  | 'header'
  | 'before-reading'
  | 'reading'
  | 'after-reading'
  | 'messages'
  | 'controls'
  /** A few words beside the page number. */
  | 'status'
  | 'listening-settings'
  | 'speech-settings'
  | 'text-settings';

const fillers: { readonly slot: Slot; render(): unknown }[] = [];

export function fillSlot(slot: Slot, render: () => unknown): void {
  fillers.push({ slot, render });
}

/** What the features put in a slot, in the order of start.ts. */
export function renderSlot(slot: Slot): unknown[] {
  return fillers.filter((filler) => filler.slot === slot).map(({ render }) => render());
}

/** How the reading pane shows a book. */
export const readingView = oneOf('view', ['text', 'phrase', 'compact']);

/** Whether a pane after the reading takes the room that the contents would have. */
export const isSidePaneShown = signal(false);

/** Whether the reader has chosen colours or type, so that a book's own must give way (Z39.86 §12.2). */
export const readersStyles = signal({ colours: false, fonts: false });

/** Below this width, which the style sheets use too, the contents cover the text and do not stand beside it. */
const NARROW_REMS = 50;

export function isNarrow(): boolean {
  return innerWidth <= NARROW_REMS * Number.parseFloat(getComputedStyle(document.documentElement).fontSize);
}

/** Each pane has `data-pane`, and the element in it that takes the focus has `data-pane-focus`. */
function visiblePanes(): HTMLElement[] {
  return [...document.querySelectorAll<HTMLElement>('[data-pane]')].filter((pane) => pane.checkVisibility());
}

function focusInside(pane: HTMLElement | undefined, options?: FocusOptions): void {
  const cursor = pane?.querySelector<HTMLElement>('[data-cursor]:is([data-reading], :has([data-reading]))');
  (cursor ?? pane?.querySelector<HTMLElement>('[data-pane-focus]') ?? pane)?.focus(options);
}

export function focusNextPane(direction: 1 | -1): void {
  if (document.querySelector('dialog[open]')) return;
  const panes = visiblePanes();
  // A screen reader that moves its cursor through the text may take the focus to the page itself.
  const focused =
    document.activeElement === document.body ? document.querySelector('main') : document.activeElement;
  const current = panes.findIndex((pane) => pane.contains(focused));
  focusInside(panes.at((Math.max(current, direction > 0 ? -1 : 0) + direction) % panes.length));
}

export function isPaneVisible(name: string): boolean {
  return visiblePanes().some((pane) => pane.dataset.pane === name);
}

export function focusPane(name: string, options?: FocusOptions): void {
  focusInside(
    visiblePanes().find((pane) => pane.dataset.pane === name),
    options,
  );
}
