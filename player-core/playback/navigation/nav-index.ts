import type { NavEntry } from '../../book/navigation.ts';
import type { Phrase } from '../../book/section.ts';
import { comparePhrases, type Place } from '../place.ts';
import type { Timeline } from '../timeline.ts';

export interface Stop<Entry> {
  readonly entry: Entry;
  /** Its number in the list. */
  readonly index: number;
  readonly place: Place;
}

/** The entries of one navigation list in reading order. It reads only the sections that a question needs. */
export class NavIndex<Entry extends NavEntry> {
  private entries: readonly Entry[] = [];
  private readonly sections = new Map<number, number[]>();
  private stops = new Map<number, Stop<Entry>[]>();

  /** `entriesNow` gives another list when the navigation has grown. */
  constructor(
    private readonly timeline: Timeline,
    private readonly entriesNow: () => readonly Entry[] | undefined,
  ) {}

  /** The numbers of the entries in each section. */
  private get bySection(): ReadonlyMap<number, readonly number[]> {
    const entries = this.entriesNow() ?? this.entries;
    if (entries === this.entries) return this.sections;
    this.entries = entries;
    this.stops = new Map();
    this.sections.clear();
    for (const [index, { ref }] of entries.entries()) {
      const section = this.timeline.sectionOf(ref);
      if (section === undefined) continue;
      const indexes = this.sections.get(section) ?? [];
      indexes.push(index);
      this.sections.set(section, indexes);
    }
    return this.sections;
  }

  /** The number of the entry that the phrase comes under. It reads no section but that of the phrase. */
  async indexAt(phrase: Phrase): Promise<number | undefined> {
    const stops = await this.stopsIn(phrase.section);
    const here = stops.findLast(({ place }) => comparePhrases(place.phrase, phrase) <= 0);
    if (here) return here.index;
    for (let section = phrase.section - 1; section >= 0; section--) {
      const last = this.bySection.get(section)?.at(-1);
      if (last !== undefined) return last;
    }
    return undefined;
  }

  /** The nearest entry that starts at another phrase. Going back, that may be the one the phrase is under. */
  async beside(
    phrase: Phrase,
    direction: 1 | -1,
    accept: (entry: Entry) => boolean = () => true,
  ): Promise<Stop<Entry> | undefined> {
    const fits = (stop: Stop<Entry>): boolean =>
      comparePhrases(stop.place.phrase, phrase) * direction > 0 && accept(stop.entry);
    for (let section = phrase.section; section >= 0 && section < this.timeline.length; section += direction) {
      if (!this.bySection.get(section)?.some((index) => accept(this.entries[index] as Entry))) continue;
      const stops = await this.stopsIn(section);
      const stop = direction > 0 ? stops.find(fits) : stops.findLast(fits);
      if (stop) return stop;
    }
    return undefined;
  }

  private async stopsIn(section: number): Promise<Stop<Entry>[]> {
    const indexes = this.bySection.get(section) ?? [];
    const { stops: kept, entries } = this;
    const known = kept.get(section);
    if (known) return known;
    // A section that cannot be read now may have stops later.
    if ((await this.timeline.section(section)).problem) return [];
    const stops = await this.resolve(indexes, entries);
    kept.set(section, stops);
    return stops;
  }

  private async resolve(indexes: readonly number[], entries: readonly Entry[]): Promise<Stop<Entry>[]> {
    const stops: Stop<Entry>[] = [];
    for (const index of indexes) {
      const entry = entries[index];
      const place = entry && (await this.timeline.placeOf(entry.ref));
      if (place) stops.push({ entry, index, place });
    }
    return stops.sort((first, second) => comparePhrases(first.place.phrase, second.place.phrase));
  }
}
