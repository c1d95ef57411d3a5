import type { Book, Skippable } from '../../book/book.ts';
import { BookError, PROTECTED } from '../../book/book-error.ts';
import { parseClockValue } from '../../book/clock-value.ts';
import { coded } from '../../book/coded-message.ts';
import type { Navigation } from '../../book/navigation.ts';
import { NO_NAVIGATION } from '../../book/navigation.ts';
import type { XmlElement } from '../../xml/xml-element.ts';
import { childElement, childElements, textOf } from '../../xml/xml-element.ts';
import type { BookReading, OpenOptions, Source } from '../book-reading.ts';
import { readNcx } from '../daisy3/ncx.ts';
import { readHtmlText } from '../markup/html-text.ts';
import { sectionOfText } from '../markup/phrasing.ts';
import type { Item } from '../package-document.ts';
import { readPackageDocument } from '../package-document.ts';
import { rebuildNavigation } from '../rebuilt-navigation.ts';
import { isEncrypted } from './container.ts';
import { loadContent, withPhrases } from './content-document.ts';
import { readNavigationDocument } from './navigation-document.ts';
import { readOverlay } from './overlay.ts';
import { structureTypes } from './structure-types.ts';

/** EPUB 2 and 3. A section is a Media Overlay, or a document that has none. */
export async function readEpub(
  reading: BookReading,
  source: Source,
  { textOnly }: OpenOptions,
): Promise<Book> {
  const opf = readPackageDocument(source);
  const { uid, authors, language, items } = opf;
  reading.language = language;
  if (await isEncrypted(reading)) throw new BookError('unsupported', source.file, PROTECTED);
  const byId = new Map(items.map((item) => [item.id, item]));
  const documents = documentsOf(source, byId);
  const overlayOf = ({ attributes }: Item): string | undefined =>
    byId.get(attributes['media-overlay'] ?? '')?.path;
  const spine = [...new Set(documents.map((item) => overlayOf(item) ?? item.path))];
  const overlaid = documents.filter(overlayOf);
  const sectionsOfTexts = new Map(overlaid.map((item) => [item.path, spine.indexOf(overlayOf(item) ?? '')]));
  const skippables: Skippable[] = [];
  const traitsOf = structureTypes(skippables);

  const parts: Pick<Book, 'spine' | 'texts' | 'readSection' | 'readText'> = {
    spine,
    texts: documents.map(({ path }) => path),
    async readSection(index) {
      const path = spine[index] ?? '';
      const read = [...sectionsOfTexts].flatMap(([text, section]) => (section === index ? text : []));
      if (read.length > 0) return readOverlay(reading, path, read, index, traitsOf);
      const { source: text, phrased } = withPhrases(await loadContent(reading, path));
      return sectionOfText(phrased, text, index, traitsOf);
    },
    async readText(path) {
      const text = await loadContent(reading, path);
      return readHtmlText(spine.includes(path) ? withPhrases(text).source : text);
    },
  };
  const metas = opf.named('meta');
  const duration = metas.find(
    ({ attributes }) => attributes.property === 'media:duration' && !attributes.refines,
  );
  const cover =
    items.find(having('cover-image')) ??
    byId.get(metas.find(({ attributes }) => attributes.name === 'cover')?.attributes.content ?? '');
  const navigation = textOnly
    ? NO_NAVIGATION
    : await loadNavigation(reading, items).catch(
        reading.orElse(undefined, 'ncx', 'Headings and pages are taken from the text.'),
      );
  return {
    ...parts,
    files: reading.files,
    findings: reading.findings,
    mainFile: source.file,
    metadata: {
      format: `EPUB ${source.root.attributes.version?.charAt(0) ?? 3}`,
      uid,
      title: { text: opf.title || source.file },
      authors,
      language,
      statedDuration: parseClockValue(textOf(duration)),
      hasAudio: overlaid.length > 0 && items.some(({ mediaType }) => mediaType.startsWith('audio/')),
      cover: cover?.path,
    },
    navigation: navigation ?? (await rebuildNavigation(parts)),
    sectionsOfTexts,
    skippables,
    readResources: async () => [],
  };
}

function having(property: string): (item: Item) => boolean {
  return ({ attributes }) => attributes.properties?.split(/\s+/).includes(property) ?? false;
}

/** What is outside the linear reading order, such as answers and notes, comes after all the rest. */
function documentsOf({ root, file, report }: Source, byId: ReadonlyMap<string, Item>): Item[] {
  const isAside = ({ attributes }: XmlElement): number => Number(attributes.linear === 'no');
  const references = childElements(childElement(root, 'spine'), 'itemref').sort(
    (one, other) => isAside(one) - isAside(other),
  );
  const documents = references.flatMap(({ attributes: { idref = '' } }) => {
    const item = byId.get(idref);
    const usable = [item, byId.get(item?.attributes.fallback ?? '')].find((one) =>
      /html|svg/i.test(`${one?.mediaType} ${one?.path}`),
    );
    if (!usable)
      report(
        'error',
        'spine-item',
        coded('The spine of {file} names "{id}", which is no XHTML or SVG document of its manifest.', {
          file,
          id: idref,
        }),
      );
    return usable ?? [];
  });
  return [...new Set(documents)];
}

async function loadNavigation(reading: BookReading, items: readonly Item[]): Promise<Navigation | undefined> {
  const nav = items.find(having('nav'));
  if (nav) return readNavigationDocument(await reading.load(nav.path, { isText: true }));
  const ncx = items.find(({ mediaType }) => mediaType.includes('dtbncx'));
  return ncx && readNcx(await reading.load(ncx.path)).navigation;
}
