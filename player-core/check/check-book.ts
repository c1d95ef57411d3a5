import { asBookError } from '../book/book-error.ts';
import type { BookFiles } from '../book/book-files.ts';
import { openBook } from '../formats/open-book.ts';
import type { AudioProfile, ProfileFailure, Profiles } from './audio/audio-profile.ts';
import { profileAudio } from './audio/audio-profile.ts';
import { loudnessOf } from './audio/loudness.ts';
import type { CheckResult } from './check-result.ts';
import type { Profiler } from './checks/audio-checks.ts';
import { audioFilesOf, checkAudioFile } from './checks/audio-checks.ts';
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
import type { Fileset } from './inspection.ts';
import { Inspection } from './inspection.ts';
import { loadFileset } from './load-fileset.ts';
import { metadataOf } from './metadata.ts';

export interface CheckOptions {
  /** Decode all the audio, and judge the sound. */
  readonly listens: boolean;
  readonly mostOfOneRule?: number;
  /** In place of profiling in this thread. It is given `threads` files at a time. */
  readonly profiler?: { readonly profile: Profiler; readonly threads: number };
  /** From 0 to 1. */
  onProgress?(share: number): void;
}

const MOST_OF_ONE_RULE = 20;
/** A guess at how much of the time goes to the documents. */
const DOCUMENTS_SHARE = 0.1;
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
  const fileset = await loadFileset(inspection, mainFile);
  let narration: HeardClip[] = [];
  if (fileset) {
    for (const check of DOCUMENT_CHECKS) await check(inspection, fileset);
    options.onProgress?.(DOCUMENTS_SHARE);
    const profiles = await profileAll(inspection, fileset, options);
    checkTiming(inspection, fileset, profiles);
    narration = narrationOf(inspection, fileset, profiles);
    checkByListening(inspection, narration, profiles);
    checkPace(inspection, fileset, narration);
  }
  await reportRepairs(inspection, files, mainFile);
  const title = metadataOf(fileset?.main, 'dc:title')[0]?.value || mainFile;
  return { title, findings: inspection.findings, loudness: loudnessOf(narration) };
}

async function profileAll(
  inspection: Inspection,
  fileset: Fileset,
  { listens, profiler, onProgress }: CheckOptions,
): Promise<Profiles> {
  const files = await audioFilesOf(inspection, fileset);
  const profile = profiler?.profile ?? ((path: string) => profileAudio(inspection.files, path, listens));
  const results = new Map<string, AudioProfile | ProfileFailure>();
  const waiting = files.keys();
  const work = async (): Promise<void> => {
    for (const path of waiting) {
      results.set(path, await profile(path, listens));
      onProgress?.(DOCUMENTS_SHARE + ((1 - DOCUMENTS_SHARE) * results.size) / files.size);
    }
  };
  await Promise.all(Array.from({ length: profiler?.threads ?? 1 }, work));

  const profiles = new Map<string, AudioProfile>();
  for (const [path, tag] of files) {
    const result = results.get(path) as AudioProfile | ProfileFailure;
    checkAudioFile(inspection, path, tag, result);
    if ('duration' in result) profiles.set(path, result);
  }
  return profiles;
}

/** Reads all of the book as the player would, to learn what it has to mend. */
async function reportRepairs(inspection: Inspection, files: BookFiles, mainFile: string): Promise<void> {
  try {
    const book = await openBook(files, mainFile);
    for (const index of book.spine.keys()) await book.readSection(index).catch(asBookError);
    for (const path of book.texts) await book.readText(path).catch(asBookError);
    await book.readResources();
    for (const { file, message } of book.findings) inspection.report('repair', { file }, message);
    if (book.metadata.obstacle) inspection.report('not-checked', { file: mainFile }, book.metadata.obstacle);
  } catch (error) {
    inspection.report('book-unreadable', { file: mainFile }, asBookError(error).message);
  }
}
