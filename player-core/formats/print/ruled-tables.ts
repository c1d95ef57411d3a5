import { type Block, type Group, group, runsOfLines } from './blocks.ts';
import { patchesOf } from './columns.ts';
import { isMostlyRightToLeft, linesOf, rowsOf } from './lines.ts';
import { type Box, boxAround, holdsMiddleOf, type PrintedWord, usualSize } from './printed-page.ts';
import type { Vocabulary } from './vocabulary.ts';

export interface RuledTable extends Box {
  readonly held: readonly PrintedWord[];
  readonly table: Group;
}

interface Grid {
  readonly xs: readonly number[];
  readonly ys: readonly number[];
  /** The rules that part its cells. Without them every cell stands alone. */
  readonly rules?: readonly Box[];
}

/** In points. Rules that come this near each other meet. */
const NEAR = 3;
/** A page with more is a drawing. */
const MOST_RULES = 2000;
const MOST_CELLS = 5000;

const isLevel = ({ left, top, right, bottom }: Box): boolean => right - left > bottom - top;

/** Tables with a grid, and those that have only a rule above, below and under the head. */
export function ruledTablesOf(
  rules: readonly Box[],
  words: readonly PrintedWord[],
  page: number,
  vocabulary: Vocabulary,
): RuledTable[] {
  if (rules.length < 3 || rules.length > MOST_RULES) return [];
  const tables: RuledTable[] = [];
  const add = (grid: Grid | undefined): boolean => {
    const isFree =
      grid && !tables.some((table) => holdsMiddleOf(table, boxOf(grid)) || holdsMiddleOf(boxOf(grid), table));
    const table = grid && isFree ? tableIn(grid, words, page, vocabulary) : undefined;
    if (table) tables.push(table);
    return table !== undefined;
  };
  const loose: Box[] = [];
  for (const joined of meetingSets(rules)) {
    const level = joined.filter(isLevel);
    if (level.length === joined.length) loose.push(boxAround(level));
    else if (!add(gridOf(joined))) loose.push(...level);
  }
  for (const stack of stacksOf(loose, words)) add(gridBetween(stack, words));
  return tables;
}

function boxOf({ xs, ys }: Grid): Box {
  return { left: xs[0] ?? 0, top: ys[0] ?? 0, right: xs.at(-1) ?? 0, bottom: ys.at(-1) ?? 0 };
}

function meetingSets(rules: readonly Box[]): Box[][] {
  const meet = (one: Box, other: Box): boolean =>
    one.left < other.right + NEAR &&
    other.left < one.right + NEAR &&
    one.top < other.bottom + NEAR &&
    other.top < one.bottom + NEAR;
  const left = new Set(rules);
  const sets: Box[][] = [];
  for (const first of left) {
    const set = [first];
    left.delete(first);
    for (const rule of set)
      for (const other of left) if (meet(rule, other) && left.delete(other)) set.push(other);
    sets.push(set);
  }
  return sets;
}

function distinct(places: readonly number[]): number[] {
  return places
    .toSorted((one, other) => one - other)
    .filter((place, at, all) => place - (all[at - 1] ?? -Infinity) > NEAR);
}

function gridOf(rules: readonly Box[]): Grid {
  const { left, top, right, bottom } = boxAround(rules);
  const xs = distinct([left, right, ...rules.flatMap((rule) => (isLevel(rule) ? [] : rule.left))]);
  const ys = distinct([top, bottom, ...rules.flatMap((rule) => (isLevel(rule) ? rule.top : []))]);
  return { xs, ys, rules };
}

/** Rules of one width, one under another, with no running text between. */
function stacksOf(rules: readonly Box[], words: readonly PrintedWord[]): Box[][] {
  const stacks: Box[][] = [];
  for (const rule of rules
    .filter(({ left, right }) => right - left > 60)
    .sort((one, other) => one.top - other.top)) {
    const stack = stacks.findLast(
      ([first = rule]) =>
        Math.abs(first.left - rule.left) < NEAR && Math.abs(first.right - rule.right) < NEAR,
    );
    const between = stack
      ? words.filter((word) => holdsMiddleOf({ ...rule, top: stack.at(-1)?.top ?? 0 }, word))
      : [];
    const isProse = patchesOf(between).some(
      ({ left, right }) => right - left > 0.8 * (rule.right - rule.left),
    );
    if (stack && !isProse) stack.push(rule);
    else stacks.push([rule]);
  }
  return stacks.filter(({ length }) => length >= 3);
}

/** The columns are parted by blank strips, and a row starts with each line that has something in the first. */
function gridBetween(stack: readonly Box[], words: readonly PrintedWord[]): Grid | undefined {
  const box = boxAround(stack);
  const rows = rowsOf(patchesOf(words.filter((word) => holdsMiddleOf(box, word))));
  const most = Math.max(0, ...rows.map(({ length }) => length));
  // A head that spans columns would hide the strip between them.
  const telling = rows
    .filter(({ length }) => length > 0.7 * most)
    .flat()
    .sort((one, other) => one.left - other.left);
  const xs = [box.left];
  let reached = telling[0]?.right ?? 0;
  for (const { left, right } of telling) {
    if (left > reached + 2) xs.push((left + reached) / 2);
    reached = Math.max(reached, right);
  }
  const starts = rows.filter(
    ([first]) => (first?.left ?? 0) < (xs[1] ?? 0) && !/^\p{Ll}/u.test(first?.words[0]?.text ?? ''),
  );
  const fresh = rows.filter((row) => starts.includes(row) || (row.length > most / 2 && row.length > 1));
  const middles = rows.map((row) => (boxAround(row).top + boxAround(row).bottom) / 2);
  const ys = distinct([...stack.map(({ top }) => top), ...fresh.map((row) => boxAround(row).top)]);
  const used = ys.filter(
    (y, at) => at === ys.length - 1 || middles.some((middle) => middle > y && middle < (ys[at + 1] ?? 0)),
  );
  return most > 1 ? { xs: [...xs, box.right], ys: used } : undefined;
}

function tableIn(
  grid: Grid,
  words: readonly PrintedWord[],
  page: number,
  vocabulary: Vocabulary,
): RuledTable | undefined {
  const { xs, ys, rules } = grid;
  const [columns, rows] = [xs.length - 1, ys.length - 1];
  if (columns < 2 || rows < 2 || columns * rows > MOST_CELLS) return undefined;
  const box = boxOf(grid);
  const held = words.filter((word) => holdsMiddleOf(box, word));
  const middle = (places: readonly number[], at: number): number =>
    ((places[at] ?? 0) + (places[at + 1] ?? 0)) / 2;
  const isRuled = (x = 0, y = 0): boolean =>
    rules?.some(
      ({ left, top, right, bottom }) =>
        x > left - NEAR && x < right + NEAR && y > top - NEAR && y < bottom + NEAR,
    ) ?? true;
  const isRightToLeft = isMostlyRightToLeft(held);
  const taken = new Set<number>();
  const cellRows: Group[][] = [];
  let filled = 0;
  for (let row = 0; row < rows; row++) {
    const cells: Group[] = [];
    for (let column = 0; column < columns; column++) {
      if (taken.has(row * columns + column)) continue;
      let [width, height] = [1, 1];
      while (
        column + width < columns &&
        !taken.has(row * columns + column + width) &&
        !isRuled(xs[column + width], middle(ys, row))
      )
        width += 1;
      while (row + height < rows && !isRuled(middle(xs, column), ys[row + height])) height += 1;
      for (let at = 0; at < width * height; at++)
        taken.add((row + Math.floor(at / width)) * columns + column + (at % width));
      const [left = 0, top = 0, right = 0, bottom = 0] = [
        xs[column],
        ys[row],
        xs[column + width],
        ys[row + height],
      ];
      // The edges give way a little, so that no word is in two cells.
      const inside = held.filter((word) =>
        holdsMiddleOf({ left, top, right: right - 1e-6, bottom: bottom - 1e-6 }, word),
      );
      const content: Block[] = [
        { kind: 'paragraph', runs: runsOfLines(linesOf(inside), page, vocabulary), size: usualSize(inside) },
      ];
      const spans = {
        ...(width > 1 && { colspan: String(width) }),
        ...(height > 1 && { rowspan: String(height) }),
      };
      const isHead = row === 0 && inside.length > 0 && (!rules || inside.every(({ isBold }) => isBold));
      cells.push(group(isHead ? 'th' : 'td', inside.length > 0 ? content : [], spans));
      filled += Number(inside.length > 0);
    }
    cellRows.push(isRightToLeft ? cells.reverse() : cells);
  }
  // The grid of a chart is mostly empty.
  if (filled < 3 || filled < 0.3 * cellRows.flat().length) return undefined;
  return {
    ...box,
    held,
    table: group('table', [
      group(
        'tbody',
        cellRows.map((cells) => group('tr', cells)),
      ),
    ]),
  };
}
