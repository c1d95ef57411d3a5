import type { Skippable } from '../../book/book.ts';
import { BookError } from '../../book/book-error.ts';
import type { Report } from '../../book/finding.ts';
import type { Heading, Label, NavEntry, Navigation, Page } from '../../book/navigation.ts';
import { resolveReference } from '../../book/reference.ts';
import { childElement, childElements, type XmlElement } from '../../xml/xml-element.ts';
import { readCustomTest } from './custom-test.ts';
import { readLabel } from './label.ts';

export interface Ncx {
  readonly title: Label;
  readonly authors: readonly string[];
  readonly navigation: Navigation;
  readonly skippables: readonly Skippable[];
}

/** Z39.86 §8. */
export function readNcx(root: XmlElement, file: string, report: Report): Ncx {
  if (root.name !== 'ncx') throw BookError.damaged(file, `its root element is ${root.name}, not ncx`);

  const labelOf = (element: XmlElement): Label => readLabel(childElement(element, 'navLabel'), file, report);
  const entryOf = (element: XmlElement): NavEntry => ({
    label: labelOf(element),
    ref: resolveReference(file, childElement(element, 'content')?.attributes.src ?? ''),
  });
  const headingsIn = (parent: XmlElement | undefined, level: number): Heading[] =>
    childElements(parent, 'navPoint').flatMap((point) => [
      {
        ...entryOf(point),
        level,
        source: `${file}#${point.attributes.id ?? ''}`,
        subject: { scope: 'navigation', name: 'navPoint', attributes: point.attributes },
      },
      ...headingsIn(point, level + 1),
    ]);
  const pageOf = (target: XmlElement): Page => {
    const { type, value = '' } = target.attributes;
    const entry = entryOf(target);
    return {
      ref: entry.ref,
      label: { ...entry.label, text: entry.label.text || value },
      kind: type === 'front' || type === 'special' ? type : 'normal',
      number: /^\d+$/.test(value) ? Number(value) : undefined,
    };
  };

  return {
    title: readLabel(childElement(root, 'docTitle'), file, report),
    authors: childElements(root, 'docAuthor')
      .map((author) => readLabel(author, file, report).text)
      .filter(Boolean),
    skippables: childElements(childElement(root, 'head'), 'smilCustomTest').map(readCustomTest),
    navigation: {
      headings: headingsIn(childElement(root, 'navMap'), 1),
      pages: childElements(childElement(root, 'pageList'), 'pageTarget').map(pageOf),
      lists: childElements(root, 'navList').map((list) => {
        const label = labelOf(list);
        return {
          label: { ...label, text: label.text || (list.attributes.class ?? '') },
          entries: childElements(list, 'navTarget').map(entryOf),
        };
      }),
    },
  };
}
