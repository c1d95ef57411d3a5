/**
 * How many of the first indexes pass a test, of which none passes after one has failed.
 * So it is also the first index that fails, or `length` if none does.
 */
export function partitionPoint(length: number, isBefore: (index: number) => boolean): number {
  let low = 0;
  let high = length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isBefore(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The index of the last item whose key is not above the limit, or 0 if there is none. The keys must rise. */
export function lastIndexUpTo<Item>(
  items: ArrayLike<Item>,
  keyOf: (item: Item) => number,
  limit: number,
): number {
  const count = partitionPoint(items.length, (index) => keyOf(items[index] as Item) <= limit);
  return Math.max(0, count - 1);
}
