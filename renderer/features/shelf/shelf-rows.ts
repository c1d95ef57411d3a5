import type { MediumBook, ShelvedBook } from '../../../main/host-types.ts';
import type { ShelfLoan } from '../../services/shelf-loans.ts';
import type { Medium } from './media.ts';

/** A row of the bookshelf. A book has one, however many places it is in. */
export type ShelfRow =
  | (ShelvedBook & { readonly kind: 'shelved'; readonly loan: ShelfLoan | undefined })
  | (MediumBook & {
      readonly kind: 'on-medium';
      readonly medium: string;
      readonly progress?: number | undefined;
    })
  | { readonly kind: 'offered'; readonly loan: ShelfLoan };

/** The books of discs and sticks come first, then the reader's own, and then what a library offers. */
export function shelfRows(
  shelved: readonly ShelvedBook[],
  media: readonly Medium[],
  loans: readonly ShelfLoan[],
): ShelfRow[] {
  const byId = new Map(shelved.map((row) => [row.id, row]));
  // A record of an earlier release has no content to be known by, only its path and title.
  const ownRowOf = ({ id, book, shelf }: MediumBook): ShelvedBook | undefined =>
    byId.get(id) ?? shelved.find((row) => row.shelf.path === shelf.path && row.book.title === book.title);
  const onMedia: ShelfRow[] = [];
  const shownOnMedia = new Set<ShelvedBook>();
  for (const { name, books } of media) {
    for (const found of books) {
      const own = ownRowOf(found);
      if (own?.isOnComputer && own.shelf.path !== found.shelf.path) continue;
      if (own) shownOnMedia.add(own);
      const shelf = { ...found.shelf, openedAt: own?.shelf.openedAt };
      onMedia.push({ ...found, kind: 'on-medium', medium: name, shelf, progress: own?.progress });
    }
  }
  const own = shelved
    .filter((row) => !shownOnMedia.has(row))
    .map((row) => ({ ...row, kind: 'shelved', loan: loanAmong(row.paths, loans) }) as const);
  const lent = new Set(own.map(({ loan }) => loan));
  const offered = loans.filter((loan) => !lent.has(loan)).map(offeredRow);
  return [...onMedia, ...own, ...offered];
}

export function nameOf(row: ShelfRow): { readonly title: string; readonly authors: readonly string[] } {
  return row.kind === 'offered' ? row.loan : row.book;
}

/** A book that has never been opened has only the library's word for its authors, so they go on the library's line. */
function offeredRow(loan: ShelfLoan): ShelfRow {
  const line = loan.authors.length > 0 ? `${loan.authors.join(', ')} – ${loan.line}` : loan.line;
  return { kind: 'offered', loan: { ...loan, line } };
}

function loanAmong(paths: readonly string[], loans: readonly ShelfLoan[]): ShelfLoan | undefined {
  return loans.find(({ path: folder }) => folder && paths.some((path) => path.startsWith(folder)));
}
