import type { Book, Skippable } from '../../book/book.ts';
import { BookError } from '../../book/book-error.ts';
import type { BookFiles } from '../../book/book-files.ts';
import { coded, wordMessage } from '../../book/coded-message.ts';
import { makeElement, type XmlElement } from '../../xml/xml-element.ts';
import { BookReading, type OpenOptions, type Source } from '../book-reading.ts';
import { pageMarker } from '../documents/runs.ts';
import { withTerms } from '../documents/structure-terms.ts';
import { structureTypes } from '../epub/structure-types.ts';
import { readHtmlText } from '../markup/html-text.ts';
import { type Phrased, sectionOfText, withPhrases } from '../markup/phrasing.ts';
import { HIDDEN, WHOLE_PHRASE } from '../markup/vocabulary.ts';
import {
  overviewFile,
  PAGE_REMARKS,
  type PageFile,
  type PrintOverview,
  pageFile,
  requestFor,
} from './print-files.ts';

/** A PDF or a picture of print, a page to a section. The files come from `PrintedDocument`, wherever that runs. */
export async function readPrint(files: BookFiles, mainFile: string, options: OpenOptions): Promise<Book> {
  const reading = new BookReading(files);
  const readJson = async <Content>(path: string): Promise<Content> =>
    JSON.parse(new TextDecoder().decode(await files.read(path)));
  const readOverview = async (path: string): Promise<PrintOverview> => {
    const read = await readJson<PrintOverview>(path).catch((error: unknown) => {
      const isUnserved = error instanceof BookError && error.kind === 'missing' && error.file === path;
      throw isUnserved
        ? BookError.unsupported(mainFile, coded('a PDF or a picture must be opened by its path'))
        : error;
    });
    read.findings.forEach(reading.report);
    return read;
  };
  let overview = await readOverview(
    overviewFile(options.textOnly || options.takesEarlyNavigation ? 'first' : 'whole'),
  );
  const { format, title, author, language, pageCount, sample } = overview;
  const pages = Array.from({ length: pageCount }, (_, page) => pageFile(page));
  const skippables: Skippable[] = [];
  const traitsOf = structureTypes(skippables);
  const load = async (path: string): Promise<{ source: Source; phrased: Phrased }> => {
    if (requestFor(path)?.kind !== 'text') throw BookError.missing(path);
    return withPhrases(
      reading.source(path, documentOf(await readJson<PageFile>(path), language, options.remarks)),
    );
  };
  return {
    files,
    mainFile,
    metadata: {
      format,
      uid: '',
      title: { text: title || mainFile.replace(/\.\w+$/, '') },
      authors: author ? [author] : [],
      language,
      statedDuration: undefined,
      hasAudio: false,
      hasOriginalPages: true,
    },
    get navigation() {
      return overview.navigation;
    },
    get headway() {
      return overview.headway;
    },
    skippables,
    spine: pages,
    texts: pages,
    sample,
    findings: reading.findings,
    async readSection(index) {
      const { source, phrased } = await load(pageFile(index));
      return sectionOfText(phrased, source, index, traitsOf);
    },
    readText: async (path) => readHtmlText((await load(path)).source),
    readResources: async () => [],
    async catchUp() {
      const later = overview.headway.isWhole ? overview : await readOverview(overviewFile('later'));
      // Whoever has indexed the navigation does so again only if it is another object.
      const isSame = JSON.stringify(later.navigation) === JSON.stringify(overview.navigation);
      overview = isSame ? { ...later, navigation: overview.navigation } : later;
    },
  };
}

/** The text of a page as HTML. The marker and the remark have ids of their own, so that they move no other. */
export function documentOf(
  { label, remark, blocks }: PageFile,
  language: string | undefined,
  remarks?: OpenOptions['remarks'],
): XmlElement {
  const marker = pageMarker(label, 'page');
  const opening: XmlElement[] = [{ ...marker, attributes: { ...marker.attributes, [HIDDEN]: 'speech' } }];
  if (remark) {
    const message = PAGE_REMARKS[remark];
    const attributes = {
      id: 'remark',
      class: 'prodnote',
      lang: remarks?.language ?? 'en',
      [WHOLE_PHRASE]: 'true',
    };
    opening.push(makeElement('p', attributes, [remarks?.words[message.code] ?? wordMessage(message)]));
  }
  const body = makeElement('body', {}, [makeElement('div', {}, opening), ...blocks.map(withTerms)]);
  return makeElement('html', language ? { lang: language } : {}, [body]);
}
