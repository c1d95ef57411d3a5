import { BookError } from '../../book/book-error.ts';
import { type CodedMessage, coded } from '../../book/coded-message.ts';
import type { Heading, Label, Navigation } from '../../book/navigation.ts';
import type { XmlElement } from '../../xml/xml-element.ts';
import { childElements, descendants, labelTextOf } from '../../xml/xml-element.ts';
import type { Source } from '../book-reading.ts';
import { semanticsOf } from '../markup/html-text.ts';
import { pageFor } from '../rebuilt-navigation.ts';

/** For a list with no heading, by its `epub:type`. */
const LIST_NAMES: ReadonlyMap<string, CodedMessage> = new Map([
  ['landmarks', coded('Landmarks')],
  ['loi', coded('Illustrations')],
  ['lot', coded('Tables')],
]);

/** The table of contents, the page list and any other lists of an EPUB 3 navigation document. */
export function readNavigationDocument(source: Source): Navigation {
  const navs = [source.root, ...descendants(source.root)].filter(
    ({ name, attributes }) => name === 'nav' || attributes.role === 'doc-toc',
  );
  const ofType = (...types: string[]): XmlElement | undefined =>
    navs.find(({ attributes }) => semanticsOf(attributes).some((term) => types.includes(term)));
  const [toc = navs[0], pageList] = [ofType('toc'), ofType('page-list', 'pagelist')];
  if (!toc) throw BookError.damaged(source.file, 'it has no nav element');
  const entriesOf = (nav: XmlElement | undefined): Heading[] =>
    entriesIn(descendants(nav).find(isList), 1, source);
  return {
    headings: entriesOf(toc),
    pages: entriesOf(pageList).map(({ label, ref }) =>
      pageFor({ label, ref }, /^[ivxlc]+$/i.test(label.text) ? 'front' : undefined),
    ),
    lists: navs
      .filter((nav) => nav !== toc && nav !== pageList)
      .map((nav) => ({
        label: labelOfList(nav),
        entries: entriesOf(nav),
      }))
      .filter(({ entries }) => entries.length > 0),
  };
}

function labelOfList(nav: XmlElement): Label {
  const text = labelTextOf(descendants(nav).find(({ name }) => /^h\d$/.test(name)));
  const [type = ''] = semanticsOf(nav.attributes);
  const name = LIST_NAMES.get(type);
  return text || !name ? { text: text || type } : { text: type, coded: name };
}

function isList({ name }: XmlElement): boolean {
  return name === 'ol' || name === 'ul';
}

/** An entry with no link of its own leads where the first under it does. */
function entriesIn(list: XmlElement | undefined, level: number, source: Source): Heading[] {
  return childElements(list, 'li').flatMap((item) => {
    const under = entriesIn(childElements(item).find(isList), level + 1, source);
    const label = childElements(item).find((child) => !isList(child));
    const parts = label ? [label, ...descendants(label)] : [];
    const href = parts.find(({ attributes }) => attributes.href)?.attributes.href;
    const ref = href ? source.resolve(href) : under[0]?.ref;
    const text =
      labelTextOf(label) ||
      parts.map(({ attributes }) => attributes.title ?? attributes.alt).find(Boolean) ||
      '';
    return ref ? [{ label: { text }, ref, level }, ...under] : [];
  });
}
