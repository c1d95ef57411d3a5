import type { CheckResult } from './check-result.ts';

/** A careless producer may give hundreds of books one identifier. */
const MOST_NAMED = 5;

/** The paths of the first few of `othersWithIdentifier`. It is empty if there are none. */
export function namesakesText(
  checked: CheckResult,
  books: readonly (CheckResult & { readonly book: string })[],
): string {
  const paths = othersWithIdentifier(checked, books).map(({ book }) => book);
  const rest = paths.length > MOST_NAMED ? ` and ${paths.length - MOST_NAMED} more` : '';
  return paths.slice(0, MOST_NAMED).join(', ') + rest;
}

/**
 * The other books that have the identifier of this one, but another title or length. A player keeps bookmarks by the
 * identifier, and may mix theirs up. Copies of one book are left out.
 */
function othersWithIdentifier<Checked extends CheckResult>(
  book: CheckResult,
  books: readonly Checked[],
): Checked[] {
  const { overview, title } = book;
  if (!overview?.uid) return [];
  return books.filter((other) => {
    if (other.overview?.uid !== overview.uid) return false;
    const areLengthsKnown = overview.isLengthKnown && other.overview.isLengthKnown;
    return (
      other.title !== title || (areLengthsKnown && Math.abs(other.overview.seconds - overview.seconds) > 1)
    );
  });
}
