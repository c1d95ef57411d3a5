import type { Heading, Label } from '../../book/navigation.ts';
import type { TextQueries } from '../../text/book-text.ts';
import type { NarratedWords } from '../narrated-words.ts';
import type { StructureName, Whereabouts } from '../notice.ts';
import type { Patience } from '../patience.ts';
import type { Place } from '../place.ts';
import type { PlayerCommand } from '../player-command.ts';
import type { PlayerSettings } from '../player-settings.ts';
import type { ReadingOrder } from '../reading-order.ts';
import type { ResourceLabels } from '../resource-labels.ts';
import type { TimeMap } from '../time-map.ts';
import { History } from './history.ts';
import { HitWalker } from './hit-walker.ts';
import { LinkFollower } from './link-follower.ts';
import { stepInList } from './list-walker.ts';
import { MarkLocator } from './mark-locator.ts';
import { Navigator } from './navigator.ts';
import { type Outcome, refusal } from './outcome.ts';
import { PhraseContexts } from './phrase-contexts.ts';
import { placeAfter, Structures, structureToEscape } from './structures.ts';
import { TableWalker } from './table-walker.ts';
import { WordWalker } from './word-walker.ts';

export type Request = Extract<
  PlayerCommand,
  { kind: 'move' | 'go' | 'find' | 'step' | 'escape' | 'follow-link' | 'retrace' | 'spell' }
>;

/** Answers every command that is about finding one's way. The Player carries the answer out. */
export class NavigationCommands {
  readonly history = new History();
  readonly navigator: Navigator;
  readonly structures: Structures;
  readonly points: MarkLocator;
  readonly links: LinkFollower;
  readonly hits: HitWalker;
  private readonly contexts: PhraseContexts;
  private readonly words: WordWalker;
  private readonly tables: TableWalker;

  constructor(
    private readonly order: ReadingOrder,
    times: TimeMap,
    private readonly labels: ResourceLabels,
    text: TextQueries,
    words?: NarratedWords,
    private readonly progress = times,
  ) {
    const contexts = new PhraseContexts(order.timeline, text);
    this.contexts = contexts;
    this.points = new MarkLocator(order.timeline, times, text, words);
    const { locator } = this.points;
    this.words = new WordWalker(order, this.points);
    this.navigator = new Navigator(order, times, contexts, this.points, progress);
    this.hits = new HitWalker(this.points, this.navigator);
    this.structures = new Structures(order.timeline, contexts, labels);
    this.links = new LinkFollower({ order, text, contexts, locator, structures: this.structures });
    this.tables = new TableWalker(contexts, text, order.timeline.book.metadata.language ?? 'en');
  }

  async answer(request: Request, from: Place, settings: PlayerSettings): Promise<Outcome> {
    this.contexts.forgetFailures();
    if (request.kind !== 'find' && request.kind !== 'spell') this.hits.forgetLast();
    switch (request.kind) {
      case 'move': {
        const { unit, direction } = request;
        if (unit.kind === 'word' || unit.kind === 'character')
          return this.words.step(from, unit.kind, direction, settings);
        if (unit.kind === 'sentence') return this.words.stepSentence(from, direction, settings);
        return this.navigator.move(from, unit, direction);
      }
      case 'spell':
        return this.words.spell(from, settings);
      case 'find':
        return this.hits.step(from, request.query, request.direction);
      case 'go':
        return {
          ...(await (request.hitOf
            ? this.hits.goTo(request.to, request.hitOf)
            : this.navigator.go(request.to))),
          play: request.play,
          until: request.until && (await this.points.placeOf(request.until)),
          isJump: !request.isReturn,
        };
      case 'step': {
        const { axis, direction } = request;
        const blocks = await this.contexts.blocksOf(from.phrase);
        const inside = blocks.findLast(({ role }) => role === 'table' || role === 'list');
        if (inside?.role === 'table') return this.tables.step(from, inside, axis, direction);
        if (!inside) return refusal('not-in-table-or-list');
        const outcome = await stepInList(this.contexts, from, axis, direction);
        // From the edge of a list in a cell, the way leads on through the table.
        const table = blocks.findLast(({ role }) => role === 'table');
        return table && !outcome.place ? this.tables.step(from, table, axis, direction) : outcome;
      }
      case 'escape':
        return this.escape(from, settings);
      case 'follow-link':
        return this.links.follow(from, request.at);
      case 'retrace': {
        const place = this.history.retrace(from, request.direction);
        return place ? { place, notice: { kind: 'arrived', by: undefined } } : refusal('no-history');
      }
    }
  }

  private async escape(from: Place, { escapeDepth }: PlayerSettings): Promise<Outcome> {
    const structure = structureToEscape(await this.structures.around(from.phrase), escapeDepth);
    if (!structure) return from.detour ? { place: from.detour.back } : refusal('nothing-to-escape');
    const after = placeAfter(structure, from);
    return {
      place: from.detour && !after.detour ? from.detour.back : after,
      isJump: true,
      notice: { kind: 'escaped', structure: await this.structures.nameOf(structure) },
    };
  }

  /** It leaves out what is not known in time. */
  async whereabouts(place: Place, speed: number, patience: Patience): Promise<Whereabouts> {
    this.contexts.forgetFailures();
    const { progress } = this;
    const [headings, page = -1, structures, elapsedSoFar, duration] = await Promise.all([
      this.headingsOver(place, patience),
      patience.within(this.navigator.pages.indexAt(place.phrase)),
      this.structuresAround(place, patience),
      patience.within(progress.elapsedAt(place)),
      this.order.timeline.book.headway?.isWhole === false ? undefined : patience.within(progress.measure()),
    ]);
    const elapsed = elapsedSoFar ?? (await patience.within(progress.elapsedAt(place)));
    return {
      headings,
      page: this.order.timeline.book.navigation.pages[page]?.label,
      structures,
      elapsed: elapsed === undefined ? undefined : elapsed / speed,
      left:
        duration === undefined || elapsed === undefined ? undefined : Math.max(0, duration - elapsed) / speed,
      speed,
    };
  }

  private async headingsOver({ phrase }: Place, patience: Patience): Promise<Label[]> {
    const { headings } = this.order.timeline.book.navigation;
    const path: Heading[] = [];
    const innermost = await patience.within(this.navigator.headings.indexAt(phrase));
    for (let index = innermost ?? -1; index >= 0; index--) {
      const heading = headings[index];
      if (heading && heading.level < (path[0]?.level ?? Infinity)) path.unshift(heading);
    }
    return Promise.all(
      path.map(async (heading) => (await patience.within(this.labelOf(heading))) ?? heading.label),
    );
  }

  private async structuresAround({ phrase }: Place, patience: Patience): Promise<StructureName[]> {
    const around = (await patience.within(this.structures.around(phrase))) ?? [];
    return Promise.all(
      around.map(
        async (structure) =>
          (await patience.within(this.structures.nameOf(structure))) ?? {
            role: structure.role,
            label: undefined,
          },
      ),
    );
  }

  /** Z39.86 §10.1: the resource file may name a division that has no heading of its own. */
  private async labelOf({ label, subject }: Heading): Promise<Label> {
    const named = label.text === '' && subject ? await this.labels.labelOf(subject) : undefined;
    return named ? { ...named, audio: label.audio ?? named.audio } : label;
  }
}
