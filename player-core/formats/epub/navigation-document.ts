import { BookError } from '../../book/book-error.ts';
import type { Heading, Navigation } from '../../book/navigation.ts';
import { isRubyNote, plainText } from '../../book/text-document.ts';
import type { XmlElement, XmlNode } from '../../xml/xml-element.ts';
import { childElements, descendants, textOf } from '../../xml/xml-element.ts';
import type { Source } from '../book-reading.ts';
import { semanticsOf } from '../markup/html-text.ts';
import { pageFor } from '../rebuilt-navigation.ts';

/** The table of contents, the page list and any other lists of an EPUB 3 navigation document. */
export function readNavigationDocument(source: Source): Navigation {
  const navs = [source.root, ...descendants(source.root)].filter(
    ({ name, attributes }) => name === 'nav' || attributes.role === 'doc-toc',
  );
  const ofType = (...types: string[]): XmlElement | undefined =>
    navs.find(({ attributes }) => semanticsOf(attributes).some((term) => types.includes(term)));
  const [toc = navs[0], pageList] = [ofType('toc'), ofType('page-list', 'pagelist')];
  if (!toc) throw BookError.damaged(source.file, 'it has no nav element');
  const entriesOf = (nav: XmlElement | undefined, labelOf = withoutRuby): Heading[] =>
    entriesIn(descendants(nav).find(isList), 1, source, labelOf);
  const hasRuby = descendants(toc).some(({ name }) => isRubyNote(name));
  return {
    formerLabels: hasRuby ? entriesOf(toc, textOf).map(({ label }) => label.text) : undefined,
    headings: entriesOf(toc),
    pages: entriesOf(pageList).map(({ label, ref }) =>
      pageFor({ label, ref }, /^[ivxlc]+$/i.test(label.text) ? 'front' : undefined),
    ),
    lists: navs
      .filter((nav) => nav !== toc && nav !== pageList)
      .map((nav) => ({
        label: {
          text:
            textOf(descendants(nav).find(({ name }) => /^h\d$/.test(name))) ||
            (semanticsOf(nav.attributes)[0] ?? ''),
        },
        entries: entriesOf(nav),
      }))
      .filter(({ entries }) => entries.length > 0),
  };
}

function withoutRuby(element: XmlElement | undefined): string {
  const base = (node: XmlNode): string =>
    typeof node === 'string' ? node : isRubyNote(node.name) ? '' : node.children.map(base).join('');
  return plainText(base(element ?? ''));
}

function isList({ name }: XmlElement): boolean {
  return name === 'ol' || name === 'ul';
}

/** An entry with no link of its own leads where the first under it does. */
function entriesIn(
  list: XmlElement | undefined,
  level: number,
  source: Source,
  labelOf: typeof textOf,
): Heading[] {
  return childElements(list, 'li').flatMap((item) => {
    const under = entriesIn(childElements(item).find(isList), level + 1, source, labelOf);
    const label = childElements(item).find((child) => !isList(child));
    const parts = label ? [label, ...descendants(label)] : [];
    const href = parts.find(({ attributes }) => attributes.href)?.attributes.href;
    const ref = href ? source.resolve(href) : under[0]?.ref;
    const text =
      labelOf(label) || parts.map(({ attributes }) => attributes.title ?? attributes.alt).find(Boolean) || '';
    return ref ? [{ label: { text }, ref, level }, ...under] : [];
  });
}
