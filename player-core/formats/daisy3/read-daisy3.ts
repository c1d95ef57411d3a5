import type { Book, Skippable } from '../../book/book.ts';
import { asBookError, BookError } from '../../book/book-error.ts';
import type { BookFiles } from '../../book/book-files.ts';
import type { Finding, Report } from '../../book/finding.ts';
import type { MediaUnit } from '../../book/media-unit.ts';
import type { Resource } from '../../book/resources.ts';
import { parseXml } from '../../xml/parse-xml.ts';
import type { XmlElement } from '../../xml/xml-element.ts';
import { DIST_INFO, readDistInfo } from './dist-info.ts';
import { readDtbook } from './dtbook.ts';
import { type Ncx, readNcx } from './ncx.ts';
import { type PackageFile, readPackageFile } from './package-file.ts';
import { readResourceFile } from './resource-file.ts';
import { readSmil } from './smil.ts';

const NO_NCX: Ncx = {
  title: { text: '' },
  authors: [],
  navigation: { headings: [], pages: [], lists: [] },
  skippables: [],
};

/** Reads the package file and the NCX. Everything else waits until it is asked for. */
export async function readDaisy3(files: BookFiles, mainFile: string): Promise<Book> {
  const findings: Finding[] = [];
  const report: Report = (finding) => findings.push(finding);
  const readXml = async (path: string): Promise<XmlElement> => parseXml(await files.read(path), path);
  const orElse =
    <Fallback>(fallback: Fallback, severity: Finding['severity'], rule: string, loss: string) =>
    (error: unknown): Fallback => {
      const { file, message } = asBookError(error);
      report({ severity, rule, file, message: `${message} ${loss}` });
      return fallback;
    };

  const opf = readPackageFile(await readXml(mainFile), mainFile, report);
  const loadNcx = async (): Promise<Ncx> => {
    if (opf.ncx === undefined) throw BookError.damaged(mainFile, 'its manifest lists no NCX file');
    return readNcx(await readXml(opf.ncx), opf.ncx, report);
  };
  const loadResources = async (): Promise<Resource[]> =>
    opf.resources === undefined ? [] : readResourceFile(await readXml(opf.resources), opf.resources, report);
  const ncx = await loadNcx().catch(orElse(NO_NCX, 'error', 'ncx', 'Headings and pages are not available.'));
  const skippables = [...ncx.skippables];

  return {
    files,
    mainFile,
    metadata: {
      format: opf.format,
      uid: opf.uid,
      title: { ...ncx.title, text: opf.title || ncx.title.text || mainFile },
      authors: opf.authors.length > 0 ? opf.authors : ncx.authors,
      language: opf.language,
      statedDuration: opf.totalTime,
      hasAudio: opf.hasAudio,
      cover: opf.cover,
      obstacle: opf.obstacle,
    },
    navigation: ncx.navigation,
    skippables,
    spine: opf.spine,
    texts: opf.texts,
    findings,
    async readSection(index) {
      const path = opf.spine[index];
      if (path === undefined) throw new RangeError(`The spine has no section ${index}.`);
      const smil = readSmil(await readXml(path), path, index, report);
      addUnlisted(skippables, smil.skippables);
      return smil;
    },
    readText: async (path) => readDtbook(await readXml(path), path),
    readResources: () =>
      loadResources().catch(orElse([], 'warning', 'resources', 'Plain names are used instead.')),
    unitOf: (section) => findUnit(files, opf, section),
  };
}

/** Z39.86 §8.4.4 has the NCX list every customTest, which not every producer does. */
function addUnlisted(known: Skippable[], declared: readonly Skippable[]): void {
  for (const skippable of declared) {
    if (!known.some(({ id }) => id === skippable.id)) known.push(skippable);
  }
}

async function findUnit(files: BookFiles, opf: PackageFile, section: number): Promise<MediaUnit | undefined> {
  const books = await readDistInfo(files, DIST_INFO).catch((error: unknown) => asBookError(error) && []);
  const book = books.find(({ uid }) => uid === opf.uid) ?? books[0];
  return book?.units.get(opf.spine[section] ?? '');
}
