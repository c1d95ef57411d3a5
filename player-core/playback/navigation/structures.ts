import type { Book } from '../../book/book.ts';
import type { Subject } from '../../book/section.ts';
import { type Container, lineage, type Phrase } from '../../book/section.ts';
import type { StructureName } from '../notice.ts';
import { comparePhrases, type Extent, isWithin, moveTo, type Place } from '../place.ts';
import type { EscapeDepth } from '../player-settings.ts';
import type { ResourceLabels } from '../resource-labels.ts';
import type { Timeline } from '../timeline.ts';
import type { PhraseContexts } from './phrase-contexts.ts';

/** Something that can be escaped. */
export interface Structure extends Extent {
  readonly role: string;
  readonly subjects: readonly Subject[];
  /** Undefined where only the text marks it. */
  readonly container: Container | undefined;
}

/** Z39.86 §7.4.1. These can be escaped even where the producer gave no `end` attribute. */
const ESCAPABLE_ROLES = new Set([
  'table',
  'list',
  'prodnote',
  'annotation',
  'sidebar',
  'note',
  'footnote',
  'endnote',
]);
const ROLES_BY_KIND: Readonly<Record<string, string>> = {
  NOTE: 'note',
  ANNOTATION: 'annotation',
  OPTIONAL_SIDEBAR: 'sidebar',
  OPTIONAL_PRODUCER_NOTE: 'prodnote',
};
/** Some producers make every row escapable, but a reader who escapes means to leave the table. */
const PARTS = new Set(['tr', 'td', 'th', 'thead', 'tbody', 'tfoot', 'li']);

export function isNote({ role }: Structure): boolean {
  return ['note', 'footnote', 'endnote', 'annotation'].includes(role);
}

/** §7.8.3: the reader chooses whether one escape leaves a single level or all of them. */
export function structureToEscape(around: readonly Structure[], depth: EscapeDepth): Structure | undefined {
  return depth === 'innermost' ? around.at(-1) : around.at(0);
}

/** §7.4.1: the point directly after the structure. A pause inside it is left behind too. */
export function placeAfter(structure: Structure, from: Place): Place {
  const { first, last } = structure;
  const inside = lineage(last.container).findLast(
    ({ start, end }) => end === last.index + 1 && (first.section < last.section || start >= first.index),
  );
  return { ...moveTo(from, last), after: structure.container ?? inside };
}

export class Structures {
  /** Finding the edges of a structure in the text takes a walk through it, so the last ones are kept. */
  private known = new Map<unknown, Extent>();

  constructor(
    private readonly timeline: Timeline,
    private readonly contexts: PhraseContexts,
    private readonly labels: ResourceLabels,
  ) {}

  /** Outermost first. One that both the timing and the text mark counts once. */
  async around(phrase: Phrase): Promise<Structure[]> {
    const timed = await this.markedByTiming(phrase);
    const isTimed = (structure: Structure): boolean =>
      timed.some(
        (other) =>
          other.last === structure.last && (other.first === structure.first || other.role === structure.role),
      );
    const textual = (await this.markedByText(phrase)).filter((structure) => !isTimed(structure));
    return [...timed, ...textual].sort(
      (one, other) => comparePhrases(one.first, other.first) || comparePhrases(other.last, one.last),
    );
  }

  async nameOf({ role, subjects }: Structure): Promise<StructureName> {
    return { role, label: await this.labels.labelOf(...subjects) };
  }

  private async markedByTiming(phrase: Phrase): Promise<Structure[]> {
    const { book } = this.timeline;
    const structures: Structure[] = [];
    for (const container of lineage(phrase.container).reverse()) {
      const role = roleOf(container, book);
      const isPart = PARTS.has(role) && structures.length > 0;
      if (isPart || !(container.escapable || ESCAPABLE_ROLES.has(role))) continue;
      const test = book.skippables.find(({ id }) => id === container.skippable);
      const subjects = [container.subject, ...(test ? [test.subject] : [])];
      structures.push({ ...(await this.timeline.extentOf(phrase, container)), role, subjects, container });
    }
    return structures;
  }

  private async markedByText(phrase: Phrase): Promise<Structure[]> {
    const { blocks = [] } = (await this.contexts.textOf(phrase)) ?? {};
    const known = new Map<unknown, Extent>();
    const structures: Structure[] = [];
    for (const block of blocks.filter(({ role }) => ESCAPABLE_ROLES.has(role))) {
      const last = this.known.get(block.id);
      const extent = last && isWithin(last, phrase) ? last : await this.contexts.extentOf(block, phrase);
      known.set(block.id, extent);
      structures.push({ ...extent, role: block.role, subjects: [block.subject], container: undefined });
    }
    this.known = known;
    return structures;
  }
}

function roleOf({ role = '', skippable = '' }: Container, book: Book): string {
  const kind = book.skippables.find(({ id }) => id === skippable)?.kind ?? '';
  const candidates = [...role.toLowerCase().split(/\s+/), ROLES_BY_KIND[kind] ?? '', skippable.toLowerCase()];
  return candidates.find((candidate) => ESCAPABLE_ROLES.has(candidate)) ?? role;
}
