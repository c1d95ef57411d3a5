/**
 * Whether a click comes from a screen reader and not from a mouse or a finger. In browse mode, NVDA keeps Space and
 * Enter from the page, and clicks at its own cursor. Chromium makes that look like a mouse, but names no device for it.
 */
export function isVirtualClick(event: MouseEvent): boolean {
  return event.detail === 0 || ('sourceCapabilities' in event && event.sourceCapabilities === null);
}
