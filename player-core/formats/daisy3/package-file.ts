import { BookError, PROTECTED } from '../../book/book-error.ts';
import { parseClockValue } from '../../book/clock-value.ts';
import { type CodedMessage, coded } from '../../book/coded-message.ts';
import type { Seconds } from '../../book/position.ts';
import { childElement, childElements, type XmlElement } from '../../xml/xml-element.ts';
import type { Source } from '../book-reading.ts';
import type { Item } from '../package-document.ts';
import { readPackageDocument } from '../package-document.ts';

export interface PackageFile {
  readonly format: string;
  readonly uid: string;
  readonly title: string;
  readonly authors: readonly string[];
  readonly language: string | undefined;
  readonly totalTime: Seconds | undefined;
  readonly hasAudio: boolean;
  readonly spine: readonly string[];
  readonly obstacle: CodedMessage | undefined;
  readonly cover: string | undefined;
  readonly ncx: string | undefined;
  readonly resources: string | undefined;
  readonly texts: readonly string[];
}

/** Z39.86 §3. */
export function readPackageFile(source: Source): PackageFile {
  const { uid, title, authors, language, items, named, values } = readPackageDocument(source);
  const meta = (name: string): string | undefined =>
    named('meta').find((entry) => entry.attributes.name?.toLowerCase() === name)?.attributes.content;

  const ncx =
    items.find((item) => item.id === 'ncx') ?? items.find((item) => isKind(item, 'dtbncx', /\.ncx$/i));
  return {
    format: values('format').find((format) => /Z39\.86/i.test(format)) ?? 'ANSI/NISO Z39.86-2005',
    uid,
    title,
    authors,
    language,
    totalTime: parseClockValue(meta('dtb:totaltime')),
    hasAudio:
      items.some((item) => isKind(item, 'audio/', /\.(mp3|wav|mp4)$/i)) ||
      /audio/i.test(meta('dtb:multimediatype') ?? ''),
    spine: readSpine(source, items),
    obstacle: findObstacle(items, named('meta')),
    cover: items.find(
      ({ id, path, mediaType }) => mediaType.startsWith('image/') && /cover/i.test(`${id} ${path}`),
    )?.path,
    ncx: ncx?.path,
    resources: items.find((item) => item.id === 'resource' || isKind(item, 'dtbresource', /\.res$/i))?.path,
    texts: findTexts(items),
  };
}

function isKind(item: Item, mediaType: string, extension: RegExp): boolean {
  return item.mediaType.includes(mediaType) || extension.test(item.path);
}

/** §13 and §14. A protected book follows the DAISY specification for protected books, or wraps its files. */
function findObstacle(items: readonly Item[], metas: readonly XmlElement[]): CodedMessage | undefined {
  const isProtected =
    metas.some(({ attributes }) => /^pdtb2?:/i.test(attributes.name ?? '')) ||
    items.some((item) => isKind(item, 'pdtb', /\.(ppf|ao|pncx|psml)$/i));
  if (isProtected) {
    return PROTECTED;
  }
  const isPresentable = (item: Item): boolean =>
    /\.(mp[234]|m4a|wav|opus|og[ga]|flac|aac|ac3|jpe?g|png|svg|tiff?)$/i.test(item.path) ||
    /^audio\/(mpeg|mp[34]|mpeg4-generic|(x-)?wav)$/.test(item.mediaType);
  if (findTexts(items).length > 0 || items.some(isPresentable)) return undefined;
  const others = new Set(
    items.map(({ mediaType }) => mediaType).filter((type) => /^(audio|video)\//.test(type)),
  );
  if (others.size === 0) return coded('This book cannot be presented: it has no audio, text or pictures.');
  return coded('This book cannot be presented: it has no text, and Bellis cannot play {types}.', {
    types: [...others].join(', '),
  });
}

/** §3.3 gives text its own media type. The 2002 edition had none. */
function findTexts(items: readonly Item[]): string[] {
  const typed = items.filter((item) => item.mediaType.includes('dtbook'));
  return (typed.length > 0 ? typed : items.filter((item) => /\.xml$/i.test(item.path))).map(
    (item) => item.path,
  );
}

/** §3.4: the spine lists SMIL files, and nothing else. */
function readSpine({ root, file, report }: Source, items: readonly Item[]): string[] {
  const byId = new Map(items.map((item) => [item.id, item]));
  const spine = new Set<string>();
  for (const { attributes } of childElements(childElement(root, 'spine'), 'itemref')) {
    const item = byId.get(attributes.idref ?? '');
    if (item && isKind(item, 'smil', /\.smil$/i)) {
      spine.add(item.path);
    } else {
      const message = coded('The spine of {file} names "{id}", which is no SMIL file of its manifest.', {
        file,
        id: attributes.idref ?? '',
      });
      // Some producers list a PDF of the print book here, and nothing is lost by leaving that out.
      report(item ? 'warning' : 'error', 'spine-item', message);
    }
  }
  if (spine.size === 0) {
    throw new BookError(
      'not-a-book',
      file,
      coded('{file} is not a DAISY 3 book: its spine lists no SMIL file.', { file }),
    );
  }
  return [...spine];
}
