import type { PhraseToTime } from '../../player-core/align/word-times.ts';
import { AudioLibrary } from '../../player-core/audio/audio-library.ts';
import type { Book } from '../../player-core/book/book.ts';
import { asBookError } from '../../player-core/book/book-error.ts';
import type { Clip, Phrase } from '../../player-core/book/section.ts';
import { BookText } from '../../player-core/text/book-text.ts';
import { loadBook, type SkipOptions, tellOfMissingParts } from './load-book.ts';
import { print, printJson, tell } from './terminal.ts';

export async function timelineCommand(
  path: string,
  options: SkipOptions & { json?: boolean; words?: boolean },
): Promise<void> {
  const order = await loadBook(path, options);
  await tellOfMissingParts(order.timeline);
  const phrases: Phrase[] = [];
  for await (const step of order.steps()) {
    if (step.kind === 'phrase') phrases.push(step.place.phrase);
  }
  const words = options.words ? await wordsOf(order.timeline.book, phrases) : [];
  if (options.json)
    printJson(
      phrases.map(({ ref, text, clips }, at) => ({ ref, text: text ?? null, clips, words: words[at] })),
    );
  else
    print(
      phrases.flatMap((phrase, at) => [describe(phrase), ...(words[at] ?? []).map(describeWord)]).join('\n'),
    );
}

type Word = Clip & { readonly text: string };

/** A file that cannot be read is told of once, and its phrases get no words. */
async function wordsOf(book: Book, phrases: readonly Phrase[]): Promise<Word[][]> {
  const [{ WordTimer }, { builtInVoices }] = await Promise.all([
    import('../../player-core/align/word-times.ts'),
    import('../speech/built-in-voices.ts'),
  ]);
  const timer = new WordTimer(new AudioLibrary(book.files), builtInVoices());
  const bookText = new BookText(book);
  const faults = new Set<string>();
  const noteFault = (error: unknown): undefined => {
    faults.add(asBookError(error).message);
  };
  const toTime: (PhraseToTime | undefined)[] = [];
  for (const { text, clips } of phrases) {
    const hasBoth = text && clips.length > 0 && book.texts.length > 0;
    const spoken = hasBoth ? await bookText.utterancesOf(text).catch(noteFault) : undefined;
    toTime.push(spoken && { ...spoken, clips });
  }
  await timer.practise(toTime.filter((phrase) => phrase !== undefined));
  const words: Word[][] = [];
  for (const phrase of toTime) {
    const found = phrase && (await timer.time(phrase).catch(noteFault));
    words.push((found ?? []).map((word) => ({ text: word.text, ...word.clip })));
  }
  for (const fault of faults) tell(fault);
  return words;
}

const describeWord = (word: Word): string => `    ${word.text}  ${describeClip(word)}`;

const describeClip = ({ src, begin, end }: Clip): string =>
  `${src} ${begin.toFixed(3)}-${end?.toFixed(3) ?? 'end'}`;

function describe({ ref, text = '-', clips }: Phrase): string {
  return [ref, text, ...clips.map(describeClip)].join('  ');
}
