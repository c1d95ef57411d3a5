import { asBookError, type BookError } from '../book/book-error.ts';
import { splitReference } from '../book/reference.ts';
import type { Timeline } from '../playback/timeline.ts';
import { loudnessOf } from './audio/loudness.ts';
import type { CheckOptions } from './audio/profile-all.ts';
import { profileAll } from './audio/profile-all.ts';
import type { CheckResult } from './check-result.ts';
import { checkChapterTimes } from './checks/chapter-checks.ts';
import { checkByListening, narrationOf } from './checks/listening-checks.ts';
import { checkClips } from './checks/timing-checks.ts';
import { checkEpub } from './epub/check-epub.ts';
import type { Inspection } from './inspection.ts';
import type { RuleId } from './rules.ts';

const FOR_ALL =
  'that it can be read whole, that its navigation leads somewhere, and that its audio files are sound';
const FOR_OVERLAYS = ', and also its clips and the rules of listening';

/** The findings of a reader that are no repairs. */
const OWN_RULES = ['hidden-text', 'chapter-time', 'track-gap', 'recognised', 'undescribed'] as const;

const EPUB_SCOPE =
  'Bellis checks the package, the navigation and the Media Overlays of an EPUB, and listens to its audio. EPUBCheck goes further: it also checks the zip container, the markup of the text, style sheets, fonts, pictures and the vocabularies of properties.';

/** A book that is not DAISY is judged as the player meets it. An EPUB is held to its own standard too. */
export async function checkOtherBook(
  inspection: Inspection,
  timeline: Timeline,
  options: CheckOptions,
): Promise<Pick<CheckResult, 'title' | 'loudness'>> {
  const { book } = timeline;
  const isEpub = book.metadata.format.startsWith('EPUB');
  const audio = await checkReading(inspection, timeline);
  const profiles = await profileAll(
    inspection,
    new Map(audio.map((file) => [file, { file }])),
    false,
    options,
  );
  const overlays = [...new Set(book.sectionsOfTexts?.values())].flatMap((index) => book.spine[index] ?? []);
  for (const path of overlays) {
    const overlay = await inspection.load(path);
    if (overlay) checkClips(inspection, overlay, profiles);
  }
  if (book.tracks) await checkChapterTimes(inspection, timeline, profiles);
  if (isEpub) await checkEpub(inspection, book, profiles);
  const narration = narrationOf(inspection, { spine: overlays }, profiles);
  checkByListening(inspection, narration, profiles);
  const scope = `The format of this book is ${book.metadata.format}, so the rules of DAISY do not apply. Bellis checks ${FOR_ALL}${overlays.length > 0 ? FOR_OVERLAYS : ''}. It does not check the book against its own standard.`;
  inspection.report('not-checked', { file: book.mainFile }, isEpub ? EPUB_SCOPE : scope);
  return { title: book.metadata.title.text, loudness: loudnessOf(narration) };
}

/** Gives the paths of the audio files. */
async function checkReading(inspection: Inspection, timeline: Timeline): Promise<string[]> {
  const { book } = timeline;
  const faults = new Map<string, BookError>();
  const audio = new Set<string>();
  for (const index of book.spine.keys()) {
    const { problem, phrases } = await timeline.section(index);
    if (problem) faults.set(problem.file, problem);
    for (const { clips } of phrases) for (const { src } of clips) audio.add(src);
  }
  for (const path of book.texts)
    await book.readText(path).catch((error: unknown) => faults.set(path, asBookError(error)));
  const isPlainAudio = book.metadata.hasAudio && book.tracks !== undefined;
  for (const { kind, file, message } of faults.values())
    inspection.report(ruleOfFault(kind, isPlainAudio), { file }, message);
  for (const { severity, rule, file, message } of book.findings) {
    const loss = rule === 'left-out' ? rule : 'file-content';
    const lesser = OWN_RULES.find((own) => own === rule) ?? 'repair';
    inspection.report(severity === 'error' ? loss : lesser, { file }, message);
  }
  for (const { label, ref } of [...book.navigation.headings, ...book.navigation.pages]) {
    if (!(await timeline.find(ref)) && !faults.has(splitReference(ref).path))
      inspection.report(
        'link',
        { file: book.mainFile },
        `The entry "${label.text}" leads to ${ref}, which is not there.`,
      );
  }
  return [...audio];
}

function ruleOfFault(kind: BookError['kind'], isPlainAudio: boolean): RuleId {
  if (kind === 'missing') return 'file-missing';
  if (isPlainAudio && kind === 'unsupported') return 'audio-coding';
  return isPlainAudio && kind === 'damaged' ? 'audio-damaged' : 'file-content';
}
