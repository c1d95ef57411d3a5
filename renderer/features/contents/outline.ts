import type { Heading } from '../../../player-core/book/index.ts';

export interface OutlineRow {
  /** Into the book's headings. */
  readonly index: number;
  readonly heading: Heading;
  readonly parent: OutlineRow | undefined;
  /** The rows of the same parent, this one among them. */
  readonly siblings: readonly OutlineRow[];
  readonly position: number;
  readonly children: OutlineRow[];
}

/** With more headings than this, the tree starts folded. */
const MOST_UNFOLDED = 150;

/** The headings as a tree whose branches fold. */
export class Outline {
  readonly rows: OutlineRow[] = [];
  private readonly top: OutlineRow[] = [];
  private readonly unfolded = new Set<OutlineRow>();
  /** Those that were unfolded only to show the place of reading. */
  private readonly revealed = new Set<OutlineRow>();

  constructor(headings: readonly Heading[]) {
    for (const [index, heading] of headings.entries()) {
      let parent = this.rows.at(-1);
      while (parent && parent.heading.level >= heading.level) parent = parent.parent;
      const siblings = parent?.children ?? this.top;
      const row = { index, heading, parent, siblings, position: siblings.length + 1, children: [] };
      siblings.push(row);
      this.rows.push(row);
      if (headings.length <= MOST_UNFOLDED) this.unfolded.add(row);
    }
  }

  /** Undefined for a row with nothing under it. */
  isUnfolded(row: OutlineRow): boolean | undefined {
    return row.children.length > 0 ? this.unfolded.has(row) : undefined;
  }

  toggle(row: OutlineRow): void {
    if (!this.unfolded.delete(row)) this.unfolded.add(row);
    for (let own: OutlineRow | undefined = row; own; own = own.parent) this.revealed.delete(own);
  }

  reveal(row: OutlineRow): void {
    for (let above = row.parent; above; above = above.parent) {
      if (!this.unfolded.has(above)) this.revealed.add(above);
      this.unfolded.add(above);
    }
  }

  /** Otherwise the tree of a long book would grow with every jump. */
  foldRevealed(): void {
    for (const row of this.revealed) this.unfolded.delete(row);
    this.revealed.clear();
  }

  visibleRows(rows: readonly OutlineRow[] = this.top): OutlineRow[] {
    return rows.flatMap((row) => (this.unfolded.has(row) ? [row, ...this.visibleRows(row.children)] : [row]));
  }
}
