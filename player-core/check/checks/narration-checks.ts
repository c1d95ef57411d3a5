import { FRAME } from '../../align/features.ts';
import { judgeNarration } from '../../align/narration-judge.ts';
import type { NarrationFault, Reading } from '../../align/reading.ts';
import { scriptOf } from '../../align/script.ts';
import { type PhraseSound, soundOfClips } from '../../align/word-times.ts';
import { AudioLibrary } from '../../audio/audio-library.ts';
import type { Book } from '../../book/book.ts';
import { ignoreBookError } from '../../book/book-error.ts';
import { splitReference } from '../../book/reference.ts';
import { type Clip, lineage, type Phrase } from '../../book/section.ts';
import { plainText } from '../../book/text-document.ts';
import { Timeline } from '../../playback/timeline.ts';
import type { Voices } from '../../speech/voice.ts';
import { BookText } from '../../text/book-text.ts';
import type { Comparison } from '../check-result.ts';
import type { Inspection } from '../inspection.ts';
import type { RuleId } from '../rules.ts';

interface PhraseReading extends Reading {
  readonly phrase: Phrase;
  readonly raw: string;
  readonly sound: PhraseSound;
}

const FREE_ROLES = /page|noteref|annoref|linenum|prodnote|^(td|th|tr|table|img|imggroup|figure)$/i;
const RULES: Readonly<Record<NarrationFault['kind'], RuleId>> = {
  'other-text': 'narration-other-text',
  shifted: 'narration-shifted',
  unread: 'narration-unread',
  extra: 'narration-extra',
  cut: 'narration-cut-word',
};
const LONGEST_QUOTE = 90;
/** Of the time, this much goes to decoding and speaking, and the rest to comparing. */
const READING_SHARE = 0.7;

/** Compares the audio of each phrase with its text, as the built-in voice speaks it. Gives how much could be compared. */
export async function checkNarration(
  inspection: Inspection,
  book: Book,
  voices: Pick<Voices, 'builtIn' | 'mathToWords'>,
  onProgress?: (share: number) => void,
): Promise<Comparison> {
  const readings = await readingsOf(book, voices, (share) => onProgress?.(share * READING_SHARE));
  const faults = judgeNarration(readings, (share) =>
    onProgress?.(READING_SHARE + share * (1 - READING_SHARE)),
  );
  const unsure = readings.filter(({ script }) => script.isUnsure).length;
  const note = (message: string): void => inspection.report('not-checked', { file: book.mainFile }, message);
  if (readings.length === 0) note('The narration is not compared with the text, since no phrase has both.');
  else if (!faults)
    note(
      'The narration is not compared with the text: most of it does not match. The language may be wrongly stated, or the built-in voice may not speak it well.',
    );
  else if (unsure > 0)
    note(
      `The narration of ${unsure} phrases is not compared with their text, which holds formulas, or kanji with no reading.`,
    );
  for (const fault of faults ?? []) {
    const { phrase, sound, features } = readings[fault.at] as PhraseReading;
    const { offset, clip } = sound.clipAt(
      'frame' in fault ? Math.max(0, fault.frame - 1 / FRAME) : 0,
      features.count,
    );
    const rule = fault.isDoubt ? 'narration-doubt' : RULES[fault.kind];
    const message = fault.isDoubt ? describeDoubt(fault, readings) : describeFault(fault, readings);
    inspection.report(rule, { file: splitReference(phrase.ref).path }, message, {
      ref: phrase.ref,
      timeOffset: offset,
      audio: clip,
    });
  }
  if (readings.length === 0 || !faults) return 'not-possible';
  return unsure > 0 ? 'in-part' : 'compared';
}

/** Phrases in a row that share one element of the text are one reading. A file that cannot be read has been reported already. */
async function readingsOf(
  book: Book,
  voices: Pick<Voices, 'builtIn' | 'mathToWords'>,
  onProgress: (share: number) => void,
): Promise<PhraseReading[]> {
  const [timeline, text, audio] = [new Timeline(book), new BookText(book), new AudioLibrary(book.files)];
  const groups: { phrase: Phrase; clips: Clip[] }[] = [];
  for (const index of book.texts.length > 0 ? book.spine.keys() : []) {
    for (const phrase of (await timeline.section(index)).phrases) {
      // The text of an audio-only DAISY 2.02 book is its contents, so a heading there stands for its whole chapter.
      if (splitReference(phrase.text ?? '').path === book.mainFile) continue;
      const last = groups.at(-1);
      if (last && last.phrase.text === phrase.text) last.clips.push(...phrase.clips);
      else if (phrase.text && phrase.clips.length > 0) groups.push({ phrase, clips: [...phrase.clips] });
    }
  }
  const pages = new Set(book.navigation.pages.map(({ label }) => label.text));
  const readings: PhraseReading[] = [];
  for (const [index, { phrase, clips }] of groups.entries()) {
    onProgress(index / groups.length);
    const loaded = await Promise.all([
      text.utterancesOf(phrase.text ?? ''),
      soundOfClips(audio, clips),
    ]).catch(ignoreBookError);
    if (!loaded) continue;
    const [spoken, sound] = loaded;
    const [context] = await text.contextsOf([phrase.text]);
    const roles = [
      ...lineage(phrase.container).flatMap(({ role, skippable }) => [role, skippable]),
      ...(context?.blocks.map(({ role }) => role) ?? []),
    ];
    const before = groups[index - 1]?.clips.at(-1);
    const script = await scriptOf(spoken, voices);
    readings.push({
      phrase,
      sound,
      script,
      raw: spoken.raw,
      features: sound.features,
      isFree:
        !/\p{L}{2}/u.test(spoken.raw) ||
        pages.has(plainText(spoken.raw)) ||
        roles.some((role) => FREE_ROLES.test(role ?? '')),
      touches:
        before?.src === clips[0]?.src && Math.abs((before?.end ?? -1) - (clips[0]?.begin ?? 0)) < FRAME,
    });
  }
  return readings;
}

/** The text of a reading, or the words of it from one to another. */
function quote(reading: PhraseReading | undefined, firstWord = 0, lastWord = Infinity): string {
  const { raw = '', script } = reading ?? {};
  const start = firstWord > 0 ? script?.words[firstWord]?.index : 0;
  const last = script?.words[lastWord];
  const words = plainText(raw.slice(start, last && last.index + last.length));
  return `"${words.length > LONGEST_QUOTE ? `${words.slice(0, LONGEST_QUOTE)}…` : words}"`;
}

function describeFault(fault: NarrationFault, readings: readonly PhraseReading[]): string {
  const reading = readings[fault.at];
  switch (fault.kind) {
    case 'other-text':
      return fault.belongsTo === undefined
        ? `The text is ${quote(reading)}, but the audio says something else.`
        : `The text is ${quote(reading)}, but the audio says ${quote(readings[fault.belongsTo])}.`;
    case 'shifted':
      return `From ${quote(reading)} on, each of ${fault.count} phrases has the audio of the one ${fault.direction > 0 ? 'after' : 'before'} it.`;
    case 'unread':
      return `The narrator does not read ${quote(reading, fault.firstWord, fault.lastWord)}.`;
    case 'extra':
      return `${fault.seconds.toFixed(1)} s of speech in the phrase ${quote(reading)} are not in its text.`;
    case 'cut': {
      const word = quote(readings[fault.at - Number(fault.isInEarlier)], fault.word, fault.word);
      return `The phrase ${quote(reading)} starts in the middle of speech, at the word ${word}.`;
    }
  }
}

function describeDoubt(fault: NarrationFault, readings: readonly PhraseReading[]): string {
  const reading = readings[fault.at];
  switch (fault.kind) {
    case 'other-text':
    case 'shifted':
      return `Bellis cannot tell whether the audio says ${quote(reading)}.`;
    case 'unread':
      return `Bellis cannot tell whether the narrator reads ${quote(reading, fault.firstWord, fault.lastWord)}.`;
    case 'extra':
      return `${fault.seconds.toFixed(1)} s of speech in the phrase ${quote(reading)} may not be in its text.`;
    case 'cut':
      return `The phrase ${quote(reading)} may start in the middle of a word.`;
  }
}
