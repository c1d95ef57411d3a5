import type { Book } from '../book/book.ts';
import type { BookIdentity, ShelfEntry } from './book-record.ts';

const SAMPLED_HEADINGS = 64;

/** What a book is known by, wherever it is moved to. Producers reuse uids, or leave them out. */
export function identityOf({
  metadata,
  navigation,
  spine,
  tracks,
  formerly,
}: Pick<Book, 'metadata' | 'navigation' | 'spine' | 'tracks' | 'formerly'>): BookIdentity {
  const { uid, title, authors, statedDuration } = metadata;
  return {
    uid,
    title: title.text,
    authors: [...authors],
    headings:
      navigation.formerLabels?.slice(0, SAMPLED_HEADINGS) ??
      navigation.headings.slice(0, SAMPLED_HEADINGS).map(({ label }) => label.text),
    outline: uid === '' ? `${spine.length} ${spine[0]} ${statedDuration ?? 0}` : undefined,
    tracks: tracks?.map((track) => ({ ...track })),
    formerly: formerly?.map((former) => ({
      ...former,
      authors: [...former.authors],
      headings: [...former.headings],
    })),
  };
}

/** The part of an identity that must be exactly the same. */
export function nameOf({ uid, title, authors, outline }: BookIdentity): string {
  return JSON.stringify([uid, title, authors, outline ?? '']);
}

/** Of two books with one name, a corrected edition shares most of its headings and another book does not. */
export function isSameBook(first: BookIdentity, second: BookIdentity): boolean {
  const shared = first.headings.filter((heading) => second.headings.includes(heading));
  return (
    nameOf(first) === nameOf(second) &&
    2 * shared.length >= Math.min(first.headings.length, second.headings.length)
  );
}

export function shelfEntryOf(
  { metadata: { title, cover } }: Pick<Book, 'metadata'>,
  path: string,
): ShelfEntry {
  return { path, cover: title.image ?? cover, spokenTitle: title.audio };
}
