import type { Phrase } from '../../book/section.ts';
import type { TextQueries } from '../../text/book-text.ts';
import type { GridCell } from '../../text/table-grid.ts';
import { moveTo, type Place } from '../place.ts';
import type { Direction, PromptPart } from '../player-command.ts';
import { type Outcome, refusal } from './outcome.ts';
import type { Block, PhraseContexts } from './phrase-contexts.ts';

type Cell = Omit<GridCell, 'id'> & { readonly id: Block['id']; readonly phrases: Phrase[] };

interface Slot {
  readonly row: number;
  readonly column: number;
}

/** Moves by row and column (Z39.86 §7.4.2). */
export class TableWalker {
  private table: { id: Block['id']; cells: Cell[] } | undefined;
  /** The slot that the last step reached. It keeps the column through a wide cell, and the way through an empty one. */
  private cursor: (Slot & { readonly phrase: Phrase }) | undefined;

  constructor(
    private readonly contexts: PhraseContexts,
    private readonly text: TextQueries,
    private readonly language: string,
  ) {}

  async step(from: Place, table: Block, axis: 'down' | 'across', direction: Direction): Promise<Outcome> {
    if (this.table?.id !== table.id)
      this.table = { id: table.id, cells: await this.cellsOf(table, from.phrase) };
    const { cells } = this.table;
    const here = cells.find(({ phrases }) => phrases.includes(from.phrase));
    const stillThere =
      this.cursor && (this.cursor.phrase === from.phrase || here?.phrases.includes(this.cursor.phrase));
    const slot = stillThere ? this.cursor : here;
    const current = slot && cellAt(cells, slot);
    // From a caption, the first step leads to the first cell.
    const next = slot && current ? slotBeside(current, slot, axis, direction) : { row: 0, column: 0 };
    const cell = cellAt(cells, next);
    if (!cell) return refusal('edge-of-table');

    const [phrase] = cell.phrases;
    this.cursor = { ...next, phrase: phrase ?? from.phrase };
    const known = current ? headersOf(cells, current) : [];
    const headers = headersOf(cells, cell).filter((header) => header !== current && !known.includes(header));
    const report = {
      row: next.row + 1,
      column: next.column + 1,
      text: cell.text,
      isRead: phrase !== undefined,
    };
    return {
      place: phrase && moveTo(from, phrase),
      prelude: headers.flatMap((header) => this.soundOf(header)),
      notice: { kind: 'cell', ...report, headers: headers.map(({ text }) => text).filter(Boolean) },
      only: this.soundOf(cell),
    };
  }

  private soundOf({ phrases, text }: Cell): PromptPart[] {
    const clips = phrases.flatMap((phrase) => phrase.clips);
    return clips.length > 0 || text === '' ? clips : [{ words: text, language: this.language }];
  }

  private async cellsOf(table: Block, start: Phrase): Promise<Cell[]> {
    const grid = typeof table.id === 'string' ? await this.text.gridOf(table.id) : [];
    const cells = new Map<Block['id'], Cell>(grid.map((cell) => [cell.id, { ...cell, phrases: [] }]));
    const rows = new Map<unknown, { row: number; columns: number }>();
    for await (const { phrase, blocks } of this.contexts.phrasesIn(
      await this.contexts.extentOf(table, start),
    )) {
      const inside = blocks.slice(blocks.findIndex(({ id }) => id === table.id) + 1);
      const row = inside.find(({ role }) => role === 'tr');
      // Where a whole row is one phrase, that phrase stands for its first cell.
      const cell = inside.find(({ role }) => role === 'td') ?? row;
      if (!row || !cell) continue;
      const layout = rows.get(row.id) ?? { row: rows.size, columns: 0 };
      rows.set(row.id, layout);
      if (grid.length === 0 && !cells.has(cell.id))
        cells.set(cell.id, timedCell(cell, layout.row, layout.columns++));
      const known = cells.get(cell.id) ?? cellAt([...cells.values()], { row: layout.row, column: 0 });
      known?.phrases.push(phrase);
    }
    return [...cells.values()];
  }
}

function timedCell({ id, subject }: Block, row: number, column: number): Cell {
  const heads = subject.attributes.class === 'th' ? (row === 0 ? 'column' : 'row') : undefined;
  return { id, row, column, rows: 1, columns: 1, text: '', heads, headers: [], phrases: [] };
}

function cellAt(cells: readonly Cell[], { row, column }: Slot): Cell | undefined {
  return cells.find(
    (cell) => overlaps(cell.row, cell.rows, row, 1) && overlaps(cell.column, cell.columns, column, 1),
  );
}

function overlaps(start: number, length: number, otherStart: number, otherLength: number): boolean {
  return start < otherStart + otherLength && otherStart < start + length;
}

function slotBeside(cell: Cell, { row, column }: Slot, axis: 'down' | 'across', direction: Direction): Slot {
  if (axis === 'down') return { column, row: direction > 0 ? cell.row + cell.rows : cell.row - 1 };
  return { row, column: direction > 0 ? cell.column + cell.columns : cell.column - 1 };
}

/** Those that the producer names, or else those above it and before it. With none marked, the first row serves. */
function headersOf(cells: readonly Cell[], cell: Cell): Cell[] {
  if (cell.headers.length > 0)
    return cells.filter(({ id }) => typeof id === 'string' && cell.headers.includes(id));
  const hasHeaders = cells.some(({ heads }) => heads);
  return cells.filter((other) => {
    const heads = hasHeaders ? other.heads : other.row === 0 && 'column';
    if (heads === 'column')
      return other.row < cell.row && overlaps(other.column, other.columns, cell.column, cell.columns);
    return (
      heads === 'row' && other.column < cell.column && overlaps(other.row, other.rows, cell.row, cell.rows)
    );
  });
}
