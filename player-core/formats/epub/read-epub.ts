import type { Book, Skippable } from '../../book/book.ts';
import { BookError, PROTECTED } from '../../book/book-error.ts';
import { parseClockValue } from '../../book/clock-value.ts';
import { coded, wordMessage } from '../../book/coded-message.ts';
import { lostNavigation } from '../../book/finding.ts';
import type { NavEntry, Navigation } from '../../book/navigation.ts';
import { NO_NAVIGATION } from '../../book/navigation.ts';
import { splitReference } from '../../book/reference.ts';
import type { XmlElement } from '../../xml/xml-element.ts';
import { childElement, childElements, textOf } from '../../xml/xml-element.ts';
import type { BookReading, OpenOptions, Source } from '../book-reading.ts';
import { readNcx } from '../daisy3/ncx.ts';
import { readHtmlText } from '../markup/html-text.ts';
import { sectionOfText, withPhrases } from '../markup/phrasing.ts';
import { withStyles } from '../markup/styled-text.ts';
import type { Item } from '../package-document.ts';
import { readPackageDocument } from '../package-document.ts';
import { type Parts, rebuildNavigation } from '../rebuilt-navigation.ts';
import { isEncrypted } from './container.ts';
import { asFixedPage, loadContent } from './content-document.ts';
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

  const metas = opf.named('meta');
  const fixedPages = fixedPagesOf(source, metas, byId);
  const styledContent = async (path: string): Promise<Source> =>
    withStyles(reading, await loadContent(reading, path));
  const parts: Parts = {
    spine,
    texts: documents.map(({ path }) => path),
    async readSection(index) {
      const path = spine[index] ?? '';
      const read = [...sectionsOfTexts].flatMap(([text, section]) => (section === index ? text : []));
      if (read.length > 0) return readOverlay(reading, path, read, index, traitsOf);
      const { source: text, phrased } = withPhrases(await styledContent(path));
      return sectionOfText(phrased, text, index, traitsOf);
    },
    async readText(path) {
      const content = await styledContent(path);
      const text = spine.includes(path) ? withPhrases(content).source : content;
      if (!fixedPages.has(path)) return readHtmlText(text);
      const { source: laidOut, page, rules } = asFixedPage(text);
      const document = readHtmlText(laidOut);
      return { ...document, page, inlineStyles: `${document.inlineStyles}\n${rules}` };
    },
  };
  const property = (name: string): string =>
    textOf(metas.find(({ attributes }) => attributes.property === name));
  const duration = metas.find(
    ({ attributes }) => attributes.property === 'media:duration' && !attributes.refines,
  );
  const cover =
    items.find(having('cover-image')) ??
    byId.get(metas.find(({ attributes }) => attributes.name === 'cover')?.attributes.content ?? '');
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
      styleClasses: {
        active: property('media:active-class') || '-epub-media-overlay-active',
        playing: property('media:playback-active-class') || '-epub-media-overlay-playing',
      },
    },
    navigation: textOnly ? NO_NAVIGATION : await loadNavigation(reading, items, parts),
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

/** EPUB 3.3 §8.2.2: the whole book may be of fixed layout, and each document may say otherwise. */
function fixedPagesOf(
  { root }: Source,
  metas: readonly XmlElement[],
  byId: ReadonlyMap<string, Item>,
): Set<string | undefined> {
  const isUsual = metas.some(
    (meta) => meta.attributes.property === 'rendition:layout' && textOf(meta) === 'pre-paginated',
  );
  const fixed = childElements(childElement(root, 'spine')).filter(({ attributes: { properties = '' } }) =>
    isUsual ? !properties.includes('layout-reflowable') : properties.includes('layout-pre-paginated'),
  );
  return new Set(fixed.map(({ attributes }) => byId.get(attributes.idref ?? '')?.path));
}

/** The navigation document, or else the NCX, or else the headings of the text: the first that leads into the book. */
async function loadNavigation(
  reading: BookReading,
  items: readonly Item[],
  parts: Parts,
): Promise<Navigation> {
  const places = new Set([...parts.texts, ...parts.spine]);
  const leadsSomewhere = ({ ref }: NavEntry): boolean => places.has(splitReference(ref).path);
  const sources = [
    { item: items.find(having('nav')), isText: true, read: readNavigationDocument },
    {
      item: items.find(({ mediaType }) => mediaType.includes('dtbncx')),
      isText: false,
      read: (source: Source) => readNcx(source).navigation,
    },
  ];
  const tried: (Navigation | undefined)[] = [];
  let found: Navigation | undefined;
  for (const { item, isText, read } of sources) {
    if (!item || found) continue;
    const consequence = 'Headings and pages are taken from the NCX or the text.';
    const navigation = await reading
      .load(item.path, { isText })
      .then(read)
      .catch(reading.withoutNavigation(consequence));
    tried.push(navigation);
    if (navigation?.headings.some(leadsSomewhere)) found = navigation;
    else if (navigation) {
      const cause = coded('No heading of {file} leads into the book.', { file: item.path });
      reading.report(lostNavigation(item.path, `${wordMessage(cause)} ${consequence}`, cause));
    }
  }
  const [first] = tried;
  if (found && found === first) return found;
  const navigation = found ?? (await rebuildNavigation(parts));
  return {
    ...navigation,
    pages: first?.pages.some(leadsSomewhere) ? first.pages : navigation.pages,
  };
}
