import { BookError } from '../book/book-error.ts';
import { coded } from '../book/coded-message.ts';
import type { XmlElement } from '../xml/xml-element.ts';
import { childElement, childElements, descendants, textOf } from '../xml/xml-element.ts';
import type { Source } from './book-reading.ts';

export interface Item {
  readonly id: string;
  readonly path: string;
  readonly mediaType: string;
  readonly attributes: XmlElement['attributes'];
}

/** What the package files of DAISY 3 and EPUB have in common. */
export interface PackageDocument {
  readonly uid: string;
  readonly title: string;
  readonly authors: readonly string[];
  readonly language: string | undefined;
  readonly items: readonly Item[];
  /** The metadata elements of a name, in any letter case. */
  named(name: string): XmlElement[];
  values(name: string): string[];
}

export function readPackageDocument({ root, file, resolve }: Source): PackageDocument {
  if (root.name !== 'package')
    throw BookError.damaged(
      file,
      coded('its root element is {found}, not {wanted}', { found: root.name, wanted: 'package' }),
    );
  const metadata = descendants(childElement(root, 'metadata'));
  const named = (name: string): XmlElement[] => metadata.filter((entry) => entry.name.toLowerCase() === name);
  const values = (name: string): string[] => named(name).map(textOf).filter(Boolean);
  const identifier = named('identifier').find(
    (entry) => entry.attributes.id === root.attributes['unique-identifier'],
  );
  return {
    uid: textOf(identifier) || (values('identifier')[0] ?? ''),
    title: values('title')[0] ?? '',
    authors: values('creator'),
    language: values('language')[0],
    items: childElements(childElement(root, 'manifest'), 'item').map(({ attributes }) => ({
      id: attributes.id ?? '',
      path: resolve(attributes.href ?? ''),
      mediaType: attributes['media-type']?.toLowerCase() ?? '',
      attributes,
    })),
    named,
    values,
  };
}

/** The spine of an EPUB lists documents, where that of a DAISY book lists SMIL files. */
export function isEpub({ root }: Pick<Source, 'root'>): boolean {
  const inSpine = new Set(
    childElements(childElement(root, 'spine')).map(({ attributes }) => attributes.idref),
  );
  const kinds = childElements(childElement(root, 'manifest'))
    .filter(({ attributes }) => inSpine.has(attributes.id))
    .map(({ attributes }) => `${attributes['media-type']} ${attributes.href}`);
  return (
    kinds.some((kind) => /html|svg/i.test(kind)) && !kinds.some((kind) => /smil\+| .*\.smil$/i.test(kind))
  );
}

/** The DTBook files of a package that has no SMIL at all, as a NIMAS file set is. None for any other package. */
export function textsWithoutTiming(source: Source): string[] {
  if (source.root.name !== 'package') return [];
  const { items } = readPackageDocument(source);
  if (items.some(({ mediaType, path }) => /smil|audio\/|\.ncx$/i.test(`${mediaType} ${path}`))) return [];
  const order = childElements(childElement(source.root, 'spine')).map(({ attributes }) => attributes.idref);
  const texts = items.filter(({ mediaType, path }) => mediaType.includes('dtbook') || /\.xml$/i.test(path));
  const listed = order.flatMap((id) => texts.find((item) => item.id === id) ?? []);
  return (listed.length > 0 ? listed : texts).map(({ path }) => path);
}
