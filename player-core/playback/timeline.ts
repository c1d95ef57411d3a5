import type { Book } from '../book/book.ts';
import { asBookError, BookError, isOutOfReach } from '../book/book-error.ts';
import { MediaAway, type MediaUnit } from '../book/media-unit.ts';
import type { Seconds } from '../book/position.ts';
import { findById, foldName, splitReference } from '../book/reference.ts';
import type { Clip, Container, Phrase, Section } from '../book/section.ts';
import type { Extent, Place } from './place.ts';

export interface LoadedSection extends Section {
  /** Why it has no phrases, if its file could not be read. */
  readonly problem?: BookError;
}

export interface Target {
  readonly section: number;
  readonly container: Container;
  readonly offset: Seconds;
}

/** Long work waits for it before each step, so that more urgent work can go first. */
export type Pace = () => Promise<void>;

/** What stands for a phrase that may last an hour. */
const OPENING: Seconds = 4;
/** About five milliseconds of work. */
const PHRASES_AT_ONCE = 500;

/** All the phrases of a book, whatever is skipped. Each section is read when first needed, and kept unless that fails. */
export class Timeline {
  private readonly sections = new Map<number, Promise<LoadedSection>>();
  private readonly indexes: ReadonlyMap<string, number>;

  private readonly units = new Map<number, MediaUnit | undefined>();

  /** One that waits for media rejects with MediaAway for a section out of reach. Otherwise that is a problem like any other. */
  constructor(
    readonly book: Book,
    private readonly options: { readonly waitsForMedia?: boolean } = {},
  ) {
    this.indexes = new Map(
      [...(book.sectionsOfTexts ?? []), ...book.spine.map((path, index) => [path, index] as const)].map(
        ([path, index]) => [foldName(path), index],
      ),
    );
  }

  get length(): number {
    return this.book.spine.length;
  }

  section(index: number): Promise<LoadedSection> {
    const known = this.sections.get(index);
    if (known) return known;
    const loading = this.load(index);
    const forget = (): void => void this.sections.delete(index);
    this.sections.set(index, loading);
    loading.then(({ problem }) => problem && problem.kind !== 'unsupported' && forget(), forget);
    return loading;
  }

  /** Reads all of a section, in short steps. */
  async readWhole(index: number, pace?: Pace): Promise<LoadedSection | MediaAway> {
    if (!this.sections.has(index)) await pace?.();
    const section = await this.sectionOrAway(index);
    while (!(section instanceof MediaAway) && section.readMore?.(PHRASES_AT_ONCE)) await pace?.();
    return section;
  }

  sectionOrAway(index: number): Promise<LoadedSection | MediaAway> {
    return this.section(index).catch((error: unknown) => {
      if (error instanceof MediaAway) return error;
      throw error;
    });
  }

  /**
   * Whether a fault in a section means that its media are away. Z39.86 §7.4.4 puts a SMIL file on the same
   * unit as its audio, so a SMIL file that is still there means a fault of the book.
   */
  async awayFrom(section: number, fault: BookError): Promise<MediaAway | undefined> {
    if (!this.options.waitsForMedia || !isOutOfReach(fault)) return undefined;
    if (fault.kind === 'not-yet') return new MediaAway(fault.file, undefined, true);
    const path = this.book.spine[section] ?? '';
    if (await this.canReach(path)) return undefined;
    const unit = await this.unitOf(section);
    if (unit) return new MediaAway(path, unit);
    return (await this.canReach(this.book.mainFile))
      ? undefined
      : new MediaAway(this.book.mainFile, undefined);
  }

  canReach(path: string): Promise<boolean> {
    return this.book.files.open(path).then(
      () => true,
      () => false,
    );
  }

  /** Needs no file to be read. */
  sectionOf(ref: string): number | undefined {
    const { path } = splitReference(ref);
    return (
      this.indexes.get(ref) ??
      this.indexes.get(path) ??
      this.indexes.get(foldName(ref)) ??
      this.indexes.get(foldName(path))
    );
  }

  /** A reference with no id stands for its whole file. */
  async find(ref: string): Promise<Target | undefined> {
    const section = this.sectionOf(ref);
    if (section === undefined) return undefined;
    const { anchors, textAnchors, offsets, phrases } = await this.section(section);
    if (textAnchors && this.book.sectionsOfTexts?.has(splitReference(ref).path)) {
      const container = findById(textAnchors, ref) ?? textAnchors.get(splitReference(ref).path);
      return container && { section, container, offset: 0 };
    }
    const id = this.indexes.has(foldName(ref)) ? '' : splitReference(ref).id;
    let container = id ? findById(anchors, id) : phrases[0]?.container;
    while (!id && container?.parent) container = container.parent;
    return container && { section, container, offset: (offsets && findById(offsets, id)) ?? 0 };
  }

  /** The start of what the reference names, or of the next phrase if that is empty. */
  async placeOf(ref: string): Promise<Place | undefined> {
    const target = await this.find(ref);
    const phrase = target && (await this.phraseFrom(target.section, target.container.start, 1));
    return phrase && { phrase, offset: target.offset, entered: target.container };
  }

  /** The first that is within reach. It rejects with a BookError if the book has none. */
  async firstPhrase(): Promise<Phrase> {
    for (const index of this.book.spine.keys()) {
      const section = await this.sectionOrAway(index);
      if (!(section instanceof MediaAway) && section.phrases[0]) return section.phrases[0];
    }
    throw (
      (await this.section(0)).problem ?? BookError.damaged(this.book.spine[0] ?? '', 'it has nothing to read')
    );
  }

  async problemsBefore(section: number): Promise<BookError[]> {
    const earlier = await Promise.all(
      Array.from({ length: section }, (_, index) => this.sectionOrAway(index)),
    );
    return earlier.flatMap((loaded) => (loaded instanceof MediaAway ? [] : (loaded.problem ?? [])));
  }

  /** The first phrase of what a reference names, or nothing if that is out of reach. */
  async openingClipsOf(ref: string): Promise<readonly Clip[]> {
    const phrase = (await this.placeOf(ref).catch(() => undefined))?.phrase;
    if (!phrase) return [];
    const { stepsByClip, step } = await this.section(phrase.section);
    const [first] = phrase.clips;
    if (first && step) return [{ ...first, end: Math.min(first.end ?? Infinity, first.begin + OPENING) }];
    return stepsByClip ? phrase.clips.slice(0, 1) : phrase.clips;
  }

  beside({ section, index }: Phrase, direction: 1 | -1): Promise<Phrase | undefined> {
    return this.phraseFrom(section, index + direction, direction);
  }

  /** The phrases of a container that holds the given one. */
  async extentOf(phrase: Phrase, { start, end }: Container): Promise<Extent> {
    const { phrases } = await this.section(phrase.section);
    return { first: phrases[start] ?? phrase, last: phrases[end - 1] ?? phrase };
  }

  /** The phrase at the index or, where there is none, the nearest in the given direction. */
  async phraseFrom(section: number, index: number, direction: 1 | -1): Promise<Phrase | undefined> {
    for (let current = section; current >= 0 && current < this.length; current += direction) {
      const { phrases } = await this.section(current);
      const phrase = current === section ? phrases[index] : phrases.at(direction > 0 ? 0 : -1);
      if (phrase) return phrase;
    }
    return undefined;
  }

  private async load(index: number): Promise<LoadedSection> {
    try {
      return await this.book.readSection(index);
    } catch (error) {
      const fault = asBookError(error);
      const away = await this.awayFrom(index, fault);
      if (away) throw away;
      const unit = fault.kind === 'missing' ? await this.unitOf(index) : undefined;
      return { phrases: [], anchors: new Map(), problem: unit ? new MediaAway(fault.file, unit) : fault };
    }
  }

  /** Kept once known, since the file that says so is on the disc that is taken out. */
  private async unitOf(section: number): Promise<MediaUnit | undefined> {
    const unit = this.units.get(section) ?? (await this.book.unitOf?.(section));
    this.units.set(section, unit);
    return unit;
  }
}
