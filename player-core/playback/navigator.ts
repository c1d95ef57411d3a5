import type { Heading, Page } from '../book/navigation.ts';
import type { TextQueries } from '../text/book-text.ts';
import { NavIndex } from './nav-index.ts';
import type { Place } from './place.ts';
import type { Destination, Direction, Unit } from './player-command.ts';
import type { ReadingOrder } from './reading-order.ts';
import { TextLocator } from './text-locator.ts';
import type { TimeMap } from './time-map.ts';

/** Works out where a move or a jump leads. It changes nothing itself. */
export class Navigator {
  readonly headings: NavIndex<Heading>;
  readonly pages: NavIndex<Page>;
  private readonly locator: TextLocator;

  constructor(
    private readonly order: ReadingOrder,
    private readonly times: TimeMap,
    text: TextQueries,
  ) {
    const { timeline } = order;
    this.headings = new NavIndex(timeline, timeline.book.navigation.headings);
    this.pages = new NavIndex(timeline, timeline.book.navigation.pages);
    this.locator = new TextLocator(timeline, text);
  }

  async move(from: Place, unit: Unit, direction: Direction): Promise<Place | undefined> {
    switch (unit.kind) {
      case 'phrase':
        return this.order.neighbour(from, direction);
      case 'heading':
        return this.moveInList(this.headings, from, direction);
      case 'page':
        return this.moveInList(this.pages, from, direction);
    }
  }

  async find(destination: Destination): Promise<Place | undefined> {
    const place = await this.locate(destination);
    return place && ((await this.order.firstHeard(place)) ?? place);
  }

  private locate(destination: Destination): Promise<Place | undefined> {
    switch (destination.kind) {
      case 'ref':
        return this.order.timeline.placeOf(destination.ref);
      case 'position':
        return this.times.placeAtPosition(destination.position);
      case 'text':
        return this.locator.placeAt(destination.path, destination.key);
      case 'time':
        return this.times.placeAtTime(destination.time);
    }
  }

  /** An entry may start with something that is off, so going back must get past where it is first heard. */
  private async moveInList(
    list: NavIndex<Heading> | NavIndex<Page>,
    from: Place,
    direction: Direction,
  ): Promise<Place | undefined> {
    let stop = await list.beside(from.phrase, direction);
    while (stop) {
      const place = await this.order.firstHeard(stop.place);
      if (place && place.phrase !== from.phrase) return place;
      stop = await list.beside(stop.place.phrase, direction);
    }
    return undefined;
  }
}
