import type { Book } from '../book/book.ts';
import { asBookError, BookError } from '../book/book-error.ts';
import { splitReference } from '../book/reference.ts';
import type { Container, Phrase, Section } from '../book/section.ts';
import type { Place } from './place.ts';

export interface LoadedSection extends Section {
  /** Why it has no phrases, if its file could not be read. */
  readonly problem?: BookError;
}

export interface Target {
  readonly section: number;
  readonly container: Container;
}

/** All the phrases of a book, whatever is skipped. Each section is read when first needed, and kept. */
export class Timeline {
  private readonly sections = new Map<number, Promise<LoadedSection>>();
  private readonly indexes: ReadonlyMap<string, number>;

  constructor(readonly book: Book) {
    this.indexes = new Map(book.spine.map((path, index) => [path, index]));
  }

  get length(): number {
    return this.book.spine.length;
  }

  section(index: number): Promise<LoadedSection> {
    const loading = this.sections.get(index) ?? this.load(index);
    this.sections.set(index, loading);
    return loading;
  }

  /** Needs no file to be read. */
  sectionOf(ref: string): number | undefined {
    return this.indexes.get(ref) ?? this.indexes.get(splitReference(ref).path);
  }

  /** A reference with no id stands for its whole file. */
  async find(ref: string): Promise<Target | undefined> {
    const section = this.sectionOf(ref);
    if (section === undefined) return undefined;
    const { anchors, phrases } = await this.section(section);
    const id = this.indexes.has(ref) ? '' : splitReference(ref).id;
    let container = id ? anchors.get(id) : phrases[0]?.container;
    while (!id && container?.parent) container = container.parent;
    return container && { section, container };
  }

  /** The start of what the reference names, or of the next phrase if that is empty. */
  async placeOf(ref: string): Promise<Place | undefined> {
    const target = await this.find(ref);
    const phrase = target && (await this.phraseFrom(target.section, target.container.start, 1));
    return phrase && { phrase, offset: 0, entered: target.container };
  }

  /** Rejects with a BookError if the book has no phrase that can be read. */
  async firstPhrase(): Promise<Phrase> {
    const first = await this.phraseFrom(0, 0, 1);
    if (first) return first;
    throw (
      (await this.section(0)).problem ?? BookError.damaged(this.book.spine[0] ?? '', 'it has nothing to read')
    );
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
      return { phrases: [], anchors: new Map(), problem: asBookError(error) };
    }
  }
}
