import {
  childElementsOf,
  type TextDocument,
  type TextElement,
  type TextNode,
} from '../book/text-document.ts';

/** In characters. A part ends at the first division of the book after this size, which a page lays out in a frame or two. */
const USUAL_SIZE = 20_000;
/** Where no division comes, it ends at the first block after this. */
const LARGEST_SIZE = 35_000;
/** An element costs a page about as much as this many characters. */
const ELEMENT_SIZE = 20;
const DIVISIONS = new Set(['section', 'div']);

/** A file of less than about a screenful is shown together with those like it. */
const SMALL_SIZE = 3000;
/** Files are joined only within each run of so many, which bounds what is read to show one of them. */
const JOINED_WITHIN = 50;

/** Infinity for a file that is not small. */
function sizeIfSmall({ root, page }: TextDocument): number {
  let size = 0;
  const fits = (node: TextNode): boolean => {
    size += typeof node === 'string' ? node.length : ELEMENT_SIZE;
    return size < SMALL_SIZE && (typeof node === 'string' || (!node.unread && node.children.every(fits)));
  };
  return !page && fits(root) ? size : Infinity;
}

/**
 * The numbers of the files that are shown as one text with this one: its small neighbours of the same styles. Each of them
 * gives the same answer. `read` gives undefined for a file that cannot be read, which then stands alone.
 */
export async function filesShownWith(
  own: number,
  read: (file: number) => Promise<TextDocument | undefined>,
): Promise<number[]> {
  const stylesOf = (text: TextDocument): string =>
    JSON.stringify([text.styleSheets, text.inlineStyles ?? '']);
  const text = await read(own);
  if (!text || sizeIfSmall(text) === Infinity) return [own];
  const run = [{ file: own, size: sizeIfSmall(text) }];
  const block = Math.floor(own / JOINED_WITHIN);
  for (const step of [-1, 1]) {
    for (let file = own + step; Math.floor(file / JOINED_WITHIN) === block; file += step) {
      const other = await read(file);
      const size = other && stylesOf(other) === stylesOf(text) ? sizeIfSmall(other) : Infinity;
      if (size === Infinity) break;
      run.push({ file, size });
    }
  }
  let files: number[] = [];
  let total = 0;
  for (const { file, size } of run.sort((one, other) => one.file - other.file)) {
    if (total >= LARGEST_SIZE && file > own) break;
    if (total >= LARGEST_SIZE) [files, total] = [[], 0];
    files.push(file);
    total += size;
  }
  return files;
}

/** Cuts a long document into parts that a page can show at once. Gives the key at which each starts. */
export function partStarts(root: TextElement): number[] {
  const starts = [root.key];
  let size = 0;
  const visit = (parent: TextElement, mayCut: boolean): void => {
    size += ELEMENT_SIZE;
    if (parent.unread) {
      size += parent.unread.characters + parent.unread.elements * ELEMENT_SIZE;
      return;
    }
    for (const child of parent.children) {
      if (typeof child === 'string') {
        size += child.length;
        continue;
      }
      if (mayCut && size >= (child.tag === 'section' ? USUAL_SIZE : LARGEST_SIZE)) {
        starts.push(child.key);
        size = 0;
      }
      visit(child, mayCut && DIVISIONS.has(child.tag));
    }
  };
  visit(root, true);
  return starts;
}

/** The blocks whose keys lie from `start` up to `end`, inside the divisions that hold them. */
export function slicePart(division: TextElement, start: number, end: number): TextElement {
  const children: TextNode[] = [];
  let inRange = division.key >= start;
  let straddling = childElementsOf(division).findLast((child) => child.key < start);
  for (const child of division.children) {
    if (typeof child === 'string') {
      if (inRange) children.push(child);
    } else if (child.key >= end) {
      break;
    } else if (child.key >= start) {
      inRange = true;
      children.push(DIVISIONS.has(child.tag) ? slicePart(child, start, end) : child);
    } else if (child === straddling && DIVISIONS.has(child.tag)) {
      straddling = slicePart(child, start, end);
      inRange = straddling.children.length > 0;
      if (inRange) children.push(straddling);
    }
  }
  return { ...division, children };
}
