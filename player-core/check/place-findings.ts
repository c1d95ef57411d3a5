import { AudioLibrary } from '../audio/audio-library.ts';
import type { NavEntry } from '../book/navigation.ts';
import { foldName } from '../book/reference.ts';
import { type Clip, type Phrase, statedLength } from '../book/section.ts';
import { NavIndex } from '../playback/navigation/nav-index.ts';
import type { Place } from '../playback/place.ts';
import { TimeMap } from '../playback/time-map.ts';
import type { Timeline } from '../playback/timeline.ts';
import { type CheckFinding, type Whereabouts, whereabouts } from './check-result.ts';

/** A clip with the place at which it starts. */
interface PlacedClip extends Clip {
  readonly phrase: Phrase;
  readonly offset: number;
}

/** Gives each finding the heading, page and time that the player shows at its place. */
export async function placeFindings(
  findings: readonly CheckFinding[],
  timeline: Timeline,
): Promise<CheckFinding[]> {
  if (findings.every(({ rule }) => rule === 'not-checked')) return [...findings];
  const placer = new FindingPlacer(timeline);
  await placer.prepare();
  const placed: CheckFinding[] = [];
  for (const finding of findings) placed.push({ ...finding, ...(await placer.whereaboutsOf(finding)) });
  return placed;
}

class FindingPlacer {
  private readonly times: TimeMap;
  private readonly headings: NavIndex<NavEntry>;
  private readonly pages: NavIndex<NavEntry>;
  /** By the folded name of each audio file, in reading order. */
  private readonly clips = new Map<string, PlacedClip[]>();

  constructor(private readonly timeline: Timeline) {
    const { files, navigation } = timeline.book;
    this.times = new TimeMap(timeline, new AudioLibrary(files));
    this.headings = new NavIndex(timeline, () => navigation.headings);
    this.pages = new NavIndex(timeline, () => navigation.pages);
  }

  async prepare(): Promise<void> {
    const { metadata, spine } = this.timeline.book;
    if (!metadata.hasAudio) return;
    await this.times.measure();
    for (const index of spine.keys()) {
      for (const phrase of (await this.timeline.section(index)).phrases) this.addClipsOf(phrase);
    }
  }

  async whereaboutsOf(finding: CheckFinding): Promise<Whereabouts | undefined> {
    const { navigation, metadata } = this.timeline.book;
    const section = this.timeline.sectionOf(finding.ref ?? finding.file);
    // A part that cannot be read has no phrases, but the navigation still says what it is.
    if (section !== undefined && (await this.timeline.section(section)).problem) {
      const firstIn = (entries: readonly NavEntry[]): string | undefined =>
        entries.find(({ ref }) => this.timeline.sectionOf(ref) === section)?.label.text;
      const pageBefore = navigation.pages.findLast(
        ({ ref }) => (this.timeline.sectionOf(ref) ?? Infinity) < section,
      );
      const page = pageBefore?.label.text ?? firstIn(navigation.pages);
      return whereabouts({ heading: firstIn(navigation.headings), page });
    }
    const place = await this.placeOf(finding);
    if (!place) return undefined;
    return whereabouts({
      heading: navigation.headings[(await this.headings.indexAt(place.phrase)) ?? -1]?.label.text,
      page: navigation.pages[(await this.pages.indexAt(place.phrase)) ?? -1]?.label.text,
      time: metadata.hasAudio ? await this.times.elapsedAt(place) : undefined,
    });
  }

  private addClipsOf(phrase: Phrase): void {
    let offset = 0;
    for (const clip of phrase.clips) {
      const known = this.clips.get(foldName(clip.src)) ?? [];
      known.push({ ...clip, phrase, offset });
      this.clips.set(foldName(clip.src), known);
      offset += statedLength(clip);
    }
  }

  private async placeOf({
    rule,
    ref,
    timeOffset = 0,
    audio,
    file,
    line,
  }: CheckFinding): Promise<Place | undefined> {
    if (ref) return this.times.placeAtPosition({ ref, timeOffset });
    // The stretch of a finding about an audio file lies evenly round its fault.
    if (audio) return this.placeInAudio(audio.src, (audio.begin + (audio.end ?? audio.begin)) / 2);
    // A finding about a whole file is placed where the file starts. A note on the check itself has no place.
    if (line !== null || rule === 'not-checked') return undefined;
    return this.placeInAudio(file, 0) ?? this.timeline.placeOf(file);
  }

  /** In the clip that plays a time of a file, or else at the end of the last one before it. */
  private placeInAudio(src: string, time: number): Place | undefined {
    const clips = this.clips.get(foldName(src)) ?? [];
    const clip =
      clips.find(({ begin, end }) => begin <= time && time < (end ?? Infinity)) ??
      clips.findLast(({ begin }) => begin <= time) ??
      clips[0];
    if (!clip) return undefined;
    const inside = Math.max(0, Math.min(time, clip.end ?? Infinity) - clip.begin);
    return { phrase: clip.phrase, offset: clip.offset + inside };
  }
}
