import { MediaAway } from '../../book/media-unit.ts';
import { splitReference } from '../../book/reference.ts';
import type { Phrase } from '../../book/section.ts';
import type { TextAnchor, TextQueries } from '../../text/book-text.ts';
import { type Place, startOf } from '../place.ts';
import type { Timeline } from '../timeline.ts';

/** Finds the phrase that reads an element of the text. */
export class TextLocator {
  private readonly readers = new Map<number, Map<string, Phrase>>();

  constructor(
    private readonly timeline: Timeline,
    private readonly text: TextQueries,
  ) {}

  /** The phrase that reads the element or one around it, or else the first that reads something after it. */
  async placeAt(path: string, keyOrId: number | string): Promise<Place | undefined> {
    const { around, after } = await this.text.anchorsAt(path, keyOrId);
    return this.firstRead([...around, ...after]);
  }

  /** For words that nothing reads or follows, as at the end of a book: the last phrase before them. */
  async placeBefore(path: string, key: number): Promise<Place | undefined> {
    return this.firstRead(await this.text.anchorsBefore(path, key));
  }

  /** The texts that the phrases read. A package file may list others, such as a copy, and then the SMIL files decide. */
  async textsRead(): Promise<readonly string[]> {
    const { texts, spine } = this.timeline.book;
    if (texts.length === 0) return texts;
    const paths = new Set<string>();
    for (const index of spine.keys()) {
      const section = await this.timeline.sectionOrAway(index);
      for (const { text } of section instanceof MediaAway ? [] : section.phrases) {
        if (!text) continue;
        const { path } = splitReference(text);
        if (paths.size === 0 && texts.includes(path)) return texts;
        paths.add(path);
      }
    }
    return paths.size > 0 ? [...paths] : texts;
  }

  private async firstRead(anchors: readonly TextAnchor[]): Promise<Place | undefined> {
    // smilref (Z39.86 §4.2.1) says which section to try first. The SMIL files have the last word.
    const hinted = anchors.flatMap(({ readBy }) => (readBy ? (this.timeline.sectionOf(readBy) ?? []) : []));
    const phrase =
      (await this.namedBy(anchors[0])) ??
      (await this.search(anchors, [...new Set(hinted)])) ??
      (await this.search(anchors, [...this.timeline.book.spine.keys()]));
    return phrase && startOf(phrase);
  }

  /** Where smilref is right, the rest of a very long section need not be read. */
  private async namedBy(anchor: TextAnchor | undefined): Promise<Phrase | undefined> {
    if (!anchor?.readBy) return undefined;
    const named = (await this.timeline.placeOf(anchor.readBy))?.phrase;
    if (named?.text !== anchor.ref) return undefined;
    const { phrases } = await this.timeline.section(named.section);
    let first = named.index;
    while (phrases[first - 1]?.text === anchor.ref) first -= 1;
    return phrases[first];
  }

  private async search(
    anchors: readonly TextAnchor[],
    sections: readonly number[],
  ): Promise<Phrase | undefined> {
    for (const { ref, readBy } of anchors) {
      for (const section of sections) {
        const isPromised = readBy !== undefined && this.timeline.sectionOf(readBy) === section;
        const phrase = (this.readers.get(section) ?? (await this.indexSection(section, isPromised))).get(ref);
        if (phrase) return phrase;
      }
    }
    return undefined;
  }

  /** A section on another media unit is asked for only if the text says that it is the one. */
  private async indexSection(section: number, isPromised: boolean): Promise<Map<string, Phrase>> {
    const loaded = await (isPromised ? this.timeline.section(section) : this.timeline.sectionOrAway(section));
    if (loaded instanceof MediaAway) return new Map();
    const readers = this.readers.get(section) ?? new Map<string, Phrase>();
    if (readers.size > 0) return readers;
    for (const phrase of loaded.phrases) {
      if (phrase.text && !readers.has(phrase.text)) readers.set(phrase.text, phrase);
    }
    this.readers.set(section, readers);
    return readers;
  }
}
