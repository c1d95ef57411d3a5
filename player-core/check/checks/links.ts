import { hasScheme, resolveReference } from '../../book/reference.ts';
import type { Fileset, Inspection } from '../inspection.ts';
import type { LocatedXml, Tag } from '../located-xml.ts';

const URI_ATTRIBUTES = ['src', 'href', 'smilref', 'dtbook:smilref', 'longdesc', 'cite', 'profile', 'altimg'];
/** These may name something outside the book without being a link to it. */
const CITATIONS = ['longdesc', 'cite', 'profile'];
const NOT_IN_A_URI = /[\s\\<>"{}|^`]|%(?![\da-f]{2})/i;

/** What the target of each kind of element must be. */
const TARGETS: Readonly<Record<string, readonly [RegExp, string]>> = {
  audio: [/\.(mp[234]|wav|m4a)$/i, 'an audio file'],
  img: [/\.(jpe?g|png|svg|gif)$/i, 'a picture'],
  content: [/\.smil$/i, 'a SMIL file'],
  text: [/\.(xml|x?html?)$/i, 'a text file'],
};

/** Every URI in every document. It also notes which files the book refers to. */
export async function checkLinks(inspection: Inspection, fileset: Fileset): Promise<void> {
  const spellings = new Map<string, Tag>();
  const refer = (tag: Tag, uri: string): void => {
    const written = resolveReference(tag.file, uri.replace(/#.*/s, ''));
    const { path } = inspection.follow(tag, uri);
    if (!spellings.has(written)) spellings.set(written, tag);
    const isListing = tag.local === 'item' || tag.file === fileset.distInfo?.file;
    if (!isListing && !inspection.referenced.has(path)) inspection.referenced.set(path, tag);
  };
  for (const document of inspection.documents.values()) {
    for (const uri of document.styleSheets.filter((href) => !hasScheme(href))) refer(document.root, uri);
    for (const tag of document.all) {
      for (const name of URI_ATTRIBUTES) {
        const uri = tag.attributes[name];
        if (uri && checkLink(inspection, fileset, document, tag, name, uri)) refer(tag, uri);
      }
    }
  }
  for (const [written, tag] of spellings) {
    const real = await inspection.locate(written);
    const mayBeElsewhere = fileset.isPartial && /^(item|content|a|ref)$/.test(tag.local);
    if (real === undefined && !mayBeElsewhere && !(fileset.isPartial && /\.smil$/i.test(written)))
      inspection.report('file-missing', tag, `${written} is not in the book.`);
    if (real !== undefined && real !== written)
      inspection.report('file-case', tag, `The file is named ${real}, but this says ${written}.`);
  }
  if (fileset.isPartial)
    inspection.report(
      'other-unit',
      { file: fileset.main.file },
      'This book is on several discs. Its totals, and files that may be on another, are not checked.',
    );
}

/** Gives whether the URI names a file that must be in the book. */
function checkLink(
  inspection: Inspection,
  fileset: Fileset,
  document: LocatedXml,
  tag: Tag,
  name: string,
  uri: string,
): boolean {
  const { path, id, target } = inspection.follow(tag, uri);
  const isAnchor = tag.local === 'a' && name === 'href';
  const isInSmil = document.root.local === 'smil';
  if (NOT_IN_A_URI.test(uri.trim())) inspection.report('uri', tag, `"${uri}" is not a valid URI.`);
  if (isAnchor && tag.attributes.external === 'true') {
    if (isInSmil && fileset.manifest.has(path))
      inspection.report(
        'external-link',
        tag,
        `This link is marked external, but ${path} is in the manifest.`,
      );
    return false;
  }
  if (hasScheme(uri)) {
    if (isAnchor && isInSmil)
      inspection.report('external-link', tag, `The link to ${uri} lacks external="true".`);
    else if (name === 'src') inspection.report('link', tag, `${uri} is outside the book.`);
    return false;
  }
  if (CITATIONS.includes(name)) return fileset.manifest.has(path);

  const leadsToSmil = name.endsWith('smilref') || (isAnchor && (isInSmil || document === fileset.main));
  const [kind, description] =
    (leadsToSmil ? TARGETS.content : name === 'src' ? TARGETS[tag.local] : undefined) ?? [];
  const needsId =
    name.endsWith('smilref') || /^(content|text)$/.test(tag.local) || (isAnchor && document === fileset.main);
  const other = inspection.documents.get(path);
  if (kind && !kind.test(path) && !(tag.local === 'img' && fileset.edition === '2.02'))
    inspection.report('link', tag, `"${uri}" must lead to ${description}.`);
  else if (needsId && !id) inspection.report('link', tag, `"${uri}" names a file, but no id in it.`);
  else if (
    id &&
    other &&
    !target &&
    !other.all.some(({ local, attributes }) => local === 'a' && attributes.name === id)
  )
    inspection.report('link', tag, `"${uri}" leads nowhere: ${path} has no id "${id}".`);
  else if (document === fileset.main && isAnchor && target && !/^(par|text)$/.test(target.local))
    inspection.report('link', tag, `"${uri}" leads to a ${target.local}, and must lead to a par or text.`);
  return true;
}
