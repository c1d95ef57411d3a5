import { asBookError } from '../book/book-error.ts';
import type { BookFiles } from '../book/book-files.ts';
import { BookReading } from '../formats/book-reading.ts';
import { openBook } from '../formats/open-book.ts';
import { isEpub, textsWithoutTiming } from '../formats/package-document.ts';
import { loudnessOf } from './audio/loudness.ts';
import type { CheckOptions } from './audio/profile-all.ts';
import { DOCUMENTS_SHARE, profileAll } from './audio/profile-all.ts';
import { checkOtherBook } from './check-other-book.ts';
import type { CheckResult, Overview } from './check-result.ts';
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
import { metadataOf } from './metadata.ts';
import { overviewOf } from './overview.ts';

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
  const { voices, onProgress } = options;
  if (!voices) return checkAgainstRules(inspection, files, mainFile, options);
  const result = await checkAgainstRules(inspection, files, mainFile, {
    ...options,
    onProgress: (share) => onProgress?.(share * RULES_SHARE),
  });
  const book = await openBook(files, mainFile).catch((error: unknown) => asBookError(error) && undefined);
  const { checkNarration } = await import('./checks/narration-checks.ts');
  if (book)
    await checkNarration(inspection, book, voices, (share) =>
      onProgress?.(RULES_SHARE + share * (1 - RULES_SHARE)),
    );
  return { ...result, findings: inspection.findings };
}

async function checkAgainstRules(
  inspection: Inspection,
  files: BookFiles,
  mainFile: string,
  options: CheckOptions,
): Promise<CheckResult> {
  if (!(await isDaisy(files, mainFile))) {
    const overview = await openBook(files, mainFile)
      .then(overviewOf)
      .catch((error: unknown) => asBookError(error) && undefined);
    return { ...(await checkOtherBook(inspection, files, mainFile, options)), overview };
  }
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
  const overview = await reportRepairs(inspection, files, mainFile);
  const title = metadataOf(fileset?.main, 'dc:title')[0]?.value || mainFile;
  return { title, overview, findings: inspection.findings, loudness: loudnessOf(narration) };
}

/** A package file too broken to tell is checked as DAISY, whose rules say what is wrong with it. */
async function isDaisy(files: BookFiles, mainFile: string): Promise<boolean> {
  if (!/\.opf$/i.test(mainFile)) return /^ncc\.html?$/i.test(mainFile);
  return new BookReading(files).load(mainFile).then(
    (source) => !isEpub(source) && textsWithoutTiming(source).length === 0,
    () => true,
  );
}

/** Reads all of the book as the player would, to learn what it has to mend. */
async function reportRepairs(
  inspection: Inspection,
  files: BookFiles,
  mainFile: string,
): Promise<Overview | undefined> {
  try {
    const book = await openBook(files, mainFile);
    const overview = await overviewOf(book);
    for (const path of book.texts) await book.readText(path).catch(asBookError);
    await book.readResources();
    // A name in the wrong letter case is an error already.
    const hasCaseErrors = inspection.findings.some(({ rule }) => rule === 'file-case');
    for (const { file, message, rule } of book.findings)
      if (!(hasCaseErrors && isAboutCase(rule, message))) inspection.report('repair', { file }, message);
    if (book.metadata.obstacle) inspection.report('not-checked', { file: mainFile }, book.metadata.obstacle);
    return overview;
  } catch (error) {
    inspection.report('book-unreadable', { file: mainFile }, asBookError(error).message);
    return undefined;
  }
}

const isAboutCase = (rule: string, message: string): boolean =>
  rule === 'file-name' ||
  (rule === 'reference' && /is taken to mean/.test(message) && !message.includes('\\'));
