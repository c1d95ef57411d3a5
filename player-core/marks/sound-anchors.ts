import { roundToMicroseconds } from '../book/clock-value.ts';
import { MediaAway } from '../book/media-unit.ts';
import type { Seconds } from '../book/position.ts';
import { type Phrase, statedLength } from '../book/section.ts';
import type { SoundPrints } from '../identity/sound-prints.ts';
import type { MarkLocator } from '../playback/navigation/mark-locator.ts';
import type { Place } from '../playback/place.ts';
import type { Point } from '../store/book-record.ts';
import type { Found } from './word-anchors.ts';

type Sound = NonNullable<Point['sound']>;

const SAME_TIME: Seconds = 0.002;

/** Gives a point the sound that it stands at, and finds that sound again, whatever its file is called by then. */
export class SoundAnchors {
  constructor(
    private readonly locator: MarkLocator,
    private readonly prints: SoundPrints,
  ) {}

  async of(place: Place): Promise<Sound | undefined> {
    const spot = spotOf(place);
    const print = spot && (await this.prints.of(spot.src));
    return spot && print && { fingerprint: print.fingerprint, time: spot.time };
  }

  /** `place` is where the point's reference leads now. */
  async find(
    point: Point,
    sound: Sound,
    place: Place | undefined,
    isEnd: boolean,
  ): Promise<Found | undefined> {
    const spot = place && spotOf(place);
    const print = spot && (await this.prints.of(spot.src));
    const isSameTime = spot !== undefined && Math.abs(spot.time - sound.time) < SAME_TIME;
    // A file that cannot be read now says nothing against the reference.
    if (spot && (!print || (isSameTime && print.fingerprint === sound.fingerprint)))
      return { point, isEdited: false };
    const found = await this.search(sound, isEnd);
    if (found) return { point: { ...point, ...(await this.locator.pointOf(found)) }, isEdited: false };
    // Where a producer's clip has the same times in a new file, the audio has been mended or coded again.
    return isSameTime && !this.locator.timeline.book.tracks ? { point, isEdited: true } : undefined;
  }

  private async search(sound: Sound, isEnd: boolean): Promise<Place | undefined> {
    const { timeline } = this.locator;
    const { spine, tracks } = timeline.book;
    const sections = tracks
      ? tracks.flatMap(({ path, fingerprint }) =>
          fingerprint === sound.fingerprint ? spine.indexOf(path) : [],
        )
      : spine.keys();
    for (const index of sections) {
      const section = await timeline.readWhole(index);
      for (const phrase of section instanceof MediaAway ? [] : section.phrases) {
        const offset = await this.offsetIn(phrase, sound, isEnd);
        if (offset !== undefined) return { phrase, offset };
      }
    }
    return undefined;
  }

  private async offsetIn(
    { clips }: Phrase,
    { fingerprint, time }: Sound,
    isEnd: boolean,
  ): Promise<Seconds | undefined> {
    let before = 0;
    for (const clip of clips) {
      const end = clip.end ?? Infinity;
      const isInside = isEnd ? clip.begin < time && time <= end : clip.begin <= time && time < end;
      if (isInside && (await this.prints.of(clip.src))?.fingerprint === fingerprint)
        return before + time - clip.begin;
      before += statedLength(clip);
    }
    return undefined;
  }
}

/** The audio file that sounds at a place, and the time in it. */
function spotOf({ phrase: { clips }, offset }: Place): { src: string; time: Seconds } | undefined {
  let left = offset;
  for (const clip of clips) {
    if (clip === clips.at(-1) || clip.end === null || left < statedLength(clip))
      return { src: clip.src, time: roundToMicroseconds(clip.begin + left) };
    left -= statedLength(clip);
  }
  return undefined;
}
