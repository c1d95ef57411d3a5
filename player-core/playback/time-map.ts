import type { AudioFile } from '../audio/audio-file.ts';
import type { AudioLibrary } from '../audio/audio-library.ts';
import { ignoreBookError } from '../book/book-error.ts';
import type { BookCache } from '../book/book-files.ts';
import { roundToMicroseconds } from '../book/clock-value.ts';
import { MediaAway } from '../book/media-unit.ts';
import type { Position, Seconds } from '../book/position.ts';
import { type Phrase, statedLength } from '../book/section.ts';
import { moveTo, type Place } from './place.ts';
import type { Pace, Timeline } from './timeline.ts';

/** A clip that ends less than this after its file is taken at its word. */
const OVERRUN: Seconds = 0.5;
const CACHE_NAME = 'section starts';

interface CachedStarts {
  readonly spine: string;
  readonly starts: Seconds[];
}

/**
 * Where each phrase lies in the time of the whole book. Time is added up from the clips, with every
 * skippable structure counted (Z39.86 §3.2.3), because the totals that books state are often wrong.
 */
export class TimeMap {
  private readonly phraseStarts = new Map<number, Seconds[]>();
  /** The start of each section that has been measured, and then the end of the last of them. */
  private sectionStarts: Seconds[] = [0];
  /** The sections that were measured too short, each with the file that could not be read. */
  private readonly lacking = new Map<number, string>();
  /** Every file has been there, and as long as the book says. Only then are the starts cached. */
  private isRegular = true;
  private recalling: Promise<void> | undefined;

  constructor(
    protected readonly timeline: Timeline,
    private readonly audio: AudioLibrary,
    private readonly cache?: BookCache,
  ) {}

  /** Undefined until `measure` has finished. */
  get duration(): Seconds | undefined {
    return this.sectionStarts[this.timeline.length];
  }

  /** Gives the length of the book. Unless that is cached, it reads every section. */
  async measure(pace?: Pace): Promise<Seconds> {
    await this.forgetWhatIsBack();
    return this.startOfSection(this.timeline.length, pace);
  }

  /** For when a media unit has come, whose length was only known from what the book states. */
  forgetEstimates(): void {
    this.sectionStarts = [0];
  }

  /** Undefined until the sections before the place have been measured, and its own if that is very long. */
  async elapsedAt({ phrase, offset }: Place): Promise<Seconds | undefined> {
    await this.remeasureIfBack(phrase.section);
    const start = this.sectionStarts[phrase.section];
    if (start === undefined || (await this.isPutOff(phrase.section))) return undefined;
    return start + (await this.startOf(phrase)) + offset;
  }

  async durationOf(phrase: Phrase): Promise<Seconds> {
    await this.remeasureIfBack(phrase.section);
    const starts = await this.startsIn(phrase.section);
    return (starts[phrase.index + 1] ?? 0) - (starts[phrase.index] ?? 0);
  }

  /** A time past the end gives the start of the last phrase. */
  async placeAtTime(time: Seconds): Promise<Place | undefined> {
    if (await this.forgetWhatIsBack()) await this.measure();
    for (let section = 0; section < this.timeline.length; section++) {
      if (time < (await this.startOfSection(section + 1))) {
        return this.placeInSection(section, Math.max(0, time - (await this.startOfSection(section))));
      }
    }
    const last = this.timeline.length - 1;
    const { phrases } = await this.timeline.section(last);
    const phrase = await this.timeline.phraseFrom(last, phrases.length - 1, -1);
    return phrase && { phrase, offset: 0 };
  }

  /** Z39.86 §9.1: the offset counts from the start of the container, which may hold many phrases. */
  async placeAtPosition({ ref, timeOffset }: Position): Promise<Place | undefined> {
    const start = await this.timeline.placeOf(ref);
    if (!start || timeOffset <= 0) return start;
    const { phrase, entered } = start;
    await this.remeasureIfBack(phrase.section);
    const offset = roundToMicroseconds(start.offset + timeOffset);
    if (phrase.clips[0] && offset < statedLength(phrase.clips[0]) && (await this.isPutOff(phrase.section)))
      return { ...moveTo(start, phrase), offset };
    const starts = await this.startsIn(phrase.section);
    const time = (starts[phrase.index] ?? 0) + start.offset + timeOffset;
    // A recording may have been divided into more chapters since the position was stored.
    const runsOn =
      (await this.timeline.section(phrase.section)).step && time > (starts[phrase.index + 1] ?? 0) + 0.001;
    const last = runsOn ? Infinity : Math.max(phrase.index, (entered?.end ?? 0) - 1);
    const found = await this.placeInSection(phrase.section, time, last);
    return found && { ...moveTo(start, found.phrase), offset: found.offset };
  }

  /** Adding up such a section would read all of it. */
  private async isPutOff(section: number): Promise<boolean> {
    return !this.phraseStarts.has(section) && (await this.timeline.section(section)).readMore?.(0) === true;
  }

  private async remeasureIfBack(section: number): Promise<void> {
    if (await this.forgetWhatIsBack([section])) await this.measure();
  }

  /** Drops the times of the sections whose files have come back, and gives whether there were any. */
  private async forgetWhatIsBack(sections = [...this.lacking.keys()]): Promise<boolean> {
    let isAnyBack = false;
    for (const section of sections) {
      const file = this.lacking.get(section);
      if (file === undefined || !(await this.timeline.canReach(file))) continue;
      this.lacking.delete(section);
      this.phraseStarts.delete(section);
      this.forgetEstimates();
      isAnyBack = true;
    }
    return isAnyBack;
  }

  private async placeInSection(section: number, time: Seconds, last = Infinity): Promise<Place | undefined> {
    const starts = await this.startsIn(section);
    const { phrases } = await this.timeline.section(section);
    const reached = starts.findLastIndex((start) => start <= roundToMicroseconds(time));
    const phrase = phrases[Math.min(reached, last, phrases.length - 1)];
    if (!phrase) return undefined;
    const offset = Math.min(time - (starts[phrase.index] ?? 0), await this.durationOf(phrase));
    return { phrase, offset: Math.max(0, roundToMicroseconds(offset)) };
  }

  private async startOf(phrase: Phrase): Promise<Seconds> {
    return (await this.startsIn(phrase.section))[phrase.index] ?? 0;
  }

  private async startOfSection(section: number, pace?: Pace): Promise<Seconds> {
    this.recalling ??= this.recall();
    await this.recalling;
    const starts = this.sectionStarts;
    while (starts.length <= section) {
      const index = starts.length - 1;
      const start = starts[index] ?? 0;
      const isAway = (await this.timeline.readWhole(index, pace)) instanceof MediaAway;
      if (isAway) this.isRegular = false;
      const end = isAway ? await this.statedStartAfter(index) : start + (await this.trueLengthOf(index));
      starts[index + 1] = roundToMicroseconds(Math.max(start, end));
      if (index + 1 === this.timeline.length && this.isRegular)
        this.cache?.keep(CACHE_NAME, {
          spine: this.timeline.book.spine.join('\n'),
          starts,
        } satisfies CachedStarts);
    }
    return starts[section] ?? 0;
  }

  /** A folder of audio files may have gained one, which no stamp would show. */
  private async recall(): Promise<void> {
    const kept = await this.cache?.recall<CachedStarts>(CACHE_NAME);
    if (kept?.spine === this.timeline.book.spine.join('\n')) this.sectionStarts = kept.starts;
  }

  /** Z39.86 §7.5: each SMIL file states the time before it, which spans the units that are away. */
  private async statedStartAfter(section: number): Promise<Seconds> {
    for (let index = section + 1; index < this.timeline.length; index++) {
      const next = await this.timeline.sectionOrAway(index);
      if (!(next instanceof MediaAway)) return next.statedStart ?? 0;
    }
    return this.timeline.book.metadata.statedDuration ?? 0;
  }

  private async startsIn(section: number): Promise<Seconds[]> {
    const starts = this.phraseStarts.get(section) ?? (await this.addUp(section));
    this.phraseStarts.set(section, starts);
    return starts;
  }

  /** This looks at the audio files, so it is left until the whole book is measured. */
  private async trueLengthOf(section: number): Promise<Seconds> {
    const statedEnds = new Map<string, Seconds>();
    for (const { clips } of (await this.timeline.section(section)).phrases) {
      for (const { src, end } of clips) statedEnds.set(src, Math.max(end ?? 0, statedEnds.get(src) ?? 0));
    }
    const trueEnds = new Map<string, Seconds>();
    for (const [src, end] of statedEnds) {
      const file = await this.open(src);
      if (file && file.roughLength / file.sampleRate < end - OVERRUN)
        trueEnds.set(src, await this.endOfFile(src));
    }
    if (trueEnds.size > 0) {
      this.isRegular = false;
      this.phraseStarts.set(section, await this.addUp(section, trueEnds));
    }
    return (await this.startsIn(section)).at(-1) ?? 0;
  }

  protected async addUp(section: number, trueEnds?: ReadonlyMap<string, Seconds>): Promise<Seconds[]> {
    const starts = [0];
    let time = 0;
    const { phrases, problem } = await this.timeline.section(section);
    if (problem) {
      this.isRegular = false;
      this.lacking.set(section, this.timeline.book.spine[section] ?? '');
    }
    for (const { clips } of phrases) {
      for (const { src, begin, end } of clips) {
        const knownEnd = end ?? (await this.endOfFile(src));
        if (end === null && knownEnd === 0 && !(await this.timeline.canReach(src)))
          this.lacking.set(section, src);
        time += Math.max(0, Math.min(knownEnd, trueEnds?.get(src) ?? Infinity) - begin);
      }
      starts.push(roundToMicroseconds(time));
    }
    return starts;
  }

  private async endOfFile(src: string): Promise<Seconds> {
    const file = await this.open(src);
    return file ? ((await file.length().catch(this.noteFault)) ?? 0) / file.sampleRate : 0;
  }

  private open(src: string): Promise<AudioFile | undefined> {
    return this.audio.open(src).catch(this.noteFault);
  }

  /** The narration reports a bad file when it gets there. */
  private readonly noteFault = (error: unknown): undefined => {
    this.isRegular = false;
    return ignoreBookError(error);
  };
}
