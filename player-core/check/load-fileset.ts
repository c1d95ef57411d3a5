import { plainText } from '../book/text-document.ts';
import { DIST_INFO } from '../formats/daisy3/dist-info.ts';
import type { Fileset, Inspection } from './inspection.ts';
import type { LocatedXml, Tag } from './located-xml.ts';
import { named } from './located-xml.ts';
import { metadataOf } from './metadata.ts';

/** Finds the documents of a book from the documents themselves, and not as the lenient reader would. */
export async function loadFileset(inspection: Inspection, mainFile: string): Promise<Fileset | undefined> {
  const main = await inspection.load(inspection.follow({ file: '' }, encodeURIComponent(mainFile)).path);
  if (!main) return undefined;
  inspection.language = metadataOf(main, 'dc:language')[0]?.value;
  const fileset = await (/\.opf$/i.test(mainFile) ? loadDaisy3 : loadDaisy202)(inspection, main);
  for (const tag of fileset.smils.flatMap((smil) => named(smil, 'text'))) {
    const { target } = inspection.follow(tag, tag.attributes.src);
    if (target) inspection.readers.set(target, [...(inspection.readers.get(target) ?? []), tag]);
  }
  return fileset;
}

async function loadAll(inspection: Inspection, paths: Iterable<string>): Promise<LocatedXml[]> {
  const documents: LocatedXml[] = [];
  for (const path of new Set(paths)) {
    const document = await inspection.load(path);
    if (document) documents.push(document);
  }
  return documents;
}

function textsNamedIn(inspection: Inspection, smils: readonly LocatedXml[]): string[] {
  const paths = smils
    .flatMap((smil) => named(smil, 'text'))
    .map((tag) => inspection.follow(tag, tag.attributes.src).path);
  return paths.filter((path) => /\.(xml|x?html?)$/i.test(path));
}

async function loadDaisy3(inspection: Inspection, main: LocatedXml): Promise<Fileset> {
  const pathOf = (item: Tag): string => inspection.follow(item, item.attributes.href).path;
  const items = named(main, 'item').filter(({ attributes }) => attributes.href);
  const ofKind = (type: string, extension: RegExp): string[] =>
    items
      .filter((item) => item.attributes['media-type']?.includes(type) || extension.test(pathOf(item)))
      .map(pathOf);
  const smilPaths = new Set(ofKind('smil', /\.smil$/i));
  const spine = named(main, 'itemref')
    .flatMap(({ attributes }) => main.ids.get(attributes.idref ?? '') ?? [])
    .map(pathOf)
    .filter((path) => smilPaths.has(path));
  const smils = await loadAll(inspection, [...spine, ...smilPaths]);
  const distInfo = await inspection.load(await inspection.locate(DIST_INFO));
  const identifier = main.ids.get(main.root.attributes['unique-identifier'] ?? '');
  const isSet = named(distInfo, 'smilRef').some(({ attributes }) => !/^1:1$/.test(attributes.mediaRef ?? ''));
  return {
    edition: /2002/.test(metadataOf(main, 'dc:format')[0]?.value ?? '') ? '2002' : '2005',
    main,
    uid: identifier && plainText(identifier),
    type: metadataOf(main, 'dtb:multimediaType')[0]?.value ?? '',
    manifest: new Map(
      items
        .toReversed()
        .map((item) => [pathOf(item), item] as const)
        .reverse(),
    ),
    spine: [...new Set(spine)],
    smils,
    texts: await loadAll(inspection, [...ofKind('dtbook', /^$/), ...textsNamedIn(inspection, smils)]),
    ncx: await inspection.load(ofKind('dtbncx', /\.ncx$/i)[0]),
    resources: await inspection.load(ofKind('dtbresource', /\.res$/i)[0]),
    distInfo,
    isPartial: isSet && smils.length < smilPaths.size,
  };
}

async function loadDaisy202(inspection: Inspection, main: LocatedXml): Promise<Fileset> {
  const master = await inspection.load(await inspection.locate('master.smil'));
  const smilsIn = (tags: readonly Tag[]): string[] =>
    tags
      .map((tag) => inspection.follow(tag, tag.attributes.href ?? tag.attributes.src).path)
      .filter((path) => /\.smil?$/i.test(path));
  const linked = new Set(smilsIn(named(main, 'a')));
  const listed = new Set(smilsIn(named(master, 'ref')));
  const spine = [...linked].every((path) => listed.has(path)) ? [...listed] : [...linked];
  const smils = await loadAll(inspection, [...spine, ...listed]);
  return {
    edition: '2.02',
    main,
    uid: metadataOf(main, 'dc:identifier')[0]?.value,
    type: metadataOf(main, 'ncc:multimediaType')[0]?.value ?? '',
    manifest: new Map(),
    spine,
    smils,
    texts: (await loadAll(inspection, textsNamedIn(inspection, smils))).filter((text) => text !== main),
    master,
    isPartial: Number(/of\s*(\d+)/i.exec(metadataOf(main, 'ncc:setInfo')[0]?.value ?? '')?.[1]) > 1,
  };
}
