import type { BookMetadata, Skippable } from '../../book/book.ts';
import { addSkippables, type Book } from '../../book/book.ts';
import { asBookError, BookError } from '../../book/book-error.ts';
import type { BookFiles } from '../../book/book-files.ts';
import { wordMessage } from '../../book/coded-message.ts';
import type { MediaUnit } from '../../book/media-unit.ts';
import { NO_NAVIGATION } from '../../book/navigation.ts';
import { foldName } from '../../book/reference.ts';
import type { Resource } from '../../book/resources.ts';
import type { BookReading, OpenOptions, Source } from '../book-reading.ts';
import { rebuildNavigation } from '../rebuilt-navigation.ts';
import { readLongSmil } from '../smil/long-smil.ts';
import { readSmil } from '../smil/read-smil.ts';
import { DIST_INFO, readDistInfo } from './dist-info.ts';
import { readDtbook } from './dtbook.ts';
import { type Ncx, readNcx } from './ncx.ts';
import { type PackageFile, readPackageFile } from './package-file.ts';
import { readResourceFile } from './resource-file.ts';

/** Reads the package file and the NCX. Everything else waits until it is asked for. */
export async function readDaisy3(
  reading: BookReading,
  source: Source,
  { textOnly, readsLate }: OpenOptions = {},
): Promise<Book> {
  const mainFile = source.file;
  const opf = readPackageFile(source);
  reading.language = opf.language;
  const ncx = textOnly
    ? undefined
    : await loadNcx(reading, opf, mainFile).catch(
        reading.withoutNavigation('Headings and pages are taken from the text or the spine.'),
      );
  // The NCX's skip defaults override those in SMIL files.
  const skippables: Skippable[] = [...(ncx?.skippables ?? [])];
  const loadResources = async (): Promise<Resource[]> =>
    opf.resources ? readResourceFile(await reading.load(opf.resources)) : [];

  const parts: Pick<Book, 'spine' | 'texts' | 'readSection' | 'readText'> = {
    spine: opf.spine,
    texts: opf.texts,
    async readSection(index) {
      const file = opf.spine[index] ?? '';
      const smil = readsLate
        ? await readLongSmil(reading, file, index)
        : readSmil(await reading.load(file, { takesPart: true }), index);
      // Z39.86 §8.4.4 has the NCX list every customTest, which not every producer does.
      addSkippables(skippables, smil.skippables);
      return smil;
    },
    readText: async (path) =>
      readDtbook(await reading.load(path, { isText: true, putsOff: textOnly === true })),
  };
  return {
    ...parts,
    files: reading.files,
    findings: reading.findings,
    mainFile,
    metadata: metadataOf(opf, ncx, mainFile),
    navigation: ncx?.navigation ?? (textOnly ? NO_NAVIGATION : await rebuildNavigation(parts)),
    skippables,
    readResources: () =>
      loadResources().catch(reading.orElse([], 'resources', 'Plain names are used instead.')),
    unitOf: (section: number) => findUnit(reading.files, opf, section),
  };
}

function metadataOf(opf: PackageFile, ncx: Ncx | undefined, mainFile: string): BookMetadata {
  const { format, uid, language, totalTime: statedDuration, hasAudio, cover, obstacle: codedObstacle } = opf;
  const obstacle = codedObstacle && wordMessage(codedObstacle);
  const title = { ...ncx?.title, text: opf.title || ncx?.title.text || mainFile };
  const authors = opf.authors.length > 0 ? opf.authors : (ncx?.authors ?? []);
  return { format, uid, title, authors, language, statedDuration, hasAudio, cover, obstacle, codedObstacle };
}

async function loadNcx(
  reading: BookReading,
  { ncx: path, spine }: PackageFile,
  mainFile: string,
): Promise<Ncx> {
  if (path === undefined) throw BookError.damaged(mainFile, 'its manifest lists no NCX file');
  const ncx = await reading.cached('ncx', [mainFile, path], async () => readNcx(await reading.load(path)));
  const { headings, pages } = ncx.navigation;
  const sections = new Set(spine);
  const entries = [...headings, ...pages];
  if (
    entries.length > 0 &&
    !entries.some(({ ref }) => sections.has(ref.replace(/#[^#]*$/, '')) || sections.has(ref))
  ) {
    throw BookError.damaged(path, 'none of its entries leads into the spine');
  }
  return ncx;
}

async function findUnit(files: BookFiles, opf: PackageFile, section: number): Promise<MediaUnit | undefined> {
  const books = await readDistInfo(files, DIST_INFO).catch((error: unknown) => asBookError(error) && []);
  const book = books.find(({ uid }) => uid === opf.uid) ?? books[0];
  return book?.units.get(foldName(opf.spine[section] ?? ''));
}
