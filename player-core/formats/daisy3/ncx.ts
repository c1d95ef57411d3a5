import type { Skippable } from '../../book/book.ts';
import { BookError } from '../../book/book-error.ts';
import { coded } from '../../book/coded-message.ts';
import type { Heading, Label, NavEntry, Navigation, NavList, Page } from '../../book/navigation.ts';
import { childElement, childElements, type XmlElement } from '../../xml/xml-element.ts';
import type { Source } from '../book-reading.ts';
import { readCustomTest } from '../smil/custom-test.ts';
import { readLabel } from './label.ts';

export interface Ncx {
  readonly title: Label;
  readonly authors: readonly string[];
  readonly navigation: Navigation;
  readonly skippables: readonly Skippable[];
}

/** The 2002 edition has no `bookStruct`. It prescribes these ids instead. */
const KINDS_OF_2002: ReadonlyMap<string, string> = new Map([
  ['linenum', 'LINE_NUMBER'],
  ['note', 'NOTE'],
  ['noteref', 'NOTE_REFERENCE'],
  ['annotation', 'ANNOTATION'],
  ['pagenum', 'PAGE_NUMBER'],
  ['prodnote', 'OPTIONAL_PRODUCER_NOTE'],
  ['sidebar', 'OPTIONAL_SIDEBAR'],
]);

/** Z39.86 §8, in the 2005 edition or that of 2002, whose pages are a navList. */
export function readNcx(source: Source): Ncx {
  const { root, file } = source;
  if (root.name !== 'ncx')
    throw BookError.damaged(
      file,
      coded('its root element is {found}, not {wanted}', { found: root.name, wanted: 'ncx' }),
    );
  const is2002 = root.attributes.version?.startsWith('1.');
  const lists = childElements(root, 'navList');
  const pageList =
    childElement(root, 'pageList') ?? lists.find(({ attributes }) => /^page/i.test(attributes.class ?? ''));
  const tests = childElements(childElement(root, 'head'), 'smilCustomTest').map(readCustomTest);
  return {
    title: readLabel(childElement(root, 'docTitle'), source),
    authors: childElements(root, 'docAuthor').flatMap((author) => readLabel(author, source).text || []),
    skippables: tests.map((test) =>
      is2002 ? { ...test, kind: test.kind ?? KINDS_OF_2002.get(test.id) } : test,
    ),
    navigation: {
      headings: headingsIn(childElement(root, 'navMap'), 1, source),
      pages: childElements(pageList).flatMap((target) =>
        target.name.endsWith('Target') ? pageOf(target, source) : [],
      ),
      lists: lists.filter((list) => list !== pageList).map((list) => listOf(list, source)),
      info: { headings: infoOf(childElement(root, 'navMap'), source), pages: infoOf(pageList, source) },
    },
  };
}

function infoOf(parent: XmlElement | undefined, source: Source): Label | undefined {
  const info = childElement(parent, 'navInfo');
  return info && readLabel(info, source);
}

function entryOf(element: XmlElement, source: Source): NavEntry {
  return {
    label: readLabel(childElement(element, 'navLabel'), source),
    ref: source.resolve(childElement(element, 'content')?.attributes.src ?? ''),
  };
}

function headingsIn(parent: XmlElement | undefined, level: number, source: Source): Heading[] {
  return childElements(parent, 'navPoint').flatMap((point): Heading[] => {
    const { name, attributes } = point;
    const own = {
      level,
      source: `${source.file}#${attributes.id ?? ''}`,
      subject: { scope: 'navigation', name, attributes },
    } as const;
    return [{ ...entryOf(point, source), ...own }, ...headingsIn(point, level + 1, source)];
  });
}

function pageOf(target: XmlElement, source: Source): Page {
  const { type, value = '' } = target.attributes;
  const { label, ref } = entryOf(target, source);
  return {
    ref,
    label: { ...label, text: label.text || value },
    kind: type === 'front' || type === 'special' ? type : 'normal',
    number: /^\d+$/.test(value) ? Number(value) : undefined,
  };
}

function listOf(list: XmlElement, source: Source): NavList {
  const label = readLabel(childElement(list, 'navLabel'), source);
  return {
    label: { ...label, text: label.text || (list.attributes.class ?? '') },
    info: infoOf(list, source),
    entries: childElements(list, 'navTarget').map((target) => entryOf(target, source)),
  };
}
