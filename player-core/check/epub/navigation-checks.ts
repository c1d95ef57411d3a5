import { hasScheme } from '../../book/reference.ts';
import { plainText } from '../../book/text-document.ts';
import type { Inspection } from '../inspection.ts';
import { named, type Tag, within } from '../located-xml.ts';
import type { EpubPackage } from './package-checks.ts';

const KINDS = ['toc', 'page-list', 'landmarks'];

function hasToken(list: string | undefined, token: string): boolean {
  return list?.split(/\s+/).includes(token) ?? false;
}

/** EPUB 3.3 §7. Only a `nav` that has an `epub:type` is held to its rules. */
export async function checkNavigationDocument(inspection: Inspection, epub: EpubPackage): Promise<void> {
  const [first, second] = [...epub.items].filter(([, { attributes }]) =>
    hasToken(attributes.properties, 'nav'),
  );
  if (!first || second)
    inspection.report(
      'epub-nav',
      second?.[1] ?? epub.document.root,
      'Exactly one item of the manifest must have the property nav.',
    );
  const document = await inspection.load(first?.[0]);
  if (!document) return;
  const navs = named(document, 'nav').filter(({ attributes }) => attributes['epub:type']);
  for (const kind of KINDS) {
    const [one, another] = navs.filter(({ attributes }) => hasToken(attributes['epub:type'], kind));
    if (another) inspection.report('epub-nav', another, `There is more than one nav of the type ${kind}.`);
    if (!one && kind === 'toc')
      inspection.report('epub-nav', document.root, 'There is no nav of the type toc.');
  }
  for (const nav of navs) {
    const [list, ...others] = nav.elements.filter(({ local }) => !/^(h[1-6]|hgroup)$/.test(local));
    if (list?.local !== 'ol' || others.length > 0)
      inspection.report('epub-nav', nav, 'A nav must hold one ol, after at most a heading.');
    for (const tag of within(nav)) {
      if (tag.local === 'ol' && tag.elements.length === 0)
        inspection.report('epub-nav', tag, 'This list is empty.');
      if (tag.local === 'li') checkEntry(inspection, tag, hasToken(nav.attributes['epub:type'], 'landmarks'));
      if (tag.local === 'a')
        checkLink(
          inspection,
          tag,
          epub,
          KINDS.some((kind) => hasToken(nav.attributes['epub:type'], kind)),
        );
    }
  }
}

function checkEntry(inspection: Inspection, entry: Tag, isLandmark: boolean): void {
  const report = (fault: string): void => inspection.report('epub-nav', entry, fault);
  const [label, list, ...others] = entry.elements;
  if (label?.local !== 'a' && label?.local !== 'span') {
    report('This entry starts with neither a link nor a span.');
    return;
  }
  if (others.length > 0 || (list && list.local !== 'ol'))
    report('Only one ol may follow the label of an entry.');
  if (label.local === 'span' && !list) report('An entry with no link must have a list under it.');
  if (!plainText(label) && !within(label).some(({ attributes }) => attributes.alt || attributes.title))
    report('This entry has no label.');
  if (isLandmark && label.local === 'a' && !label.attributes['epub:type'])
    report('A landmark must have an epub:type.');
}

function checkLink(inspection: Inspection, link: Tag, { spine }: EpubPackage, mustStayInside: boolean): void {
  const { href = '' } = link.attributes;
  if (hasScheme(href) && !mustStayInside) return;
  const { path, id, target } = inspection.follow(link, href);
  if (!href) inspection.report('epub-nav-link', link, 'This link has no href.');
  else if (!spine.includes(path))
    inspection.report('epub-nav-link', link, `This link leads to ${path}, which is not in the spine.`);
  else if (id && !target && inspection.documents.has(path) && !/^(epubcfi|svgView)\(/.test(id))
    inspection.report('epub-nav-link', link, `This link leads to "${id}", which is not in ${path}.`);
}
