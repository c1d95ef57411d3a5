import { roundToMicroseconds } from '../../book/clock-value.ts';
import type { Heading, NavEntry, Page } from '../../book/navigation.ts';
import type { Seconds } from '../../book/position.ts';
import { type Phrase, statedLength } from '../../book/section.ts';
import type { Mark } from '../../store/book-record.ts';
import { moveTo, type Place } from '../place.ts';
import type { Destination, Direction, Unit } from '../player-command.ts';
import type { ReadingOrder } from '../reading-order.ts';
import type { TimeMap } from '../time-map.ts';
import type { MarkLocator } from './mark-locator.ts';
import { markBeside } from './mark-walker.ts';
import { NavIndex } from './nav-index.ts';
import { type Outcome, refusal } from './outcome.ts';
import { findPage } from './page-label.ts';
import type { PhraseContexts } from './phrase-contexts.ts';

/** Works out where a move or a jump leads (Z39.86 §8). It changes nothing itself. */
export class Navigator {
  /** The reader's own, which are units to move by. */
  marks: readonly Mark[] = [];
  readonly headings: NavIndex<Heading>;
  readonly pages: NavIndex<Page>;
  private readonly lists: NavIndex<NavEntry>[] = [];

  constructor(
    private readonly order: ReadingOrder,
    private readonly times: TimeMap,
    private readonly contexts: PhraseContexts,
    private readonly points: MarkLocator,
    private readonly progress = times,
  ) {
    this.headings = points.headings;
    this.pages = new NavIndex(order.timeline, () => order.timeline.book.navigation.pages);
  }

  /** A list that the book does not have is empty. */
  list(index: number): NavIndex<NavEntry> {
    const { timeline } = this.order;
    this.lists[index] ??= new NavIndex(timeline, () => timeline.book.navigation.lists[index]?.entries);
    return this.lists[index];
  }

  async move(from: Place, unit: Unit, direction: Direction): Promise<Outcome> {
    const place = await this.placeBeside(from, unit, direction);
    const isStep = unit.kind === 'phrase' || unit.kind === 'paragraph';
    if (place) return { place, isJump: !isStep, notice: { kind: 'arrived', by: unit } };
    if (!isStep && unit.kind !== 'time') return { notice: { kind: 'no-further', unit, direction } };
    if (direction > 0) return { notice: { kind: 'end-of-book' } };
    return { place: await this.order.firstHeard(), notice: { kind: 'start-of-book' } };
  }

  async go(destination: Destination): Promise<Outcome> {
    const { kind } = destination;
    const place = await this.locate(destination);
    if (!place) return refusal(kind === 'page' ? 'no-such-page' : 'no-such-place');
    if (kind === 'start' || kind === 'end')
      return { place, isJump: true, notice: { kind: `${kind}-of-book` } };
    return { place, isJump: true, notice: { kind: 'arrived', by: kind === 'page' ? { kind } : undefined } };
  }

  /** Each heading or page from a place on, starting with the one that begins there if one does. */
  async *entriesFrom(from: Place, unit: 'heading' | 'page'): AsyncGenerator<Place> {
    const list: NavIndex<NavEntry> = unit === 'page' ? this.pages : this.headings;
    const before = await this.order.timeline.beside(from.phrase, -1);
    const here = await list.indexAt(from.phrase);
    if (from.offset === 0 && here !== undefined && here !== (before && (await list.indexAt(before))))
      yield from;
    for (let stop = await list.beside(from.phrase, 1); stop; stop = await list.beside(stop.place.phrase, 1))
      yield stop.place;
  }

  private async locate(destination: Destination): Promise<Place | undefined> {
    const { order, progress } = this;
    const { timeline } = order;
    switch (destination.kind) {
      case 'start':
        return order.firstHeard();
      case 'end':
        return this.locate({ kind: 'time', time: Infinity });
      case 'ref':
        return timeline.placeOf(destination.ref);
      case 'position':
        return this.points.placeOf(destination.position);
      case 'text': {
        const place = await this.points.placeAtCaret({ index: 0, ...destination });
        if (!place) return this.points.locator.placeBefore(destination.path, destination.key);
        if (!place.charOffset) return { ...place, offset: 0, charOffset: undefined };
        // Where the narrator's time at the word is not known, they start with the phrase.
        return {
          ...place,
          offset: (await this.points.words?.atCharacter(place.phrase, place.charOffset))?.offset ?? 0,
        };
      }
      case 'page': {
        const page = findPage(timeline.book.navigation.pages, destination.label);
        return page && timeline.placeOf(page.ref);
      }
      case 'time': {
        const place = await progress.placeAtTime(destination.time);
        return place && ((await order.firstHeard(place)) ?? order.neighbour(place, -1));
      }
      case 'percent':
        return this.locate({ kind: 'time', time: ((await progress.measure()) * destination.percent) / 100 });
    }
  }

  private async placeBeside(from: Place, unit: Unit, direction: Direction): Promise<Place | undefined> {
    switch (unit.kind) {
      case 'phrase':
        return this.phraseBeside(from, direction);
      case 'word':
      case 'character':
      case 'sentence':
        return undefined;
      case 'paragraph':
        return this.paragraphBeside(from, direction);
      case 'heading':
        return this.entryBeside(
          this.headings,
          from,
          direction,
          ({ level }) => level <= (unit.level ?? level),
        );
      case 'page':
        return this.entryBeside(this.pages, from, direction);
      case 'bookmark':
      case 'highlight': {
        const marks = this.marks.filter(({ end }) => (end ? 'highlight' : 'bookmark') === unit.kind);
        return markBeside(marks, from, direction, this.points);
      }
      case 'list':
        return this.entryBeside(this.list(unit.index), from, direction);
      case 'time':
        return this.timeBeside(from, unit.seconds * direction);
    }
  }

  private async phraseBeside(from: Place, direction: Direction): Promise<Place | undefined> {
    const here = await this.stopsIn(from.phrase);
    const offset = here[here.findLastIndex((stop) => stop <= from.offset + 1e-4) + direction];
    if (offset !== undefined && !from.after) return { ...moveTo(from, from.phrase), offset };
    const next = await this.order.neighbour(from, direction);
    return next && direction < 0 ? { ...next, offset: (await this.stopsIn(next.phrase)).at(-1) ?? 0 } : next;
  }

  /** The offsets in a phrase at which a step stops. */
  private async stopsIn(phrase: Phrase): Promise<Seconds[]> {
    const { section, clips } = phrase;
    const { stepsByClip, step } = await this.order.timeline.section(section);
    if (step)
      return Array.from(
        { length: Math.ceil((await this.times.durationOf(phrase)) / step) || 1 },
        (_, index) => index * step,
      );
    const stops = [0];
    if (!stepsByClip) return stops;
    for (const clip of clips.slice(0, -1))
      stops.push(roundToMicroseconds((stops.at(-1) ?? 0) + statedLength(clip)));
    return [...new Set(stops)];
  }

  /** An entry may start with something that is off, so going back must get past where it is first heard. */
  private async entryBeside<Entry extends NavEntry>(
    list: NavIndex<Entry>,
    from: Place,
    direction: Direction,
    accept?: (entry: Entry) => boolean,
  ): Promise<Place | undefined> {
    let stop = await list.beside(from.phrase, direction, accept);
    while (stop) {
      const place = await this.order.firstHeard(stop.place);
      if (place && place.phrase !== from.phrase) return place;
      stop = await list.beside(stop.place.phrase, direction, accept);
    }
    return undefined;
  }

  /** Going back leads to the start of this paragraph, and from there to the start of the one before. */
  private async paragraphBeside(from: Place, direction: Direction): Promise<Place | undefined> {
    const start = direction > 0 ? from : await this.order.neighbour(from, -1);
    if (!start) return undefined;
    const paragraph = await this.paragraphOf(start.phrase);
    for (let place = start; ; ) {
      const next = await this.order.neighbour(place, direction);
      if (!next || (await this.paragraphOf(next.phrase)) !== paragraph) return direction > 0 ? next : place;
      place = next;
    }
  }

  /** Where nothing marks paragraphs, each phrase is one. */
  private async paragraphOf(phrase: Phrase): Promise<unknown> {
    const blocks = await this.contexts.blocksOf(phrase);
    const block = blocks.findLast(({ role }) => ['p', 'li', 'td'].includes(role));
    const isDivision = block && /matter$|^(book|body)$/.test(block.subject.name);
    return block && !isDivision ? block.id : phrase;
  }

  /** Only what is heard counts, so a step is as long with notes off as with notes on. */
  private async timeBeside(from: Place, step: Seconds): Promise<Place | undefined> {
    let place: Place | undefined = from;
    let offset = from.offset + step;
    while (place && offset < 0) {
      place = await this.order.neighbour(place, -1);
      if (place) offset += await this.times.durationOf(place.phrase);
    }
    while (place && offset >= (await this.times.durationOf(place.phrase))) {
      offset -= await this.times.durationOf(place.phrase);
      const next: Place | undefined = await this.order.neighbour(place, 1);
      if (!next && place !== from) return place;
      place = next;
    }
    return place && { ...moveTo(place, place.phrase), offset };
  }
}
