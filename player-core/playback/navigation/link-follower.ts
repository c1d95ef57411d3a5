import type { Seconds } from '../../book/position.ts';
import { splitReference } from '../../book/reference.ts';
import type { Link, Phrase } from '../../book/section.ts';
import type { TextQueries } from '../../text/book-text.ts';
import { isWithin, moveTo, type Place } from '../place.ts';
import type { Direction, TextSpot } from '../player-command.ts';
import type { ReadingOrder } from '../reading-order.ts';
import { type Outcome, refusal } from './outcome.ts';
import type { PhraseContexts } from './phrase-contexts.ts';
import { isNote, placeAfter, type Structures } from './structures.ts';
import type { TextLocator } from './text-locator.ts';

/** Z39.86 §7.4.5 lets a link stay active after it ends. This is listening time, at any speed. */
const GRACE: Seconds = 4;

/** Any other scheme could run a program or read a file. */
export function mayOpenOutside(url: string): boolean {
  return /^(https?:\/\/|mailto:)\S/i.test(url);
}

export interface LinkParts {
  readonly order: ReadingOrder;
  readonly text: TextQueries;
  readonly contexts: PhraseContexts;
  readonly structures: Structures;
  readonly locator: TextLocator;
}

export class LinkFollower {
  /** The phrases heard lately, the latest first, with the listening time since each was last heard. */
  private recent: { phrase: Phrase; since: Seconds }[] = [];

  constructor(private readonly parts: LinkParts) {}

  hear(phrase: Phrase, length: Seconds): void {
    const others = this.recent.filter((heard) => heard.phrase !== phrase && heard.since < GRACE);
    this.recent = [
      { phrase, since: 0 },
      ...others.map((heard) => ({ ...heard, since: heard.since + length })),
    ];
  }

  forget(): void {
    this.recent = [];
  }

  async follow(from: Place, spot: TextSpot | undefined): Promise<Outcome> {
    const { text, contexts, locator } = this.parts;
    if (spot) {
      const link = await text.linkAt(spot.path, spot.key);
      const source = (await locator.placeAt(spot.path, spot.key)) ?? from;
      if (!link) return refusal('no-link');
      // A reader who is looking through the text has not asked for the voice, and wants Back to lead to this link.
      const outcome = await this.go(link, link.isNote, { ...source, after: source.phrase.container });
      return outcome.place
        ? { ...outcome, from: source, play: false, notice: { kind: 'arrived', by: undefined } }
        : outcome;
    }
    const earlier = this.recent.map((heard) => heard.phrase).filter((phrase) => phrase !== from.phrase);
    for (const phrase of [from.phrase, ...earlier]) {
      const reached = phrase === from.phrase ? (from.charOffset ?? 0) : Infinity;
      const written =
        (await contexts.textOf(phrase))?.link && (await text.linkReached(phrase.text ?? '', reached));
      const link = phrase.link ?? written;
      if (link) return this.go(link, written?.isNote ?? false, returnFrom(from, phrase));
      const skipped = await this.skippedReference(moveTo(from, phrase), 1);
      if (skipped) return this.go(skipped, true, returnFrom(from, phrase));
    }
    const before = await this.skippedReference(from, -1);
    return before ? this.go(before, true, returnFrom(from, from.phrase)) : refusal('no-link');
  }

  /** A note's number that is turned off is still shown. It belongs to the words on either side of it, in its paragraph. */
  private async skippedReference(place: Place, direction: Direction): Promise<Link | undefined> {
    const { order, contexts } = this.parts;
    const { phrases } = await order.timeline.section(place.phrase.section);
    const paragraphOf = async (phrase: Phrase): Promise<unknown> =>
      (await contexts.textOf(phrase))?.blocks.at(-1)?.id;
    for (let index = place.phrase.index + direction; ; index += direction) {
      const phrase = phrases[index];
      if (!phrase || order.isHeard(moveTo(place, phrase))) return undefined;
      const written = (await contexts.textOf(phrase))?.link;
      const isReference =
        written?.isNote ||
        order.timeline.book.skippables.some(
          ({ id, kind }) => id === phrase.container.skippable && kind === 'NOTE_REFERENCE',
        );
      if (isReference && (direction > 0 || (await paragraphOf(phrase)) === (await paragraphOf(place.phrase))))
        return phrase.link ?? written;
    }
  }

  private async go({ target, external }: Link, isNoteReference: boolean, back: Place): Promise<Outcome> {
    if (external)
      return mayOpenOutside(target)
        ? { notice: { kind: 'external-link', url: target } }
        : refusal('unsafe-link');
    const { order, structures } = this.parts;
    const place = await this.placeOf(target);
    if (!place) return refusal('no-such-place');
    const marked = (await structures.around(place.phrase)).findLast(
      (structure) => isNote(structure) && !isWithin(structure, back.phrase),
    );
    if (!marked && !isNoteReference)
      return { place, isJump: true, notice: { kind: 'arrived', by: undefined } };

    const container = place.entered ?? place.phrase.container;
    const note = marked ?? {
      ...(await order.timeline.extentOf(place.phrase, container)),
      role: 'note',
      subjects: [],
      container,
    };
    // A note that comes next anyway has been heard by the time the reader is back.
    const next = back.after && (await order.firstHeard(back));
    const detour = { ...note, back: next && isWithin(note, next.phrase) ? placeAfter(note, back) : back };
    return { place: { ...place, detour }, play: true, isJump: true };
  }

  private async placeOf(target: string): Promise<Place | undefined> {
    const { order, locator } = this.parts;
    if (order.timeline.sectionOf(target) !== undefined) return order.timeline.placeOf(target);
    const { path, id } = splitReference(target);
    return [...order.timeline.book.texts, ...(await locator.textsRead())].includes(path)
      ? locator.placeAt(path, id || 0)
      : undefined;
  }
}

/** A phrase that is only the reference is over. One that was broken off is heard again from its start. */
function returnFrom(from: Place, source: Phrase): Place {
  if (source !== from.phrase) return moveTo(from, from.phrase);
  return source.link ? { ...from, after: source.container } : from;
}
