import type { Book } from '../../player-core/book/index.ts';
import type { BookIdentity } from '../../player-core/store/index.ts';
import { withTranslatedLabels } from './names.ts';

/** The parts of a Book that are plain data. */
export type BookSummary = Pick<Book, 'metadata' | 'navigation' | 'texts'> & {
  readonly identity: BookIdentity;
};

/** The page parses thousands of entries from JSON in a third of the time that it takes to receive them as objects. */
export type PackedSummary = Omit<BookSummary, 'navigation'> & { readonly navigation: string };

export function packSummary(book: Book, identity: BookIdentity): PackedSummary {
  const { metadata, navigation, texts } = book;
  const headings = navigation.headings.map(({ label, ref, level }) => ({ label, ref, level }));
  return {
    metadata,
    texts,
    identity,
    navigation: JSON.stringify({ ...navigation, headings }),
  };
}

export function unpackSummary(packed: PackedSummary): BookSummary {
  return { ...packed, navigation: withTranslatedLabels(JSON.parse(packed.navigation)) };
}
