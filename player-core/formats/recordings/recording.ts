import { roundToMicroseconds } from '../../book/clock-value.ts';
import type { CodedMessage } from '../../book/coded-message.ts';
import type { CopyGuard } from '../../book/copy-guard.ts';
import type { Seconds } from '../../book/position.ts';
import type { Section } from '../../book/section.ts';
import type { XmlElement } from '../../xml/xml-element.ts';
import { makeElement } from '../../xml/xml-element.ts';
import type { Source } from '../book-reading.ts';
import type { Caption } from '../mp4/timed-text.ts';
import { readSmil } from '../smil/read-smil.ts';

export interface Chapter {
  readonly begin: Seconds;
  readonly title: string;
  /** Only where Bellis made the title up. */
  readonly codedTitle?: CodedMessage | undefined;
  /** 1 is the outermost. */
  readonly level?: number;
}

/** One audio file, with what it says of itself. */
export interface Recording {
  readonly path: string;
  readonly format: string;
  /** Absent where the file could not be read. */
  readonly fingerprint?: string;
  readonly title?: string | undefined;
  readonly album?: string | undefined;
  readonly artist?: string | undefined;
  readonly track?: number | undefined;
  /** How many tracks its tags say that its disc has. */
  readonly trackCount?: number | undefined;
  readonly disc?: number | undefined;
  readonly language?: string | undefined;
  readonly guard?: CopyGuard | undefined;
  readonly duration?: Seconds;
  /** For a file that does not state its duration. */
  readonly roughDuration?: Seconds;
  /** Its tags may be in an old code page. */
  readonly mayBeLegacy?: boolean;
  /** In the order of their times. */
  readonly chapters: readonly Chapter[];
  /** Chapters that are left out, since they start after the `duration`. */
  readonly lateChapters?: readonly Chapter[];
  /** The chapters that release 1 found. Marks are stored by their numbers. */
  readonly numberedChapters?: readonly Chapter[];
  readonly captions?: (() => Promise<Caption[]>) | undefined;
}

/** Left and Right move by this much where nothing divides a chapter. */
const STEP: Seconds = 15;

const numberedId = (index: number): string => `c${index + 1}`;

/** A chapter that has no number is known by its time, so that its marks do not depend on what other chapters there are. */
export function chapterId({ numberedChapters = [] }: Recording, { begin, title }: Chapter): string {
  const isAtTime = (numbered: Chapter): boolean => numbered.begin === begin;
  const same = numberedChapters.findIndex((numbered) => isAtTime(numbered) && numbered.title === title);
  const index = same < 0 ? numberedChapters.findIndex(isAtTime) : same;
  if (index >= 0) return numberedId(index);
  return begin > 0 ? `at${Math.round(begin * 1000)}` : 'start';
}

const captionId = (index: number): string => `t${index + 1}`;

/**
 * A phrase starts with each caption, and with each chapter that starts outside one. The sound between two
 * captions is a further clip of the first, so none is lost.
 */
export async function sectionOfRecording(
  recording: Recording,
  source: Source,
  index: number,
): Promise<Section> {
  const { path, chapters, numberedChapters = [], captions: read, duration } = recording;
  const captions = (await read?.()) ?? [];
  const starts = new Map([
    ...numberedChapters.map(({ begin }, at) => [numberedId(at), begin] as const),
    ...chapters.map((chapter) => [chapterId(recording, chapter), chapter.begin] as const),
  ]);
  const cuts = [
    { time: 0 },
    ...captions.flatMap(({ begin, end }, caption) => [{ time: begin, caption }, { time: end }]),
    ...[...starts].map(([chapter, begin]) => ({ time: Math.max(0, begin), chapter })),
  ].map((cut: { time: Seconds; caption?: number; chapter?: string }) => ({
    ...cut,
    time: roundToMicroseconds(cut.time),
  }));
  // At one time a caption goes first, so that a chapter which starts with it lies in its phrase.
  cuts.sort(
    (one, other) =>
      one.time - other.time ||
      Number(one.caption === undefined) - Number(other.caption === undefined) ||
      Number(one.chapter === undefined) - Number(other.chapter === undefined),
  );

  const pars: { id: string; children: XmlElement[] }[] = [];
  let captionEnd = 0;
  let ids: string[] = [];
  for (const [at, { time, caption, chapter }] of cuts.entries()) {
    const isSamePhrase = ids.length > 0 || time < captionEnd;
    if (caption !== undefined) {
      pars.push({
        id: captionId(caption),
        children: [makeElement('text', { src: `#${captionId(caption)}` })],
      });
      captionEnd = roundToMicroseconds(captions[caption]?.end ?? 0);
    } else if (chapter !== undefined && !isSamePhrase) pars.push({ id: chapter, children: [] });
    else if (pars.length === 0) pars.push({ id: 'start', children: [] });
    if (chapter !== undefined) ids.push(chapter);
    const end = cuts[at + 1]?.time;
    if (end === time || time > (duration ?? Infinity) - 0.001) continue;
    const [id, ...others] = ids;
    const clip = { src: '#', clipBegin: time.toFixed(6), clipEnd: end?.toFixed(6) ?? '', ...(id && { id }) };
    pars
      .at(-1)
      ?.children.push(
        makeElement('audio', clip),
        ...others.map((other) => makeElement('anchor', { id: other })),
      );
    ids = [];
  }
  const body = makeElement(
    'body',
    {},
    pars.map(({ id, children }) => makeElement('par', { id }, children)),
  );
  const resolve = (uri: string): string => (uri === '#' ? path : path + uri);
  const section = readSmil(
    { ...source, root: makeElement('smil', {}, [body]), resolve, report: () => {} },
    index,
  );
  const words = new Map(captions.map((caption, at) => [`${path}#${captionId(at)}`, caption.words]));
  return {
    ...section,
    phrases: section.phrases.map((phrase) => ({ ...phrase, words: words.get(phrase.ref) })),
    step: captions.length > 1 ? undefined : STEP,
  };
}

export async function textOfRecording({ captions, language = '' }: Recording): Promise<XmlElement> {
  const paragraphs = ((await captions?.()) ?? []).map(({ markup }, at) =>
    makeElement('p', {}, [makeElement('span', { id: captionId(at) }, markup)]),
  );
  return makeElement('body', { lang: language }, paragraphs);
}
