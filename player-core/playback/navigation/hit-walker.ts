import type { NavEntry } from '../../book/navigation.ts';
import type { Phrase } from '../../book/section.ts';
import { charCount, rawIndexOf } from '../../text/char-offset.ts';
import { fold } from '../../text/fold.ts';
import type { Place } from '../place.ts';
import type { Destination, Direction } from '../player-command.ts';
import type { Caret, MarkLocator } from './mark-locator.ts';
import { NavIndex } from './nav-index.ts';
import type { Navigator } from './navigator.ts';
import { type Outcome, refusal } from './outcome.ts';

/** Moves from the reader's place to the next or previous hit of a search, however many there are. */
export class HitWalker {
  /** The hit that the reader was taken to last. A place alone does not say which of a phrase's hits that was. */
  private last: { query: string; destination: Destination; place: Place } | undefined;

  constructor(
    private readonly points: MarkLocator,
    private readonly navigator: Navigator,
  ) {}

  async goTo(destination: Destination, query: string): Promise<Outcome> {
    const outcome = await this.navigator.go(destination);
    if (!outcome.place) return outcome;
    const found = { charOffset: outcome.place.charOffset ?? 0, wordLength: charCount(query.trim()) };
    const place = destination.kind === 'text' ? { ...outcome.place, ...found } : outcome.place;
    this.last = { query, destination, place };
    return { ...outcome, place };
  }

  /** The reader has moved in another way, so the next step counts from their place alone. */
  forgetLast(): void {
    this.last = undefined;
  }

  async step(from: Place, query: string, direction: Direction): Promise<Outcome> {
    const { last } = this;
    const isAtLast =
      last?.query === query &&
      last.place.phrase === from.phrase &&
      (from.charOffset ?? 0) <= (last.place.charOffset ?? 0);
    const shown = isAtLast ? last.destination : undefined;
    const hits =
      this.points.timeline.book.texts.length > 0
        ? this.hitsInText(from, query, direction, shown)
        : this.hitsInLabels(from, query, direction, shown);
    for await (const hit of hits) {
      const outcome = await this.goTo(hit, query);
      if (outcome.place) return outcome;
    }
    return refusal('no-more-results');
  }

  /** The labels that hold the words, for a book with no text. */
  entriesWith(query: string): NavEntry[] {
    const { headings, lists, pages } = this.points.timeline.book.navigation;
    const wanted = fold(query).trim();
    return [...headings, ...lists.flatMap(({ entries }) => entries), ...pages].filter(
      ({ label }) => wanted !== '' && fold(label.text).includes(wanted),
    );
  }

  /** Going forward, a hit at the very place counts, unless it is the one that has just been shown. */
  private async *hitsInText(
    from: Place,
    query: string,
    direction: Direction,
    shown: Destination | undefined,
  ): AsyncGenerator<Destination> {
    const { text, locator } = this.points;
    const paths = await locator.textsRead();
    let caret = shown?.kind === 'text' ? { index: 0, ...shown } : await this.caretAt(from);
    let takesCaret = !shown && direction > 0;
    if (!caret && direction < 0) return;
    for (let file = Math.max(0, paths.indexOf(caret?.path ?? '')); paths[file]; ) {
      const path = paths[file] ?? '';
      const hit = await text.findBeside(path, query, direction, caret && { ...caret, takesCaret });
      caret = hit && { path, key: hit.key, index: hit.index };
      takesCaret = false;
      if (caret) yield { kind: 'text', ...caret };
      else file += direction;
    }
  }

  private async *hitsInLabels(
    from: Place,
    query: string,
    direction: Direction,
    shown: Destination | undefined,
  ): AsyncGenerator<Destination> {
    const { timeline } = this.points;
    const entries = this.entriesWith(query);
    const hits = new NavIndex(timeline, () => entries);
    const over = entries[(await hits.indexAt(from.phrase)) ?? -1];
    if (over && !shown && direction > 0 && (await timeline.placeOf(over.ref))?.phrase === from.phrase)
      yield { kind: 'ref', ref: over.ref };
    const stop = await hits.beside(from.phrase, direction);
    if (stop) yield { kind: 'ref', ref: stop.entry.ref };
  }

  /** A phrase with no text counts as the end of the last one that has some. */
  private async caretAt(place: Place): Promise<Caret | undefined> {
    const { text, timeline } = this.points;
    let phrase: Phrase | undefined = place.phrase;
    for (; phrase; phrase = await timeline.beside(phrase, -1)) {
      const point = phrase.text && (await text.pointIn(phrase.text, 0));
      if (!point) continue;
      const { raw } = await text.utterancesOf(phrase.text ?? '');
      const index = phrase === place.phrase ? rawIndexOf(raw, place.charOffset ?? 0) : raw.length;
      return { path: point.path, key: point.key, index };
    }
    return undefined;
  }
}
