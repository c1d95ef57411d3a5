import type { Mark } from '../../store/book-record.ts';
import type { Place } from '../place.ts';
import type { Direction } from '../player-command.ts';
import { comparePlaces, type MarkLocator } from './mark-locator.ts';

/** Going back passes a mark that is less than this far behind, or it could never be got past while playing. */
const JUST_PASSED = 1.5;

/** The nearest mark in one direction. It reads only the sections that it must. */
export async function markBeside(
  marks: readonly Mark[],
  from: Place,
  direction: Direction,
  locator: MarkLocator,
): Promise<Place | undefined> {
  const sectionOf = ({ start }: Mark): number => locator.timeline.sectionOf(start.ref) ?? Number.NaN;
  const sections = [...new Set(marks.map(sectionOf))]
    .filter((section) => (section - from.phrase.section) * direction >= 0)
    .sort((one, other) => (one - other) * direction);
  const here = { ...from, offset: from.offset + (direction > 0 ? 0.001 : -JUST_PASSED) };
  for (const section of sections) {
    const places = await Promise.all(
      marks.filter((mark) => sectionOf(mark) === section).map(({ start }) => locator.placeOf(start)),
    );
    const [nearest] = places
      .filter((place): place is Place => place !== undefined && comparePlaces(place, here) * direction > 0)
      .sort((one, other) => comparePlaces(one, other) * direction);
    if (nearest) return nearest;
  }
  return undefined;
}
