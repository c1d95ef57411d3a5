import type { Pcm } from '../audio/pcm.ts';
import type { Seconds } from '../book/position.ts';
import { pronounce } from './pronunciations.ts';
import { clausesOf } from './speech-pieces.ts';
import type { ChosenVoice, SpeechPlan, VoiceEngine } from './voice.ts';

/** A sample depends on this many frames to either side. With them, sound that is made in parts has no seams. */
const CONTEXT_FRAMES = 12;
/** The most sound that is made at once. The engine keeps the memory that its longest step has needed. */
export const LONGEST_STEP: Seconds = 4;
/** The voices end with next to no silence. */
const PAUSE_AFTER_CLAUSE: Seconds = 0.12;
const PAUSE_AFTER_SENTENCE: Seconds = 0.25;
/** A clause that is cut where it has no punctuation must not sound like the end of its sentence. */
const PUNCTUATED = /\p{P}\s*$/u;

/** One word of a clause, with its index in the sentence. */
export interface SpokenWord {
  readonly index: number;
  isReady(): boolean;
  /** A copy, which the caller may give away. */
  pcm(): Pcm;
}

/** As much of a sentence as the voice takes in at once. Its sound is made from the start on, a part at a time. */
export class NaturalClause {
  /** They are known before any sound is. */
  words: readonly SpokenWord[] | undefined;
  /** It is let go once all the sound is made. */
  private plan: SpeechPlan | undefined;
  private samples = new Float32Array();
  private nextFrame = 0;

  constructor(
    private readonly voice: string,
    private readonly said: string,
    /** Leads from an index in what is said to one in the sentence. */
    private readonly indexOf: (index: number) => number,
    private readonly pause: Seconds,
  ) {}

  get index(): number {
    return this.indexOf(0);
  }

  get isDone(): boolean {
    return this.words !== undefined && !this.plan;
  }

  get secondsMade(): Seconds {
    const { plan } = this;
    return plan ? (this.nextFrame * plan.samplesPerFrame) / plan.sampleRate : 0;
  }

  /** Plans the clause, or else makes about so much more of its sound. It gives how much sound the engine worked on. */
  async advance(engine: VoiceEngine, seconds: Seconds): Promise<Seconds> {
    const { plan, nextFrame: start } = this;
    if (!plan) {
      this.layOut(await engine.plan(this.voice, this.said));
      return 0;
    }
    const { frames, features, samplesPerFrame, sampleRate } = plan;
    const wanted = start + Math.ceil((seconds * sampleRate) / samplesPerFrame);
    const end = wanted + 2 * CONTEXT_FRAMES < frames ? wanted : frames;
    const from = Math.max(0, start - CONTEXT_FRAMES);
    const to = Math.min(frames, end + CONTEXT_FRAMES);
    const width = features.length / frames;
    const made = await engine.render(this.voice, features.slice(from * width, to * width));
    const exact = made.subarray((start - from) * samplesPerFrame, (end - from) * samplesPerFrame);
    this.samples.set(exact, start * samplesPerFrame);
    this.nextFrame = end;
    if (end === frames) this.plan = undefined;
    return made.length / sampleRate;
  }

  private layOut(plan: SpeechPlan): void {
    const { sampleRate, samplesPerFrame, frames } = plan;
    const all = plan.words.map(({ index, frame }) => ({ index: this.indexOf(index), frame }));
    // Several words may be said for one that is written.
    const starts = all.filter(({ index }, at) => index > (all[at - 1]?.index ?? -1));
    this.samples = new Float32Array(frames * samplesPerFrame + Math.round(this.pause * sampleRate));
    this.plan = starts.length > 0 ? plan : undefined;
    this.words = starts.map(({ index, frame }, at) =>
      this.wordOf(index, sampleRate, samplesPerFrame, [
        at === 0 ? 0 : frame,
        starts[at + 1]?.frame ?? Infinity,
      ]),
    );
  }

  /** It takes no plan, since it would keep that in memory. */
  private wordOf(
    index: number,
    sampleRate: number,
    samplesPerFrame: number,
    [start, end]: readonly [number, number],
  ): SpokenWord {
    return {
      index,
      isReady: () => this.isDone || this.nextFrame >= end,
      pcm: () => ({
        sampleRate,
        channels: 1,
        samples: this.samples.slice(start * samplesPerFrame, end * samplesPerFrame),
      }),
    };
  }
}

/** A sentence in a natural voice, as far as it has been made. */
export class NaturalSentence {
  readonly clauses: readonly NaturalClause[];
  /** Why no more of it can be made. */
  failure: { readonly error: unknown } | undefined;

  constructor(
    readonly voice: ChosenVoice,
    readonly text: string,
  ) {
    const said = pronounce(text, voice.pronunciations);
    this.clauses = clausesOf(said.text).map((clause, at, all) => {
      const isLast = at === all.length - 1;
      const words = isLast || PUNCTUATED.test(clause.text) ? clause.text : `${clause.text.trimEnd()},`;
      const pause = isLast ? PAUSE_AFTER_SENTENCE : PAUSE_AFTER_CLAUSE;
      return new NaturalClause(voice.id, words, (index) => said.indexOf(clause.index + index), pause);
    });
  }
}

/** All the sound of a short text at once, for what is said while no book is open. */
export async function renderWhole(engine: VoiceEngine, voice: ChosenVoice, text: string): Promise<Pcm> {
  const words: Pcm[] = [];
  for (const clause of new NaturalSentence(voice, text).clauses) {
    while (!clause.isDone) await clause.advance(engine, LONGEST_STEP);
    words.push(...(clause.words ?? []).map((word) => word.pcm()));
  }
  const samples = new Float32Array(words.reduce((total, word) => total + word.samples.length, 0));
  let reached = 0;
  for (const word of words) {
    samples.set(word.samples, reached);
    reached += word.samples.length;
  }
  return { sampleRate: words[0]?.sampleRate ?? 22050, channels: 1, samples };
}
