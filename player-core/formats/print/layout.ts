import {
  appendLine,
  type Block,
  type Group,
  group,
  type PageText,
  type Paragraph,
  type PrintRun,
  pictureRun,
  runOf,
  SPACE,
  textOfRuns,
} from './blocks.ts';
import { columnsOf, type Patch, patchesOf } from './columns.ts';
import { notesOf, raisedMarksIn, startOfNotes, withNoteReferences } from './footnotes.ts';
import { withWholeHeadings } from './headings.ts';
import { isMostlyRightToLeft, type Line, lineOf, rowsOf, UNSPACED } from './lines.ts';
import { isOtherSize, paragraphsOf, type Setting } from './paragraphs.ts';
import { holdsMiddleOf, type PrintedPage, type PrintedWord } from './printed-page.ts';
import { ruledTablesOf } from './ruled-tables.ts';

/** A table or a picture takes its place among the lines. */
interface Placed extends Patch {
  readonly block?: Block;
}

/** In points. A smaller picture is an ornament. */
const SMALLEST_PICTURE = 36;

/** Reads words of a page by where they stand. */
export function readLayout(page: PrintedPage, given: readonly PrintedWord[], setting: Setting): PageText {
  const upright = withDroppedLetters(
    given.filter((word) => !word.isTurned && !isRuby(word, setting.bodySize)),
  );
  const tables = ruledTablesOf(page.rules, upright, setting.page, setting.vocabulary);
  const inTables = new Set(tables.flatMap(({ held }) => held));
  const words = upright.filter((word) => !inTables.has(word));
  const isRightToLeft = isMostlyRightToLeft(words);
  const placed: Placed[] = [
    ...patchesOf(words),
    ...tables.map((table) => ({ ...table, words: [], block: table.table })),
    ...picturesOf(page, upright, setting),
  ];
  const columns = columnsOf(placed, setting.bodySize, isRightToLeft).map((column) =>
    piecesOf(column, isRightToLeft),
  );
  const allLines = columns
    .flat()
    .filter((piece) => Array.isArray(piece))
    .flat();
  const signs = {
    rules: page.rules,
    marks: page.state === 'recognised' ? undefined : raisedMarksIn(allLines),
    pageHeight: page.height,
  };

  const blocks: Block[] = [];
  const notes: Group[] = [];
  for (const pieces of columns) {
    for (const piece of pieces) {
      if (!Array.isArray(piece)) {
        blocks.push(piece);
        continue;
      }
      const isAtFoot =
        piece === pieces.at(-1) &&
        !allLines.some((line) => isUnder(line, piece.at(-1) as Line, setting.bodySize));
      const end = isAtFoot ? startOfNotes(piece, setting.bodySize, signs) : piece.length;
      const paragraphs = paragraphsOf(piece.slice(0, end), setting);
      for (const [at, paragraph] of paragraphs.entries()) addParagraph(blocks, paragraph, at === 0, setting);
      if (end < piece.length) notes.push(...notesOf(piece.slice(end), signs, setting, notes.length));
    }
  }
  const turned = given.filter(({ isTurned }) => isTurned);
  if (turned.length > 0) blocks.push(turnedText(turned, setting.page));
  return { blocks: withNoteReferences(withWholeHeadings(blocks, setting.page), notes), notes };
}

/** Small kana beside Japanese text only say how it is read. */
function isRuby({ text, size }: PrintedWord, bodySize: number): boolean {
  return size < 0.62 * bodySize && /^[\p{scx=Hira}\p{scx=Kana}]+$/u.test(text);
}

function isUnder(line: Line, other: Line, bodySize: number): boolean {
  return (
    line.top > other.bottom &&
    line.left < other.right &&
    line.right > other.left &&
    line.size > 0.95 * bodySize
  );
}

/** A large first letter that is dropped into its paragraph goes with the word after it. */
function withDroppedLetters(words: readonly PrintedWord[]): PrintedWord[] {
  return words
    .map((word, at) => {
      const next = words[at + 1];
      const isLarge = next && word.size > 1.9 * next.size && /^["“‘]?\p{Lu}$/u.test(word.text);
      const isDropped =
        isLarge &&
        next.baseline < word.baseline - 0.5 * next.size &&
        next.bottom > word.top &&
        Math.abs(next.left - word.right) < 1.5 * next.size;
      if (!isDropped) return word;
      const { top, bottom, baseline, size, isBold, isItalic } = next;
      return { ...word, top, bottom, baseline, size, isBold, isItalic, right: next.left };
    })
    .map((word, at, all) => {
      const followsDropped = at > 0 && all[at - 1] !== words[at - 1];
      return followsDropped && !/^[AIO]$/.test(all[at - 1]?.text ?? '')
        ? { ...word, followsSpace: false }
        : word;
    });
}

/** A picture that text is printed over is a background. */
function picturesOf(
  { pictures, isVertical }: PrintedPage,
  words: readonly PrintedWord[],
  { page }: Setting,
): Placed[] {
  return pictures
    .filter(
      ({ left, top, right, bottom }) =>
        !isVertical && Math.min(right - left, bottom - top) >= SMALLEST_PICTURE,
    )
    .filter((picture) => !words.some((word) => holdsMiddleOf(picture, word)))
    .map((picture) => ({
      ...picture,
      words: [],
      block: group('figure', [{ kind: 'paragraph', runs: [pictureRun(page, picture, '')], size: 0 }]),
    }));
}

/** The stretches of lines in a column, and the tables and pictures between them. */
function piecesOf(column: readonly Placed[], isRightToLeft: boolean): (Line[] | Block)[] {
  const lines = rowsOf(column.filter(({ block }) => !block)).map((row) =>
    lineOf(
      row.flatMap(({ words }) => words),
      isRightToLeft,
    ),
  );
  const pieces: (Line[] | Block)[] = [];
  for (const { block, bottom } of column
    .filter((one) => one.block)
    .sort((one, other) => one.top - other.top)) {
    const below = lines.findIndex((line) => line.top >= bottom - 1);
    pieces.push(lines.splice(0, below < 0 ? lines.length : below), block as Block);
  }
  return [...pieces, lines].filter((piece) => !Array.isArray(piece) || piece.length > 0);
}

/** A sentence that the end of a column, a picture or a caption has cut goes on in its own paragraph. */
function addParagraph(
  blocks: Block[],
  paragraph: Paragraph,
  startsColumn: boolean,
  { vocabulary }: Setting,
): void {
  const at = indexOfOpen(blocks, paragraph.floats === true);
  const open = blocks[at] as Paragraph | undefined;
  const isParted =
    startsColumn || (at < blocks.length - 1 && /^\p{Ll}/u.test(textOfRuns(paragraph.runs.slice(0, 2))));
  if (!open || !isParted || !canGoOn(open, paragraph)) {
    blocks.push(paragraph);
    return;
  }
  const runs = [...open.runs];
  appendLine(runs, paragraph.runs, vocabulary);
  blocks[at] = { ...open, runs, isOpen: paragraph.isOpen };
}

export function floats(block: Block): boolean {
  return block.kind === 'group' ? /^(table|figure|aside)$/.test(block.name) : block.floats === true;
}

/** The last paragraph of the running text if it is open, or else -1. */
function indexOfOpen(blocks: readonly Block[], takesFloat: boolean): number {
  const at = takesFloat ? blocks.length - 1 : blocks.findLastIndex((block) => !floats(block));
  const last = blocks[at];
  return last?.kind === 'paragraph' && last.isOpen ? at : -1;
}

export function canGoOn(open: Paragraph, next: Paragraph): boolean {
  return (
    next.mayGoOn === true &&
    (!isOtherSize(open.size, next.size) || /^\p{Ll}/u.test(textOfRuns(next.runs.slice(0, 2))))
  );
}

/** Text that runs in another direction, such as a stamp in the margin or the name of an axis. */
function turnedText(words: readonly PrintedWord[], page: number): Group {
  const runs = words.flatMap((printed): PrintRun[] => [
    runOf({ printed, text: printed.text }, printed, page),
    ...(UNSPACED.test(printed.text) ? [] : [SPACE]),
  ]);
  return group('aside', [{ kind: 'paragraph', runs, size: 0 }], { 'epub:type': 'marginalia aside' });
}
