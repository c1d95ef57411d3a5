import type { Book } from '../book/book.ts';
import { ignoreBookError } from '../book/book-error.ts';
import { coded } from '../book/coded-message.ts';
import { type Heading, madeUpLabel, type NavEntry, type Navigation, type Page } from '../book/navigation.ts';
import type { Phrase } from '../book/section.ts';
import { childElementsOf, type TextElement, wordsIn } from '../book/text-document.ts';

export type Parts = Pick<Book, 'spine' | 'texts' | 'readSection' | 'readText'>;

/** For a book with no usable navigation file: the headings and pages of its text, or else one heading for each section. */
export async function rebuildNavigation(book: Parts): Promise<Navigation> {
  const readers = new Map<string, Phrase>();
  const bySection: Heading[] = [];
  for (const index of book.spine.keys()) {
    const { phrases = [] } = (await book.readSection(index).catch(ignoreBookError)) ?? {};
    for (const phrase of phrases.toReversed()) readers.set(phrase.text ?? '', phrase);
    const [first] = phrases;
    const name = madeUpLabel(coded('Section {number}', { number: index + 1 }));
    if (first) bySection.push({ ref: first.ref, label: { ...name, audio: first.clips[0] }, level: 1 });
  }

  const headings: Heading[] = [];
  const pages: Page[] = [];
  for (const path of book.texts) {
    const readerIn = (element: TextElement): Phrase | undefined =>
      readers.get(`${path}#${element.id}`) ?? childElementsOf(element).map(readerIn).find(Boolean);
    const visit = (element: TextElement, parent: string): void => {
      const isHeading =
        /^h\d$/.test(element.tag) &&
        element.kind !== 'doctitle' &&
        (element.kind !== 'hd' || parent === 'level');
      const phrase = isHeading || element.meaning === 'pagenum' ? readerIn(element) : undefined;
      // A page that is only marked, and not spoken, leads to the phrase that it lies in.
      const marker =
        element.meaning === 'pagenum' && element.id && book.spine.includes(path)
          ? { ref: `${path}#${element.id}`, label: { text: wordsIn(element) } }
          : undefined;
      const entry = phrase ? entryFor(phrase, wordsIn(element)) : marker;
      if (entry && isHeading) headings.push({ ...entry, level: Number(element.tag.charAt(1)) });
      else if (entry) pages.push(pageFor(entry, element.attributes['data-page']));
      for (const child of childElementsOf(element)) visit(child, element.kind);
    };
    const text = await book.readText(path).catch(ignoreBookError);
    if (text) visit(text.root, '');
  }
  return headings.length > 0 ? { headings, pages, lists: [] } : { headings: bySection, pages, lists: [] };
}

export function pageFor(entry: NavEntry, kind: string | undefined): Page {
  const { text } = entry.label;
  return {
    ...entry,
    kind: kind === 'front' || kind === 'special' ? kind : 'normal',
    number: /^\d+$/.test(text) ? Number(text) : undefined,
  };
}

function entryFor({ ref, clips }: Phrase, text: string): NavEntry {
  return { ref, label: { text, audio: clips[0] } };
}
