const PAGE_STEP = 10;

/** Where a key moves the focus in a vertical list, or undefined if the list has no use for the key. */
export function indexAfterKey(
  event: KeyboardEvent,
  index: number,
  labels: readonly string[],
): number | undefined {
  if (event.ctrlKey || event.metaKey || event.altKey) return undefined;
  const last = labels.length - 1;
  const moves: Readonly<Record<string, number>> = {
    ArrowUp: index - 1,
    ArrowDown: index + 1,
    PageUp: index - PAGE_STEP,
    PageDown: index + PAGE_STEP,
    Home: 0,
    End: last,
  };
  const moved = moves[event.key];
  if (moved !== undefined) return Math.max(0, Math.min(last, moved));
  if (!/^[\p{L}\p{N}]$/u.test(event.key)) return undefined;

  const matches = (label: string): boolean => label.toLowerCase().startsWith(event.key.toLowerCase());
  const later = labels.findIndex((label, at) => at > index && matches(label));
  const found = later < 0 ? labels.findIndex(matches) : later;
  return found < 0 ? index : found;
}
