import { plainText } from '../book/text-document.ts';
import type { LocatedXml, Tag } from './located-xml.ts';

export interface Metadatum {
  readonly name: string;
  readonly value: string;
  readonly tag: Tag;
}

const known = new WeakMap<LocatedXml, Metadatum[]>();

/** Both `meta` elements and Dublin Core elements. */
export function allMetadata(document: LocatedXml): Metadatum[] {
  const metadata =
    known.get(document) ??
    document.all.flatMap((tag): Metadatum[] => {
      const { name, content = '' } = tag.attributes;
      if (tag.local === 'meta') return name ? [{ name, value: content.trim(), tag }] : [];
      return tag.name.startsWith('dc:') ? [{ name: tag.name, value: plainText(tag), tag }] : [];
    });
  known.set(document, metadata);
  return metadata;
}

/** Letter case is ignored, and so are the hyphens of the older names, such as `ncc:page-front`. */
export function metadataOf(document: LocatedXml | undefined, name: string): Metadatum[] {
  const plain = (text: string): string => text.toLowerCase().replaceAll('-', '');
  return document ? allMetadata(document).filter((one) => plain(one.name) === plain(name)) : [];
}
