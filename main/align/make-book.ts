import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { type Features, FRAME, featuresOfClip, joinFeatures } from '../../player-core/align/features.ts';
import { clipsOfCuts, type RecordedFile } from '../../player-core/align/recording-clips.ts';
import type { Script, SpokenText } from '../../player-core/align/script.ts';
import { type Cut, cutIntoSentences } from '../../player-core/align/sentence-cuts.ts';
import { speechFramesOf } from '../../player-core/align/speech-frames.ts';
import { AudioLibrary } from '../../player-core/audio/audio-library.ts';
import type { Book } from '../../player-core/book/book.ts';
import { BookError } from '../../player-core/book/book-error.ts';
import { CodedError, type CodedMessage, coded } from '../../player-core/book/coded-message.ts';
import { mustBeTold } from '../../player-core/book/finding.ts';
import type { Clip } from '../../player-core/book/section.ts';
import { rawText, type TextElement } from '../../player-core/book/text-document.ts';
import { openBook } from '../../player-core/formats/open-book.ts';
import { utterancesOf } from '../../player-core/text/utterance.ts';
import { writeDaisy3 } from '../../player-core/writers/daisy3-writer.ts';
import { writeEpub } from '../../player-core/writers/epub-writer.ts';
import {
  type Sentence,
  type SentenceAudio,
  sentencesOf,
  wordsOfSentence,
} from '../../player-core/writers/manuscript.ts';
import { readManuscript } from '../../player-core/writers/read-manuscript.ts';
import { FolderFiles } from '../files/folder-files.ts';
import { locateBook } from '../files/locate-book.ts';
import type { Doubt, NarratedBook } from '../host-types.ts';
import { mathToWords } from '../speech/math-to-words.ts';
import { dateOfSources, uidOf } from './book-identity.ts';
import { copyPictures, copyRecording, recordingsAt, type SourceFile } from './media-copies.ts';
import { type SynthesisQueue, synthesise, synthesisQueueOf } from './synthesis-queue.ts';

export interface AlignmentInput {
  readonly text: string;
  readonly audio: readonly string[];
  /** It exists, and is empty. */
  readonly folder: string;
  readonly isEpub: boolean;
}

export type MadeBook = Omit<NarratedBook, 'path'>;

/** The share of the time that goes to decoding the recording. */
const DECODING = 0.2;
/** The share of the time that goes to speaking the text. What is left goes to matching. */
const SPEAKING = 0.2;
/** The other thread speaks most of the text, since this one has the recording to decode first. */
const SHARE_SPOKEN_ELSEWHERE = 0.75;
/** In seconds. A shorter recording may be of the right text, and still not show it. */
const SHORT_RECORDING = 30;
/** With less of the recording than this found in the text, the two do not belong together. */
const LEAST_SHARE_SURE = 0.15;

/** Writes a talking book into a folder, from a text and its recording. `speakElsewhere` lends a second core. */
export async function makeBook(
  { text, audio: paths, folder, isEpub }: AlignmentInput,
  speakElsewhere: (queue: SynthesisQueue) => Promise<Script[]>,
  onProgress: (share: number) => void,
): Promise<MadeBook> {
  const { files, mainFile } = await locateBook(text);
  const book = await openBook(files, mainFile);
  const { obstacle, codedObstacle } = book.metadata;
  if (obstacle) throw new BookError('unsupported', mainFile, codedObstacle ?? obstacle);
  const manuscript = await readManuscript(book);
  const sentences = sentencesOf(manuscript.chapters);
  if (sentences.length === 0)
    throw new CodedError(coded('{file} has no text to add a recording to.', { file: text }));
  const sources = await recordingsAt(paths);
  const warnings = book.findings
    .filter(mustBeTold)
    .map((finding) => finding.coded ?? { code: finding.message });

  // The voice's sound depends a little on what it said before, so each thread must get the same sentences every time.
  const texts = sentences.map(spokenTextOf);
  const split = Math.ceil(SHARE_SPOKEN_ELSEWHERE * texts.length);
  const elsewhere = synthesisQueueOf(texts.slice(0, split));
  const here = synthesisQueueOf(texts.slice(split));
  let decoded = 0;
  const showProgress = (): void => {
    const spoken = Atomics.load(elsewhere.spoken, 0) + Atomics.load(here.spoken, 0);
    onProgress(DECODING * decoded + SPEAKING * Math.min(1, spoken / texts.length));
  };
  const [theirs, [{ recorded, recording }, ours]] = await Promise.all([
    speakElsewhere(elsewhere),
    listenTo(sources, folder, isEpub, warnings, (share) => {
      decoded = share;
      showProgress();
    }).then(async (heard) => [heard, await synthesise(here, showProgress)] as const),
  ]);
  const scripts = [...theirs, ...ours];
  const cuts = cutIntoSentences(recording, scripts, (share) =>
    onProgress(DECODING + SPEAKING + (1 - DECODING - SPEAKING) * share),
  );
  const sure = cuts.reduce((sum, { begin, end, isUnsure }) => sum + (isUnsure ? 0 : end - begin), 0);
  if (sure <= LEAST_SHARE_SURE * recording.count) throw mismatchError(recording);
  const { audio, doubts } = shareOut(sentences, scripts, cuts, clipsOfCuts(cuts, recorded, recording));

  const elements = sentences.flatMap(({ runs }) =>
    runs.flatMap(({ content }) => (typeof content === 'string' ? [] : content)),
  );
  const pictures = await copyPictures(elements, book.files, folder, isEpub, (warning) =>
    warnings.push(warning),
  );
  const written = (isEpub ? writeEpub : writeDaisy3)({
    ...manuscript,
    audio,
    pictures,
    uid: uidOf(manuscript.metadata.title, texts, recording, isEpub),
    date: await dateOfSources([text, ...paths]),
    media: [...recorded.map(({ src }) => src), ...new Set(pictures.values())],
    formulaWords: await wordsOfFormulas(isEpub ? [] : elements, manuscript.metadata.language),
  });
  for (const [name, content] of written) {
    await mkdir(dirname(join(folder, name)), { recursive: true });
    await writeFile(join(folder, name), `${content}\n`, { flush: true });
  }
  const smils = [...written].filter(([name]) => name.endsWith('.smil'));
  const smilOf = (id: string): string | undefined =>
    smils.find(([, content]) => content.includes(`<par id="${id}"`))?.[0];
  return {
    sentences: sentences.length,
    doubts: doubts.map((doubt) => ({ ...doubt, ref: `${smilOf(doubt.ref)}#${doubt.ref}` })),
    warnings: [...warnings, ...lossesOf(book, sentences, isEpub ? [] : elements)],
  };
}

function mismatchError(recording: Features): CodedError {
  if (speechFramesOf(recording).length === 0) return new CodedError(coded('The recording is silent.'));
  return new CodedError(
    recording.count * FRAME < SHORT_RECORDING
      ? coded(
          'The recording does not match the text, or is too short for Bellis to be sure that it does. Half a minute of speech is usually enough.',
        )
      : coded(
          'The recording does not match the text. See that they belong together, and that the text states its language.',
        ),
  );
}

function spokenTextOf({ runs }: Sentence): SpokenText {
  const span = (children: TextElement['children'], more?: Partial<TextElement>): TextElement => ({
    key: 0,
    tag: 'span',
    kind: 'span',
    attributes: {},
    children,
    ...more,
  });
  const whole = span(
    runs.map(({ content, language, isUnspoken }) =>
      span([content], { attributes: { lang: language }, hidden: isUnspoken ? 'speech' : undefined }),
    ),
  );
  return { raw: rawText(whole), utterances: utterancesOf(whole, '') };
}

/** The copies are listened to, and not their sources, so that the times are those of the book. */
async function listenTo(
  sources: readonly SourceFile[],
  folder: string,
  isEpub: boolean,
  warnings: CodedMessage[],
  onProgress: (share: number) => void,
): Promise<{ recorded: RecordedFile[]; recording: Features }> {
  const copies = new AudioLibrary(new FolderFiles(folder));
  const recorded: RecordedFile[] = [];
  const parts: Features[] = [];
  for (const [index, source] of sources.entries()) {
    const name = `audio${String(index + 1).padStart(3, '0')}`;
    const { src, isSourceDamaged } = await copyRecording(source, folder, name, !isEpub);
    const file = await copies.open(src);
    const duration = (await file.length()) / file.sampleRate;
    let heard = 0;
    const features = await featuresOfClip(file, { begin: 0, end: null }, (seconds) => {
      heard += seconds;
      onProgress((index + heard / duration) / sources.length);
    });
    if (isSourceDamaged || file.takeLoss?.() !== undefined)
      warnings.push(coded('{file} is damaged in places.', { file: source.path }));
    parts.push(features);
    recorded.push({ src, duration, frames: features.count });
  }
  return { recorded, recording: joinFeatures(parts) };
}

/** Gives each sentence its clips. A run of sentences that were not read is one doubt. Its `ref` is only the id. */
function shareOut(
  sentences: readonly Sentence[],
  scripts: readonly Script[],
  cuts: readonly Cut[],
  clips: readonly Clip[][],
): { audio: Map<string, SentenceAudio>; doubts: Doubt[] } {
  const audio = sentences.map((): SentenceAudio => ({ before: [], clips: [], after: [] }));
  const unsure = new Set<number>();
  let last: number | undefined;
  for (const [index, { sentence, isUnsure }] of cuts.entries()) {
    const own = clips[index] ?? [];
    // An announcement opens the book, or the chapter that starts in the same file.
    const next = cuts[index + 1]?.sentence;
    const opensNext = next !== undefined && own[0]?.begin === 0 && own[0].src === clips[index + 1]?.[0]?.src;
    if (sentence !== undefined) audio[sentence]?.clips.push(...own);
    else if (last === undefined) audio[0]?.before.push(...own);
    else if (opensNext) audio[next]?.before.push(...own);
    else audio[last]?.after.push(...own);
    if (sentence !== undefined && isUnsure) unsure.add(sentence);
    last = sentence ?? last;
  }
  const doubts: Doubt[] = [];
  let isInRun = false;
  for (const [index, sentence] of sentences.entries()) {
    const { before, clips: own, after } = audio[index] as SentenceAudio;
    const doubt = (kind: Doubt['kind'], ref: string, clip?: Clip): number =>
      doubts.push({ kind, ref, text: wordsOfSentence(sentence), sentences: 1, audio: clip });
    if (before.length > 0) doubt('not-in-text', `before-${sentence.id}`, before[0]);
    const isUnread = own.length === 0 && !sentence.isPage && scripts[index]?.words.length !== 0;
    const run = isInRun && isUnread ? doubts.pop() : undefined;
    if (run) doubts.push({ ...run, sentences: run.sentences + 1 });
    else if (isUnread) doubt('not-read', sentence.id);
    else if (unsure.has(index) && !sentence.isPage) doubt('unsure', sentence.id, own[0]);
    if (after.length > 0) doubt('not-in-text', `after-${sentence.id}`, after[0]);
    isInRun = isUnread || (isInRun && own.length === 0);
  }
  return { audio: new Map(sentences.map(({ id }, index) => [id, audio[index] as SentenceAudio])), doubts };
}

async function wordsOfFormulas(
  elements: readonly TextElement[],
  language: string,
): Promise<Map<TextElement, string>> {
  const words = new Map<TextElement, string>();
  for (const formula of elements.filter(({ math }) => math)) {
    const [{ text = '', mathml = '' } = {}] = utterancesOf(formula, language);
    words.set(formula, (await mathToWords(mathml, language).catch(() => '')) || text || rawText(formula));
  }
  return words;
}

/** `flattened` are the elements that the format has no place for, if they are formulas or ruby. */
function lossesOf(
  book: Book,
  sentences: readonly Sentence[],
  flattened: readonly TextElement[],
): CodedMessage[] {
  const pages = book.navigation.pages.length - sentences.filter(({ isPage }) => isPage).length;
  return [
    ...(pages > 0
      ? [coded('Page numbers that are not in the text itself are left out: {count}.', { count: pages })]
      : []),
    ...(flattened.some(({ math, tag }) => math || tag === 'ruby')
      ? [coded('Formulas are written out in words, and ruby is left out. An EPUB keeps both.')]
      : []),
  ];
}
