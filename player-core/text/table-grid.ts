import { childElementsOf, plainText, type TextElement, wordsIn } from '../book/text-document.ts';
import { blockId } from './text-context.ts';

export interface GridCell {
  readonly id: string;
  /** Counted from 0. */
  readonly row: number;
  readonly column: number;
  readonly rows: number;
  readonly columns: number;
  readonly text: string;
  /** What it is a header for, if it is one. */
  readonly heads: 'row' | 'column' | undefined;
  /** The ids of the cells that the producer names as its headers. */
  readonly headers: readonly string[];
}

/** The largest spans that HTML allows. */
const MAX_COLUMNS = 1000;

/** Lays the cells of a table out on a grid, as a browser does. */
export function gridOf(table: TextElement, path: string): GridCell[] {
  const rows = childElementsOf(table).flatMap((child) => {
    const inside = child.tag === 'tr' ? [child] : childElementsOf(child).filter(({ tag }) => tag === 'tr');
    return inside.map((row) => ({ cells: childElementsOf(row), inHead: child.tag === 'thead' }));
  });
  const byId = new Map(rows.flatMap(({ cells }) => cells.map((cell) => [cell.id, blockId(path, cell)])));
  /** For each column, the first row that no cell from above reaches into. */
  const freeFrom: number[] = [];

  return rows.flatMap(({ cells, inHead }, row) => {
    const isHeaderRow = inHead || cells.every((cell) => cell.tag === 'th' || plainText(cell) === '');
    let column = 0;
    return cells.map((cell): GridCell => {
      const { rowspan = '1', colspan = '1', scope, headers = '' } = cell.attributes;
      while ((freeFrom[column] ?? 0) > row) column += 1;
      const span = {
        rows: Math.min(Number(rowspan) || Infinity, rows.length - row),
        columns: Math.min(Number(colspan) || 1, MAX_COLUMNS),
      };
      const start = column;
      for (; column < start + span.columns; column++) freeFrom[column] = row + span.rows;
      const headsColumn = scope ? scope.startsWith('col') : isHeaderRow;
      const isHeader = scope !== undefined || cell.tag === 'th' || inHead;
      return {
        id: blockId(path, cell),
        row,
        column: start,
        ...span,
        text: wordsIn(cell),
        heads: isHeader ? (headsColumn ? 'column' : 'row') : undefined,
        headers: headers.split(/\s+/).flatMap((id) => byId.get(id) ?? []),
      };
    });
  });
}
