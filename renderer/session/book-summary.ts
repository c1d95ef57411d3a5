import type { Book, Navigation } from '../../player-core/book/index.ts';
import type { BookIdentity } from '../../player-core/store/index.ts';
import { withTranslatedLabels } from './names.ts';

/** The parts of a Book that are plain data. */
export type BookSummary = Pick<Book, 'metadata' | 'navigation' | 'texts'> & {
  readonly identity: BookIdentity;
};

/** The page parses thousands of entries from JSON in a third of the time that it takes to receive them as objects. */
export type PackedSummary = Omit<BookSummary, 'navigation'> & { readonly navigation: string };

export function packSummary({ metadata, navigation, texts }: Book, identity: BookIdentity): PackedSummary {
  return { metadata, texts, identity, navigation: packNavigation(navigation) };
}

export function packNavigation(navigation: Navigation): string {
  const headings = navigation.headings.map(({ label, ref, level }) => ({ label, ref, level }));
  return JSON.stringify({ ...navigation, headings });
}

export function unpackSummary(packed: PackedSummary): BookSummary {
  return { ...packed, navigation: unpackNavigation(packed.navigation) };
}

export function unpackNavigation(json: string): Navigation {
  return withTranslatedLabels(JSON.parse(json));
}
