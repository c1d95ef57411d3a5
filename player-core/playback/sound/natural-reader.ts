import type { Pcm } from '../../audio/pcm.ts';
import { codedMessageOf } from '../../book/coded-message.ts';
import type { Seconds } from '../../book/position.ts';
import type { NaturalClause, NaturalSentence } from '../../speech/natural-sentence.ts';
import { NaturalSynthesis, type Wanted } from '../../speech/natural-synthesis.ts';
import type { ChosenVoice, NaturalVoices } from '../../speech/voice.ts';
import type { Notice } from '../notice.ts';
import type { Delay } from '../patience.ts';

/** The sound that must be left in the queue when the built-in voice is called on, for it to start with no gap. */
const RESERVE: Seconds = 2;
/** With nothing in the queue, as after a jump: the longest wait for a voice that is loading, for a clause, and for a word. */
const LOADING_WAIT: Seconds = 2;
const CLAUSE_WAIT: Seconds = 1;
const WORD_WAIT: Seconds = 0.4;
/** A clause is heard while the rest of it is made only if the voice is this much faster than the listening. */
const SAFE_LEAD = 2;

/** The stream that a voice is speaking into. */
export interface SoundFeed {
  readonly speed: number;
  hasStopped(): boolean;
  /** How long the listener can go on with what they have been given. */
  queuedSeconds(): Promise<Seconds>;
}

export interface NaturalReaderOptions {
  /** Without it nobody is listening, so the voice is waited for however long it takes, and a fault of it is thrown. */
  readonly delay: Delay | undefined;
  readonly clock: () => number;
  notify(notice: Notice): void;
}

/** A sentence as it is given to a voice. */
export interface SentenceText {
  readonly text: string;
  readonly language: string;
  /** Reading starts here, so this may be the end of a sentence that was made before. */
  readonly isResumed?: boolean;
}

/** What comes of a sentence: the sound of each word, and last perhaps the index from which the built-in voice must say it. */
type Outcome = { readonly index: number; readonly pcm: Pcm | undefined };

/** Decides whether a natural voice has its sound in time. Where it has not, the listener gets the built-in voice, and never a silence. */
export class NaturalReader {
  private readonly synthesis: NaturalSynthesis;
  private current: Wanted | undefined;
  private ahead: readonly Wanted[] = [];
  /** Counts the calls of `prepare`, since an earlier one may finish after a later. */
  private preparations = 0;
  /** The stream in which the voice was last too late. There is no waiting in silence for it again. */
  private lateIn: SoundFeed | undefined;
  private readonly told = new Set<string>();

  constructor(
    readonly voices: NaturalVoices,
    private readonly options: NaturalReaderOptions,
  ) {
    this.synthesis = new NaturalSynthesis(voices.engine, options.clock, options.delay !== undefined);
  }

  /** Makes these sentences next, in this order, in place of any that were to come. */
  async prepare(sentences: Promise<readonly SentenceText[]>): Promise<void> {
    const preparation = ++this.preparations;
    const ahead: Wanted[] = [];
    for (const sentence of await sentences) {
      const voice = await this.voices.voiceFor(sentence.language, 'book');
      if (preparation !== this.preparations) return;
      if (voice) ahead.push(this.wantedFor(voice, sentence));
    }
    if (preparation !== this.preparations) return;
    this.ahead = ahead;
    this.update();
  }

  async *speak(voice: ChosenVoice, given: SentenceText, feed: SoundFeed): AsyncGenerator<Outcome> {
    if (feed.hasStopped()) return;
    const wanted = this.wantedFor(voice, given);
    const { sentence, clauses } = wanted;
    const from = sentence.text.length - given.text.length;
    this.ahead = this.ahead.filter((next) => next.sentence !== sentence);
    this.current = wanted;
    try {
      for (const clause of clauses) {
        const canStart = (): boolean => this.canStart(clause, feed);
        if (!(await this.waitFor(canStart, sentence, feed, CLAUSE_WAIT)))
          return yield this.giveUp(sentence, feed, clause.index - from);
        const words = clause.words ?? [];
        for (const word of words.slice(lastIndexUpTo(words, from))) {
          if (!(await this.waitFor(word.isReady, sentence, feed, WORD_WAIT)))
            return yield this.giveUp(sentence, feed, word.index - from);
          yield { index: Math.max(0, word.index - from), pcm: word.pcm() };
        }
      }
      this.lateIn = undefined;
    } finally {
      this.release(wanted);
    }
  }

  private wantedFor(voice: ChosenVoice, { text, isResumed }: SentenceText): Wanted {
    const sentence = this.synthesis.sentenceFor(voice, text, isResumed);
    const { clauses } = sentence;
    return { sentence, clauses: clauses.slice(lastIndexUpTo(clauses, sentence.text.length - text.length)) };
  }

  private canStart(clause: NaturalClause, { speed }: SoundFeed): boolean {
    return clause.isDone || (clause.secondsMade > 0 && this.synthesis.pace * speed * SAFE_LEAD < 1);
  }

  /** Gives whether the condition has come true in time. */
  private async waitFor(
    isReady: () => boolean,
    sentence: NaturalSentence,
    feed: SoundFeed,
    leastWait: Seconds,
  ): Promise<boolean> {
    if (isReady() || feed.hasStopped()) return isReady();
    const { synthesis } = this;
    const { delay } = this.options;
    let stopListening = (): void => {};
    const settled = new Promise<void>((resolve) => {
      const check = (): void => {
        if (isReady() || sentence.failure || feed.hasStopped()) resolve();
      };
      stopListening = synthesis.onStep(check);
      check();
    });
    if (delay) synthesis.hurry = feed.speed;
    this.update();
    const timeIsUp = async (wait: Delay): Promise<void> => {
      const least = synthesis.isLoaded(sentence.voice) ? leastWait : LOADING_WAIT;
      await wait(Math.max((await feed.queuedSeconds()) - RESERVE, this.lateIn === feed ? 0 : least));
    };
    await Promise.race([settled, ...(delay ? [timeIsUp(delay)] : [])]).finally(stopListening);
    return isReady();
  }

  /** Each cause is told once. A voice that is still loading is not slow. */
  private giveUp(sentence: NaturalSentence, feed: SoundFeed, index: number): Outcome {
    const { failure, voice } = sentence;
    if (failure && !this.options.delay) throw failure.error;
    if (!feed.hasStopped()) {
      this.lateIn = feed;
      if (failure)
        this.tellOnce({ kind: 'voice-failed', coded: codedMessageOf(failure.error) }, voice.revision);
      else if (this.synthesis.isLoaded(voice)) this.tellOnce({ kind: 'voice-slow' });
    }
    if (this.current?.sentence === sentence && !feed.hasStopped()) this.release(this.current);
    return { index: Math.max(0, index), pcm: undefined };
  }

  private tellOnce(notice: Notice, revision?: number): void {
    const cause = JSON.stringify([notice, revision]);
    if (!this.told.has(cause)) this.options.notify(notice);
    this.told.add(cause);
  }

  private release(wanted: Wanted): void {
    if (this.current !== wanted) return;
    this.current = undefined;
    this.synthesis.hurry = undefined;
    this.update();
  }

  private update(): void {
    this.synthesis.want(this.current ? [this.current, ...this.ahead] : this.ahead);
  }
}

/** The position of the last part that starts at or before an index of the text, or else of the first. */
function lastIndexUpTo(parts: readonly { readonly index: number }[], index: number): number {
  return Math.max(
    0,
    parts.findLastIndex((part) => part.index <= index),
  );
}
