import { endsSentence, type Paragraph, type PrintRun, runsOfLines, SENTENCE_IS_OVER } from './blocks.ts';
import { BULLET, CAPTION, ENTRY_OF_CONTENTS, headingLevel, SECTION_NUMBER } from './headings.ts';
import type { Line } from './lines.ts';
import { commonest } from './printed-page.ts';
import type { Vocabulary } from './vocabulary.ts';

/** What the paragraphs of a page are measured against. */
export interface Setting {
  readonly page: number;
  /** The size of type of the running text. */
  readonly bodySize: number;
  readonly vocabulary: Vocabulary;
}

const ITEM_NUMBER =
  /^(?:\(?(?:\d{1,3}|[a-z]|[ivx]{1,5}|[IVX]{1,5})\)|(?:\d{1,3}|[a-z]|[ivx]{1,5})\.|\[\d{1,3}\]) /;

const startsSmall = ({ text }: Line): boolean => /^[("“‘]?\p{Ll}/u.test(text);
/** How far in from the side at which reading starts, and how far it reaches. A line that runs left is mirrored. */
const startOf = (line: Line): number => (line.isRightToLeft ? -line.right : line.left);
const endOf = (line: Line): number => (line.isRightToLeft ? -line.left : line.right);

export function isOtherSize(one: number, other: number): boolean {
  return Math.abs(one - other) > 0.06 * Math.max(one, other);
}

/** The lines of one column as paragraphs, headings and the items of lists. */
export function paragraphsOf(lines: readonly Line[], setting: Setting): Paragraph[] {
  const column = new Column(lines);
  const starts: number[] = [];
  for (const at of lines.keys())
    if (at === 0 || column.breaksBefore(at, starts.at(-1) ?? 0, setting)) starts.push(at);
  const indents: number[] = [];
  return starts.map((start, at): Paragraph => {
    const own = lines.slice(start, starts[at + 1]);
    const [first, second] = own as [Line, Line?];
    const runs = runsOfLines(own, setting.page, setting.vocabulary);
    const { size, isBold, isRightToLeft } = first;
    const level = headingLevel(own, setting.bodySize, column.hasRoomAbove(start));
    const isItem = !level && isItemStart(first);
    if (!isItem) indents.length = 0;
    while ((indents.at(-1) ?? -Infinity) > startOf(first) - size) indents.pop();
    const isNumbered = ITEM_NUMBER.test(first.text);
    const item = isItem ? { depth: indents.push(startOf(first)) - 1, isNumbered } : undefined;
    const isIndented = second !== undefined && startOf(first) - startOf(second) > 0.6 * size;
    const isText =
      !level &&
      !own.every(({ isMonospaced }) => isMonospaced) &&
      !ENTRY_OF_CONTENTS.test(own.at(-1)?.text ?? '');
    return {
      kind: 'paragraph',
      runs: isItem && !isNumbered ? withoutBullet(runs) : runs,
      size,
      level,
      isBold,
      isRightToLeft,
      item,
      floats: CAPTION.test(first.text) || (size < setting.bodySize && isOtherSize(size, setting.bodySize)),
      mayGoOn: !level && !isItem && !CAPTION.test(first.text) && (startsSmall(first) || !isIndented),
      isOpen: isText && !endsSentence(runs) && column.isFull(start + own.length - 1, 4 * size),
    };
  });
}

function isItemStart({ text, isMonospaced }: Line): boolean {
  return !isMonospaced && ((BULLET.test(text) && text.length > 2) || ITEM_NUMBER.test(text));
}

function withoutBullet([first, ...rest]: readonly PrintRun[]): PrintRun[] {
  if (first && first.text.length > 1) return [{ ...first, text: first.text.slice(1) }, ...rest];
  return rest[0]?.text === ' ' ? rest.slice(1) : rest;
}

class Column {
  /** The usual distance between the baselines of a paragraph, in ems. */
  private readonly leading: number;

  constructor(private readonly lines: readonly Line[]) {
    const steps = lines.slice(1).flatMap((line, at) => {
      const step = (line.baseline - (lines[at]?.baseline ?? 0)) / line.size;
      return step > 0.8 &&
        step < 2.8 &&
        !SENTENCE_IS_OVER.test(lines[at]?.text ?? '') &&
        this.isFull(at, 6 * line.size)
        ? step
        : [];
    });
    this.leading = commonest(steps, (step) => Math.round(step * 20) / 20) ?? 1.25;
  }

  /** Whether the line leaves less than so much room at its end, going by the lines around it. */
  isFull(at: number, room: number): boolean {
    const line = this.lines[at] as Line;
    const ends = this.lines
      .slice(Math.max(0, at - 6), at + 7)
      .filter(({ isRightToLeft }) => isRightToLeft === line.isRightToLeft)
      .map(endOf);
    // One line may stick out, such as an address that could not be cut.
    const [farthest = 0, next = farthest] = ends.sort((one, other) => other - one);
    const edge = ends.length > 4 ? next : farthest;
    return (
      edge - endOf(line) < Math.max(room, 0.1 * (edge - startOf(line))) &&
      endOf(line) - startOf(line) > 8 * line.size
    );
  }

  hasRoomAbove(at: number): boolean {
    const [before, line] = [this.lines[at - 1], this.lines[at] as Line];
    return !before || line.baseline - before.baseline > 1.2 * this.leading * before.size;
  }

  /** `start` is the first line of the paragraph so far. */
  breaksBefore(at: number, start: number, { bodySize }: Setting): boolean {
    const [first, before, line] = [this.lines[start], this.lines[at - 1], this.lines[at]] as [
      Line,
      Line,
      Line,
    ];
    const { size } = line;
    const step = (line.baseline - before.baseline) / Math.max(size, before.size) / this.leading;
    const isOver = SENTENCE_IS_OVER.test(before.text.replace(/(?<=[\p{L})][.!?])\d{1,2}$/u, ''));
    const { printed } = line.words[0] as Line['words'][number];
    const firstWord = /\s/.test(line.text) || line.text.length < 30 ? printed.right - printed.left : size;
    const isFull = this.isFull(at - 1, firstWord + 2 * size);
    if (
      BULLET.test(line.text) &&
      (!/^[-–—*o]/.test(line.text) || isOver || !isFull || BULLET.test(first.text))
    )
      return true;
    if (ENTRY_OF_CONTENTS.test(before.text) && /\d$|[ivx]$/.test(before.text)) return true;
    if (before.isMonospaced && line.isMonospaced) return true;
    const isOtherType = isOtherSize(size, before.size) || line.isBold !== before.isBold;
    const isLarge = size > 1.1 * bodySize || line.isBold;
    const isNewItem =
      ITEM_NUMBER.test(line.text) &&
      (isOver || !isFull || (ITEM_NUMBER.test(first.text) && startOf(line) < startOf(first) + size));
    const isMidSentence =
      !isOver && !isNewItem && (isFull || (startsSmall(line) && !line.isMonospaced && !before.isMonospaced));
    const mayBeMidSentence = startsSmall(line) || /^\p{Lo}/u.test(line.text);
    if (
      isMidSentence &&
      isFull &&
      mayBeMidSentence &&
      !line.isBold &&
      !line.isMonospaced &&
      !before.isBold &&
      step < 1.7
    )
      return Math.abs(size - before.size) > 0.15 * size;
    if (
      isOtherType &&
      !(isMidSentence && isFull && !isLarge && !before.isBold && Math.abs(size - before.size) < 0.15 * size)
    )
      return true;
    if (step > (isLarge ? 1.35 : 1.18) || isNewItem) return true;
    if (isLarge)
      return (
        SECTION_NUMBER.test(line.text) ||
        (!isFull && size < 1.1 * bodySize && !startsSmall(line) && !/[,:]$/.test(before.text))
      );
    if (isMidSentence) return false;
    const indent = startOf(line) - startOf(before);
    const hangs = at - start === 1 && (isItemStart(first) || indent < 0);
    return !isFull || (Math.abs(indent) > 0.6 * size && !hangs);
  }
}
