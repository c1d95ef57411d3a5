import { partitionPoint } from '../binary-search.ts';
import { asBookError } from '../book/book-error.ts';
import { MediaAway } from '../book/media-unit.ts';
import type { Seconds } from '../book/position.ts';
import { splitReference } from '../book/reference.ts';
import type { Clip, Phrase } from '../book/section.ts';
import type { Timeline } from '../playback/timeline.ts';
import { BookText } from '../text/book-text.ts';
import type { AudioProfile, ProfileFailure } from './audio/audio-profile.ts';
import { profileAudio } from './audio/audio-profile.ts';
import {
  isSilentClip,
  overlapOf,
  type Silence,
  type Stretch,
  silencesIn,
  without,
} from './audio/lost-sound.ts';
import type { Doubt, Loss, LossKind, Overview } from './check-result.ts';
import { LOSS_KINDS } from './check-result.ts';
import type { Inspection } from './inspection.ts';
import { exactTime } from './written-clips.ts';

/** A clip that ends less than this after its file has lost nothing. */
const OVERRUN: Seconds = 0.5;
/** Silent clips with no more than this between them make one finding. */
const SAME_SILENCE: Seconds = 1;

/** What is known of one audio file of the narration. */
interface MeasuredFile {
  readonly profile: AudioProfile | ProfileFailure;
  readonly silences: readonly Silence[];
}

/** Goes through every clip as the player would, and adds up what a reader would not hear. It reports each silence that counts. */
export async function overviewOf(
  inspection: Inspection,
  timeline: Timeline,
  listens: boolean,
): Promise<Overview> {
  const meter = new LossMeter(inspection, timeline, listens);
  for (const index of timeline.book.spine.keys()) await meter.addSection(index);
  meter.reportSilences();
  return meter.overview();
}

class LossMeter {
  private readonly text: BookText;
  private readonly files = new Map<string, MeasuredFile>();
  private readonly isTextReadable = new Map<string, boolean>();
  private readonly losses = new Map<LossKind, Loss>();
  private readonly doubts = new Set<Doubt>();
  private readonly lostParts = new Set<string>();
  private readonly silentClips: (Stretch & {
    readonly src: string;
    readonly ref: string;
    readonly timeOffset: Seconds;
  })[] = [];
  private seconds: Seconds = 0;
  private isLengthKnown = true;
  private clips = 0;
  /** Something can be read: text, or audio that is not lost. */
  private hasText = false;
  private hasSound = false;

  constructor(
    private readonly inspection: Inspection,
    private readonly timeline: Timeline,
    private readonly listens: boolean,
  ) {
    this.text = new BookText(timeline.book);
  }

  async addSection(index: number): Promise<void> {
    const { book } = this.timeline;
    const path = book.spine[index] ?? '';
    const { problem, phrases } = await this.timeline.section(index);
    if (problem instanceof MediaAway) {
      this.doubts.add('other-unit');
      this.isLengthKnown = false;
    } else if (problem && this.isPlainAudio) {
      this.loseUnknown(kindOfFailure(problem));
    } else if (problem) {
      this.lostParts.add(path);
    }
    for (const phrase of phrases) {
      if (phrase.clips.length === 0) await this.addUnnarrated(phrase);
      let offset = 0;
      for (const clip of phrase.clips) offset += await this.addClip(clip, phrase, offset);
    }
  }

  reportSilences(): void {
    const joined: typeof this.silentClips = [];
    for (const clip of this.silentClips) {
      const last = joined.at(-1);
      const runsOn = last?.src === clip.src && Math.abs(clip.begin - last.end) <= SAME_SILENCE;
      if (last && runsOn) joined[joined.length - 1] = { ...last, end: clip.end };
      else joined.push(clip);
    }
    for (const { src, begin, end, ref, timeOffset } of joined)
      this.inspection.report(
        'audio-silent',
        { file: src },
        `${src} is silent from ${exactTime(begin)} to ${exactTime(end)}, where the book has speech.`,
        { ref, timeOffset, audio: { src, begin, end } },
      );
  }

  overview(): Overview {
    const { uid, format, codedObstacle, obstacle } = this.timeline.book.metadata;
    this.addDoubts();
    this.addUnlistedLosses();
    const losses = LOSS_KINDS.flatMap((kind) => this.losses.get(kind) ?? []);
    const isUnplayable = obstacle !== undefined || !(this.clips > 0 ? this.hasSound : this.hasText);
    const isWhole = losses.length === 0 && this.lostParts.size === 0;
    const ifWhole = this.doubts.size > 0 ? 'unknown' : 'yes';
    const ifPlayable = isWhole ? ifWhole : 'partly';
    return {
      uid,
      format,
      plays: isUnplayable ? 'no' : ifPlayable,
      seconds: this.seconds,
      missing:
        obstacle === undefined ? losses.reduce((total, { seconds }) => total + seconds, 0) : this.seconds,
      isLengthKnown: this.isLengthKnown,
      losses,
      lostParts: this.lostParts.size,
      doubts: [...this.doubts],
      obstacle: obstacle === undefined ? null : (codedObstacle ?? { code: obstacle }),
    };
  }

  /** In a book of audio files alone, the clips are cut at its chapters, and say nothing of how long a file should be. */
  private get isPlainAudio(): boolean {
    const { tracks, metadata } = this.timeline.book;
    return tracks !== undefined && metadata.hasAudio;
  }

  private addDoubts(): void {
    const rules = new Set(this.inspection.findings.map(({ rule }) => rule));
    if (rules.has('chapter-time')) this.doubts.add('late-chapter');
    if (rules.has('track-gap')) this.doubts.add('track-gap');
    // A volume of DAISY 2.02 may link the others to a spoken request for their disc, so that only its length shows it.
    const { statedDuration = Infinity } = this.timeline.book.metadata;
    if (rules.has('other-unit') && this.seconds < statedDuration - 1) {
      this.doubts.add('other-unit');
      this.isLengthKnown = false;
    }
  }

  /** What no clip tells of: the tracks that a playlist names in vain, and the audio of parts that cannot be read, or are cut off. */
  private addUnlistedLosses(): void {
    const { findings, metadata, spine, texts } = this.timeline.book;
    // The player reads what there is of a file that is cut off. A narrated text is heard without its words.
    const parts = metadata.hasAudio ? spine : [...spine, ...texts];
    for (const { rule, severity, file } of findings)
      if (rule === 'well-formed' && severity === 'error' && parts.includes(file)) this.lostParts.add(file);
    if (findings.some(({ missingFiles }) => missingFiles)) this.loseUnknown('absent');
    if (this.lostParts.size === 0 || !metadata.hasAudio) return;
    const unaccounted = (metadata.statedDuration ?? 0) - this.seconds;
    if (unaccounted >= 1 && this.isLengthKnown) {
      this.lose('absent', unaccounted);
      this.seconds += unaccounted;
    } else {
      this.isLengthKnown = false;
    }
  }

  private async addUnnarrated({ text: ref }: Phrase): Promise<void> {
    const { path } = splitReference(ref ?? '');
    if (!this.timeline.book.texts.includes(path)) {
      this.hasText = true;
      return;
    }
    const isReadable =
      this.isTextReadable.get(path) ??
      (await this.timeline.book.readText(path).then(() => true, falseIfFaulty));
    this.isTextReadable.set(path, isReadable);
    if (isReadable) this.hasText = true;
    else this.lostParts.add(path);
  }

  /** Gives how long the clip should be. */
  private async addClip(clip: Clip, phrase: Phrase, offset: Seconds): Promise<Seconds> {
    const { profile, silences } = await this.fileOf(clip.src);
    const { begin } = clip;
    this.clips += 1;
    if (!('duration' in profile)) {
      const length = Math.max(0, (clip.end ?? begin) - begin);
      if (clip.end === null) this.loseUnknown(kindOfFailure(profile));
      this.lose(kindOfFailure(profile), length);
      this.seconds += length;
      return length;
    }
    const end = this.endOf(clip, profile);
    const length = Math.max(0, end - begin);
    const overrun = Math.min(length, end - profile.duration);
    this.seconds += length;
    if (overrun > OVERRUN) this.lose('cut', overrun);
    if (!profile.levels) this.doubts.add(this.listens ? 'no-decoder' : 'not-listened');

    const present = { begin, end: Math.min(end, profile.duration) };
    const holes = this.addHoles(present, profile);
    const silent = (await this.silentPartsOf(present, phrase, silences)).flatMap((part) =>
      without(part, holes),
    );
    // A decoder fades out before a hole and in after it, which is no loss of its own.
    for (const part of silent.filter((one) => holes.length === 0 || one.end - one.begin >= SAME_SILENCE)) {
      this.lose('silent', part.end - part.begin);
      this.silentClips.push({
        ...part,
        src: clip.src,
        ref: phrase.ref,
        timeOffset: offset + part.begin - begin,
      });
    }
    const isAllSilence = silences[0]?.isWholeFile;
    if (!isAllSilence && without(present, [...holes, ...silent]).some(({ begin, end }) => end > begin))
      this.hasSound = true;
    return length;
  }

  /** Where a clip should end. One that runs to the end of its file should end where the file's header says. */
  private endOf({ end }: Clip, { duration, damage }: AudioProfile): Seconds {
    if (end !== null && !this.isPlainAudio) return end;
    const cut = damage.find(({ kind }) => kind === 'cut');
    const fileEnd = cut ? Math.max(duration, cut.time + (cut.seconds ?? 0)) : duration;
    if (cut?.seconds === null && end === null) this.loseUnknown('cut');
    return Math.min(end ?? fileEnd, fileEnd);
  }

  /** Gives the stretches of a clip in which silence stands in for lost sound. */
  private addHoles(present: Stretch, { damage }: AudioProfile): Stretch[] {
    const holes: Stretch[] = [];
    for (const { kind, time, seconds } of damage) {
      const lost = overlapOf(present, { begin: time, end: time + (seconds ?? 0) });
      const isInClip = time >= present.begin && time < present.end;
      if (kind === 'hole' && seconds === null && isInClip) this.loseUnknown('damaged');
      if (!lost) continue;
      this.lose(kind === 'hole' ? 'damaged' : 'cut', lost.end - lost.begin);
      holes.push(lost);
    }
    return holes;
  }

  private async silentPartsOf(
    present: Stretch,
    phrase: Phrase,
    silences: readonly Silence[],
  ): Promise<Stretch[]> {
    const first = partitionPoint(silences.length, (index) => (silences[index]?.end ?? 0) <= present.begin);
    const last = partitionPoint(silences.length, (index) => (silences[index]?.begin ?? 0) < present.end);
    const near = present.end > present.begin ? silences.slice(first, last) : [];
    const isWholeFile = near[0]?.isWholeFile ?? false;
    // One silent clip among the others of a phrase is a pause, unless all of its file is silent.
    const mayBeSpeech = isWholeFile || (phrase.clips.length === 1 && isSilentClip(present, near));
    if (mayBeSpeech && (this.isPlainAudio ? isWholeFile : await this.hasWords(phrase))) return [present];
    return near.flatMap((silence) => (silence.isNoPause ? (overlapOf(present, silence) ?? []) : []));
  }

  /** A phrase with no text, or whose text cannot be read, is taken to have speech. */
  private async hasWords({ text: ref }: Phrase): Promise<boolean> {
    if (ref === undefined || !this.timeline.book.texts.includes(splitReference(ref).path)) return true;
    return this.text.wordsOf(ref).then(
      (words) => /[\p{L}\p{N}]/u.test(words),
      (error: unknown) => asBookError(error) !== undefined,
    );
  }

  private async fileOf(src: string): Promise<MeasuredFile> {
    const known = this.files.get(src);
    if (known) return known;
    // The rules have profiled nearly every file. The player's lenient reading may come upon others.
    const profile =
      this.inspection.profileOf(src) ?? (await profileAudio(this.timeline.book.files, src, this.listens));
    const file = {
      profile,
      silences: 'levels' in profile && profile.levels ? silencesIn(profile.levels) : [],
    };
    this.files.set(src, file);
    return file;
  }

  private lose(kind: LossKind, seconds: Seconds): void {
    const before = this.losses.get(kind) ?? { kind, seconds: 0, isMeasured: true };
    if (seconds > 0) this.losses.set(kind, { ...before, seconds: before.seconds + seconds });
  }

  private loseUnknown(kind: LossKind): void {
    this.losses.set(kind, { kind, seconds: this.losses.get(kind)?.seconds ?? 0, isMeasured: false });
    this.isLengthKnown = false;
  }
}

function kindOfFailure({ kind }: ProfileFailure): LossKind {
  if (kind === 'unsupported') return 'undecodable';
  return kind === 'damaged' ? 'damaged' : 'absent';
}

/** For a `catch` that turns a fault of the book into false. Any other error is thrown on. */
function falseIfFaulty(error: unknown): false {
  asBookError(error);
  return false;
}
