import type { Subject } from '../../book/section.ts';
import { type Container, contains, lineage, type Phrase } from '../../book/section.ts';
import type { TextQueries } from '../../text/book-text.ts';
import type { TextContext } from '../../text/text-context.ts';
import type { Extent } from '../place.ts';
import type { Direction } from '../player-command.ts';
import type { Timeline } from '../timeline.ts';

/** A table, row, cell, list, item, paragraph or note, by the word of the text or of the SMIL file. */
export interface Block {
  readonly id: string | Container;
  readonly role: string;
  readonly subject: Subject;
}

const BATCH = 256;
const KEPT_BATCHES = 64;
/** Z39.86 §7.4.2 names only tables and lists. Their parts are known by where they stand. */
const ROLES_BY_PARENT: Readonly<Record<string, string>> = { table: 'tr', tr: 'td', list: 'li' };
const NOT_PARTS = new Set(['list', 'table', 'caption', 'hd', 'pagenum', 'prodnote']);
const ROW_GROUPS = new Set(['thead', 'tbody', 'tfoot']);

/** Knows what lies around each phrase: from the text where there is one, and otherwise from the timing. */
export class PhraseContexts {
  private readonly batches = new Map<string, Promise<(TextContext | undefined | null)[]>>();
  private hasGaps = false;

  constructor(
    private readonly timeline: Timeline,
    private readonly text: TextQueries,
  ) {}

  async textOf(phrase: Phrase): Promise<TextContext | undefined> {
    if (!phrase.text || this.timeline.book.texts.length === 0) return undefined;
    const start = phrase.index - (phrase.index % BATCH);
    const name = `${phrase.section}/${start}`;
    const batch = this.batches.get(name) ?? this.ask(phrase.section, start);
    if (this.batches.size > KEPT_BATCHES) this.batches.clear();
    this.batches.set(name, batch);
    return (await batch)[phrase.index - start] ?? undefined;
  }

  /** Asks again about texts that could not be read. Doing so at every phrase would make one move cost thousands of tries. */
  forgetFailures(): void {
    if (this.hasGaps) this.batches.clear();
    this.hasGaps = false;
  }

  /** Outermost first. */
  async blocksOf(phrase: Phrase): Promise<readonly Block[]> {
    return (await this.textOf(phrase))?.blocks ?? timedBlocksOf(phrase);
  }

  /** The phrases of a block, found by going both ways from one of them. */
  async extentOf(block: Block, phrase: Phrase): Promise<Extent> {
    if (typeof block.id !== 'string') return this.timeline.extentOf(phrase, block.id);
    return { first: await this.edgeOf(block, phrase, -1), last: await this.edgeOf(block, phrase, 1) };
  }

  async *phrasesIn({ first, last }: Extent): AsyncGenerator<{ phrase: Phrase; blocks: readonly Block[] }> {
    for (let phrase: Phrase | undefined = first; phrase; phrase = await this.timeline.beside(phrase, 1)) {
      yield { phrase, blocks: await this.blocksOf(phrase) };
      if (phrase === last) return;
    }
  }

  /** A note may be read in the middle of a block that its text is not in, so skippable strangers are passed. */
  private async edgeOf(block: Block, start: Phrase, direction: Direction): Promise<Phrase> {
    let edge = start;
    for (let next = await this.nearby(start, direction); next; next = await this.nearby(next, direction)) {
      const context = await this.textOf(next);
      if (context?.blocks.some(({ id }) => id === block.id)) edge = next;
      else if (!lineage(next.container).some((around) => around.skippable && !contains(around, start))) break;
    }
    return edge;
  }

  /** Finding the edge of a block is no reason to ask for another disc. */
  private nearby(phrase: Phrase, direction: Direction): Promise<Phrase | undefined> {
    return this.timeline.beside(phrase, direction).catch(() => undefined);
  }

  private async ask(section: number, start: number): Promise<(TextContext | undefined | null)[]> {
    const { phrases } = await this.timeline.section(section);
    const contexts = await this.text.contextsOf(phrases.slice(start, start + BATCH).map(({ text }) => text));
    this.hasGaps ||= contexts.includes(null);
    return contexts;
  }
}

function timedBlocksOf(phrase: Phrase): Block[] {
  const blocks: Block[] = [];
  for (const container of lineage(phrase.container).reverse()) {
    const own = container.role ?? '';
    if (ROW_GROUPS.has(own)) continue;
    const part =
      NOT_PARTS.has(own) || container.skippable ? undefined : ROLES_BY_PARENT[blocks.at(-1)?.role ?? ''];
    const role = part ?? own;
    if (role) blocks.push({ id: container, role, subject: container.subject });
  }
  return blocks;
}
