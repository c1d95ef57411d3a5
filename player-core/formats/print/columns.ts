import { isOnSameRow, rowsOf, UNSPACED } from './lines.ts';
import { type Box, boxAround, lengthOfWords, type PrintedWord } from './printed-page.ts';

/** Words that stand close together in a row, or a table or picture, which has none. */
export interface Patch extends Box {
  readonly words: readonly PrintedWord[];
}

interface Split<Item> {
  /** In reading order: what is above the columns, each of the two, and what is below. */
  readonly parts: readonly Item[][];
  readonly score: number;
}

/** In ems. A space between words is narrower, and the gutter between two columns wider. */
const WIDEST_SPACE = 0.7;
const NARROWEST_COLUMN = 7;
const MOST_GUTTERS_TRIED = 8;
const DEEPEST = 16;

export function patchesOf(words: readonly PrintedWord[]): Patch[] {
  const groups: PrintedWord[][] = [];
  for (const [at, word] of words.entries()) {
    const before = words[at - 1];
    const gap = before && Math.max(word.left - before.right, before.left - word.right);
    if (before && isOnSameRow(before, word) && (gap ?? 0) < WIDEST_SPACE * Math.max(before.size, word.size))
      groups.at(-1)?.push(word);
    else groups.push([word]);
  }
  return groups.map((group) => ({ ...boxAround(group), words: group }));
}

/** Cuts a page into parts that are each read from the top down, and gives them in reading order. `size` is that of its text. */
export function columnsOf<Item extends Patch>(
  patches: readonly Item[],
  size: number,
  isRightToLeft: boolean,
  depth = 0,
): Item[][] {
  if (patches.length === 0) return [];
  const rows = rowsOf(patches);
  const splits =
    depth < DEEPEST ? guttersToTry(patches, size).flatMap((x) => splitsAt(rows, x, size, isRightToLeft)) : [];
  const [best] = splits.sort((one, other) => other.score - one.score);
  return best
    ? best.parts.flatMap((part) => columnsOf(part, size, isRightToLeft, depth + 1))
    : [[...patches]];
}

/** A gutter lies just before an edge at which many lines start, or just after one at which many end. */
function guttersToTry(patches: readonly Patch[], size: number): number[] {
  const { left, right } = boxAround(patches);
  const counts = new Map<number, number>();
  const note = (x: number, weight: number): void => {
    const place = Math.round(x / 2) * 2;
    if (place > left + 2 * size && place < right - 2 * size)
      counts.set(place, (counts.get(place) ?? 0) + weight);
  };
  for (const patch of patches) {
    note(patch.left - 0.35 * size, 1.1);
    note(patch.right + 0.35 * size, 1);
  }
  const best = [...counts].sort(([, one], [, other]) => other - one).slice(0, MOST_GUTTERS_TRIED);
  return best.map(([x]) => x);
}

/** One for each stretch of the page in which nothing crosses the gutter, if there are columns on its two sides. */
function splitsAt<Item extends Patch>(
  rows: readonly Item[][],
  x: number,
  size: number,
  isRightToLeft: boolean,
): Split<Item>[] {
  const splits: Split<Item>[] = [];
  const isCrossed = (row: readonly Item[]): boolean => row.some(({ left, right }) => left < x && right > x);
  for (let start = 0; start < rows.length; start++) {
    let end = start;
    while (end < rows.length && !isCrossed(rows[end] ?? [])) end += 1;
    const isFirst = (patch: Item): boolean => patch.right <= x !== isRightToLeft;
    if (end - start >= 2) {
      const last = start + endOfColumns(rows.slice(start, end), isFirst, size, end < rows.length);
      const inside = rows.slice(start, last).flat();
      const [first, second] = [inside.filter(isFirst), inside.filter((patch) => !isFirst(patch))];
      const score = scoreOf(first, second, size);
      if (score > 0)
        splits.push({ parts: [rows.slice(0, start).flat(), first, second, rows.slice(last).flat()], score });
      if (last < end) end = last - 1;
    }
    start = Math.max(start, end);
  }
  return splits;
}

/**
 * How many of the rows belong to one pair of columns. A blank band across both may be chance. It ends them if all above it
 * was drawn first, or if it parts them from a short heading over the wide text that follows.
 */
function endOfColumns<Item extends Patch>(
  rows: readonly Item[][],
  isFirst: (patch: Item) => boolean,
  size: number,
  hasTextBelow: boolean,
): number {
  const orders = rows.map((row) => row.flatMap(({ words }) => words[0]?.order ?? []));
  const earliestFrom = orders.map((row) => Math.min(...row));
  for (let at = rows.length - 2; at >= 0; at--)
    earliestFrom[at] = Math.min(earliestFrom[at] ?? 0, earliestFrom[at + 1] ?? 0);
  let [latest, bottom, hasSecond] = [-1, -Infinity, false];
  for (const [at, row] of rows.entries()) {
    const isAfterBand = hasSecond && boxAround(row).top - bottom > 0.7 * size;
    const isHeadingBelow = hasTextBelow && rows.length - at <= 2 && rows.slice(at).flat().every(isFirst);
    const wasDrawnFirst = latest < (earliestFrom[at] ?? 0) && isDrawnInTurn(rows.slice(at).flat(), isFirst);
    if (isAfterBand && (isHeadingBelow || wasDrawnFirst)) return at;
    latest = Math.max(latest, ...(orders[at] ?? []));
    bottom = Math.max(bottom, boxAround(row).bottom);
    hasSecond ||= !row.every(isFirst);
  }
  return rows.length;
}

/** Whether a column of at least three lines was drawn before the one beside it. A table is drawn row by row. */
function isDrawnInTurn<Item extends Patch>(
  patches: readonly Item[],
  isFirst: (patch: Item) => boolean,
): boolean {
  const drawn = patches
    .filter(({ words }) => words.length > 0)
    .sort((one, other) => (one.words[0]?.order ?? 0) - (other.words[0]?.order ?? 0));
  const changes = drawn.filter(
    (patch, at) => at > 0 && isFirst(patch) !== isFirst(drawn[at - 1] as Item),
  ).length;
  const lines = rowsOf(drawn.filter(isFirst)).length;
  const linesBeside = rowsOf(drawn.filter((patch) => !isFirst(patch))).length;
  // A note or a caption may be drawn out of its turn.
  return lines >= 3 && changes >= 1 && changes <= 1 + Math.min(lines, linesBeside) / 8;
}

/** 0 unless the two sides are columns. The more lines they have, the surer that is. */
function scoreOf(first: readonly Patch[], second: readonly Patch[], size: number): number {
  if (first.length === 0 || second.length === 0) return 0;
  const [one, other] = [boxAround(first), boxAround(second)];
  const gutter = Math.max(other.left - one.right, one.left - other.right);
  const standSideBySide = Math.min(one.bottom, other.bottom) > Math.max(one.top, other.top);
  if (gutter < 0.6 * size || !standSideBySide) return 0;
  const inFirst = new Set(first);
  const isWide = [one, other].every(({ left, right }) => right - left > (NARROWEST_COLUMN * size) / 2);
  const areColumns =
    (isWide && isDrawnInTurn([...first, ...second], (patch) => inFirst.has(patch))) ||
    (isProse(first, size, 3) && isProse(second, size, gutter > 1.5 * size ? 2 : 4));
  return areColumns ? Math.min(first.length, second.length) + (first.length + second.length) / 10 : 0;
}

/** Whether most lines are filled with words, and the sentences run on from one to the next. */
function isProse(patches: readonly Patch[], size: number, leastLines: number): boolean {
  const { left, right } = boxAround(patches);
  const rows = rowsOf(patches)
    .map((row) => row.flatMap(({ words }) => words))
    .filter(({ length }) => length > 0);
  const full = rows.filter((words) => {
    const box = boxAround(words);
    const isRunning = words.length >= 3 || (UNSPACED.test(words[0]?.text ?? '') && lengthOfWords(words) >= 8);
    return (
      isRunning &&
      box.right - box.left > 0.7 * (right - left) &&
      !words.every(({ isMonospaced }) => isMonospaced)
    );
  });
  const fresh = rows.filter(([word]) => /^[\p{Lu}\p{N}]/u.test(word?.text ?? ''));
  return (
    right - left > NARROWEST_COLUMN * size &&
    rows.length >= leastLines &&
    full.length >= 0.5 * rows.length &&
    fresh.length < 0.8 * rows.length
  );
}
