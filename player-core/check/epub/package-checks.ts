import { hasScheme } from '../../book/reference.ts';
import { plainText } from '../../book/text-document.ts';
import { CONTAINER, DEEPEST_PACKAGE } from '../../formats/epub/container.ts';
import type { Inspection } from '../inspection.ts';
import { type LocatedXml, named, type Tag } from '../located-xml.ts';

export interface EpubPackage {
  readonly document: LocatedXml;
  readonly isVersion3: boolean;
  /** The items of the manifest, by their paths. */
  readonly items: ReadonlyMap<string, Tag>;
  /** The paths of the documents in the spine. */
  readonly spine: readonly string[];
}

const CONTENT_TYPES = ['application/xhtml+xml', 'image/svg+xml'];
const EPUB_2_CONTENT_TYPES = [...CONTENT_TYPES, 'application/x-dtbook+xml', 'text/x-oeb1-document'];

export async function checkPackage(inspection: Inspection, document: LocatedXml): Promise<EpubPackage> {
  const { root } = document;
  const { version = '', 'unique-identifier': identifier } = root.attributes;
  const isVersion3 = !version.startsWith('2');
  if (!/^[23]\.0$/.test(version))
    inspection.report('epub-package', root, `The version is "${version}", not 3.0.`);
  if (!Object.values(root.attributes).includes('http://www.idpf.org/2007/opf'))
    inspection.report('epub-package', root, 'The package element is not in the namespace of OPF.');
  if (document.ids.get(identifier ?? '')?.local !== 'identifier')
    inspection.report(
      'epub-package',
      root,
      `unique-identifier names "${identifier ?? ''}", which is no dc:identifier.`,
    );
  await checkMimetype(inspection);
  checkMetadata(inspection, document, isVersion3);
  const items = await checkManifest(inspection, document);
  const spine = checkSpine(inspection, document, isVersion3 ? CONTENT_TYPES : EPUB_2_CONTENT_TYPES);
  for (const path of spine) await checkResourcesOf(inspection, await inspection.load(path), items);
  return { document, isVersion3, items, spine };
}

/** A package file with no container around it has no mimetype file to check. */
async function checkMimetype(inspection: Inspection): Promise<void> {
  for (let depth = 0; depth <= DEEPEST_PACKAGE; depth++) {
    const root = '../'.repeat(depth);
    if (!(await isThere(inspection, root + CONTAINER))) continue;
    const bytes = await inspection.files.read(`${root}mimetype`).catch(() => undefined);
    if (bytes && new TextDecoder().decode(bytes) === 'application/epub+zip') return;
    return inspection.report(
      'epub-mimetype',
      { file: `${root}mimetype` },
      bytes ? 'The mimetype file holds something else.' : 'There is no mimetype file.',
    );
  }
}

function isThere(inspection: Inspection, path: string): Promise<boolean> {
  return inspection.files.open(path).then(
    () => true,
    () => false,
  );
}

function checkMetadata(inspection: Inspection, document: LocatedXml, isVersion3: boolean): void {
  const holder = named(document, 'metadata')[0] ?? document.root;
  for (const name of ['identifier', 'title', 'language'])
    if (!named(document, name).some(plainText))
      inspection.report('epub-metadata', holder, `There is no dc:${name} with a value.`);
  for (const tag of named(document, 'language').filter(plainText))
    if (!/^[a-z]{2,8}(-[a-z0-9]{1,8})*$|^[xi]-/i.test(plainText(tag)))
      inspection.report('epub-metadata', tag, `"${plainText(tag)}" is not a language tag.`);
  if (!isVersion3) return;
  const metas = named(document, 'meta');
  const [modified, second] = metas.filter(
    ({ attributes }) => attributes.property === 'dcterms:modified' && !attributes.refines,
  );
  if (!modified || second)
    inspection.report('epub-metadata', second ?? holder, 'There must be exactly one dcterms:modified.');
  if (modified && !/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ$/.test(plainText(modified)))
    inspection.report(
      'epub-metadata',
      modified,
      `dcterms:modified is "${plainText(modified)}", and not of the form 2024-01-31T12:00:00Z.`,
    );
  for (const meta of metas) {
    const { refines = '' } = meta.attributes;
    if (refines.startsWith('#') && !document.ids.has(refines.slice(1)))
      inspection.report('epub-metadata', meta, `This refines "${refines}", which is not there.`);
  }
}

async function checkManifest(inspection: Inspection, document: LocatedXml): Promise<Map<string, Tag>> {
  const items = new Map<string, Tag>();
  for (const item of named(document, 'item')) {
    const report = (fault: string): void => inspection.report('epub-manifest', item, fault);
    const { href } = item.attributes;
    for (const name of ['id', 'href', 'media-type'])
      if (!item.attributes[name]) report(`This item has no ${name}.`);
    if (item.attributes.fallback && !fallbacksOf(document, item))
      report('The fallbacks of this item lead to no item, or round in a circle.');
    if (!href) continue;
    const { path } = inspection.follow(item, href);
    if (href.includes('#')) report(`"${href}" has a fragment.`);
    if (items.has(path)) report(`${path} is listed more than once.`);
    if (path === document.file) report('The manifest lists the package document itself.');
    items.set(path, item);
    if (hasScheme(href)) continue;
    const real = path.startsWith('../') ? path : await inspection.locate(path);
    if (!real || !(await isThere(inspection, path)))
      inspection.report('epub-resource', item, `${path} is in the manifest, but is not in the book.`);
    else if (real.normalize() !== path.normalize())
      inspection.report('epub-resource', item, `The manifest has ${path}, but the file is called ${real}.`);
  }
  return items;
}

/** The item and those that stand in for it. Undefined if the chain is broken or circular. */
function fallbacksOf(document: LocatedXml, item: Tag): Tag[] | undefined {
  const chain = new Set([item]);
  for (const { attributes } of chain) {
    if (!attributes.fallback) break;
    const next = document.ids.get(attributes.fallback);
    if (next?.local !== 'item' || chain.has(next)) return undefined;
    chain.add(next);
  }
  return [...chain];
}

function checkSpine(inspection: Inspection, document: LocatedXml, contentTypes: readonly string[]): string[] {
  const references = named(document, 'itemref');
  const [spine = document.root] = named(document, 'spine');
  const { toc } = spine.attributes;
  if (references.every(({ attributes }) => attributes.linear === 'no'))
    inspection.report('epub-spine', spine, 'No document of the spine is linear.');
  if (toc && !document.ids.has(toc))
    inspection.report('epub-spine', spine, `toc names "${toc}", which is not in the manifest.`);
  const seen = new Set<Tag>();
  return references.flatMap((reference) => {
    const report = (fault: string): [] => {
      inspection.report('epub-spine', reference, fault);
      return [];
    };
    const { idref = '', linear = 'yes' } = reference.attributes;
    const item = document.ids.get(idref);
    if (linear !== 'yes' && linear !== 'no') report(`linear is "${linear}", not yes or no.`);
    if (item?.local !== 'item') return report(`"${idref}" is not in the manifest.`);
    if (seen.has(item)) return report(`"${idref}" is in the spine more than once.`);
    seen.add(item);
    const content = (fallbacksOf(document, item) ?? [item]).find(({ attributes }) =>
      contentTypes.includes(attributes['media-type'] ?? ''),
    );
    return content
      ? inspection.follow(content, content.attributes.href).path
      : report(`"${idref}" is no content document, and has none to fall back on.`);
  });
}

async function checkResourcesOf(
  inspection: Inspection,
  content: LocatedXml | undefined,
  items: ReadonlyMap<string, Tag>,
): Promise<void> {
  for (const tag of named(content, 'img', 'image', 'audio', 'video', 'source', 'script', 'link')) {
    const { src, href = tag.attributes['xlink:href'], rel } = tag.attributes;
    const uri = tag.local === 'link' && rel !== 'stylesheet' ? undefined : (src ?? href);
    const { path } = inspection.follow(tag, uri);
    if (!uri || hasScheme(uri) || items.has(path)) continue;
    if (await isThere(inspection, path))
      inspection.report('epub-manifest', tag, `${path} is used here, but is not in the manifest.`);
    else inspection.report('epub-resource', tag, `${path} is used here, but is not in the book.`);
  }
}
