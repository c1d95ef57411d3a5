import type { Book } from '../book/book.ts';
import { asBookError, BookError } from '../book/book-error.ts';
import type { BookFiles } from '../book/book-files.ts';
import { BookReading } from '../formats/book-reading.ts';
import { openBook } from '../formats/open-book.ts';
import { isEpub, textsWithoutTiming } from '../formats/package-document.ts';
import { Timeline } from '../playback/timeline.ts';
import type { Voices } from '../speech/voice.ts';
import { loudnessOf } from './audio/loudness.ts';
import type { CheckOptions } from './audio/profile-all.ts';
import { DOCUMENTS_SHARE, profileAll } from './audio/profile-all.ts';
import { checkOtherBook } from './check-other-book.ts';
import type { CheckResult, Comparison } from './check-result.ts';
import { audioFilesOf } from './checks/audio-checks.ts';
import { checkDistInfo } from './checks/dist-info-checks.ts';
import { checkLinks } from './checks/links.ts';
import type { HeardClip } from './checks/listening-checks.ts';
import { checkByListening, narrationOf } from './checks/listening-checks.ts';
import { checkManifest } from './checks/manifest.ts';
import { checkMath } from './checks/math-checks.ts';
import { checkMetadata } from './checks/metadata-checks.ts';
import { checkNavigation } from './checks/navigation-checks.ts';
import { checkPace } from './checks/pace-checks.ts';
import { checkResources } from './checks/resource-checks.ts';
import { checkStructures } from './checks/structure-checks.ts';
import { checkTexts } from './checks/text-checks.ts';
import { checkTiming } from './checks/timing-checks.ts';
import { checkValidity } from './checks/validity.ts';
import { Inspection } from './inspection.ts';
import { loadFileset } from './load-fileset.ts';
import { overviewOf } from './measure-losses.ts';
import { metadataOf } from './metadata.ts';
import { placeFindings } from './place-findings.ts';

const MOST_OF_ONE_RULE = 20;
/** Of the time of a check that also compares the narration. */
const RULES_SHARE = 0.15;
const DOCUMENT_CHECKS = [
  checkValidity,
  checkMetadata,
  checkLinks,
  checkMath,
  checkManifest,
  checkNavigation,
  checkStructures,
  checkResources,
  checkDistInfo,
  checkTexts,
];

/** Checks one book, and only ever reads it. A fault in one file never stops the check of the others. */
export async function checkBook(
  files: BookFiles,
  mainFile: string,
  options: CheckOptions,
): Promise<CheckResult> {
  const inspection = new Inspection(files, options.mostOfOneRule ?? MOST_OF_ONE_RULE);
  const { voices, listens, onProgress } = options;
  const rulesShare = voices ? RULES_SHARE : 1;
  const ruleOptions = { ...options, onProgress: (share: number) => onProgress?.(share * rulesShare) };
  const book = await openBook(files, mainFile).catch(asBookError);
  const daisy = (await isDaisy(files, mainFile))
    ? await checkDaisy(inspection, mainFile, ruleOptions)
    : undefined;
  if (book instanceof BookError) {
    inspection.report('book-unreadable', { file: mainFile }, book.message);
    return {
      title: mainFile,
      loudness: [],
      ...daisy,
      failure: book.coded,
      findings: inspection.findings,
      narration: voices ? 'not-possible' : 'not-asked',
    };
  }

  const timeline = new Timeline(book);
  const { title, loudness } = daisy ?? (await checkOtherBook(inspection, timeline, ruleOptions));
  const overview = await overviewOf(inspection, timeline, listens);
  if (daisy) await reportRepairs(inspection, book, mainFile);
  const narration = voices
    ? await compareNarration(inspection, book, voices, (share) =>
        onProgress?.(rulesShare + share * (1 - rulesShare)),
      )
    : 'not-asked';
  return {
    title,
    overview,
    findings: await placeFindings(inspection.findings, timeline),
    loudness,
    narration,
  };
}

async function checkDaisy(
  inspection: Inspection,
  mainFile: string,
  options: CheckOptions,
): Promise<Pick<CheckResult, 'title' | 'loudness'>> {
  const fileset = await loadFileset(inspection, mainFile);
  let narration: HeardClip[] = [];
  if (fileset) {
    for (const check of DOCUMENT_CHECKS) await check(inspection, fileset);
    options.onProgress?.(DOCUMENTS_SHARE);
    const profiles = await profileAll(inspection, await audioFilesOf(inspection, fileset), true, options);
    checkTiming(inspection, fileset, profiles);
    narration = narrationOf(inspection, fileset, profiles);
    checkByListening(inspection, narration, profiles);
    checkPace(inspection, fileset, narration);
  }
  const title = metadataOf(fileset?.main, 'dc:title')[0]?.value || mainFile;
  return { title, loudness: loudnessOf(narration) };
}

/** The code that aligns is loaded only for a check that needs it. */
async function compareNarration(
  inspection: Inspection,
  book: Book,
  voices: Pick<Voices, 'builtIn' | 'mathToWords'>,
  onProgress: (share: number) => void,
): Promise<Comparison> {
  const { checkNarration } = await import('./checks/narration-checks.ts');
  return checkNarration(inspection, book, voices, onProgress);
}

/** A package file too broken to tell is checked as DAISY, whose rules say what is wrong with it. */
async function isDaisy(files: BookFiles, mainFile: string): Promise<boolean> {
  if (!/\.opf$/i.test(mainFile)) return /^ncc\.html?$/i.test(mainFile);
  return new BookReading(files).load(mainFile).then(
    (source) => !isEpub(source) && textsWithoutTiming(source).length === 0,
    () => true,
  );
}

/** Reads the rest of the book as the player would, to learn what it has to mend. Its sections have been read. */
async function reportRepairs(inspection: Inspection, book: Book, mainFile: string): Promise<void> {
  for (const path of book.texts) await book.readText(path).catch(asBookError);
  await book.readResources().catch(asBookError);
  // A name in the wrong letter case is an error already.
  const hasCaseErrors = inspection.findings.some(({ rule }) => rule === 'file-case');
  for (const { file, message, rule } of book.findings)
    if (!(hasCaseErrors && isAboutCase(rule, message))) inspection.report('repair', { file }, message);
  if (book.metadata.obstacle) inspection.report('not-checked', { file: mainFile }, book.metadata.obstacle);
}

const isAboutCase = (rule: string, message: string): boolean =>
  rule === 'file-name' ||
  (rule === 'reference' && /is taken to mean/.test(message) && !message.includes('\\'));
