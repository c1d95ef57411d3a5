import { childElementsOf, type TextElement, type TextNode } from '../book/text-document.ts';

/** In characters. A part ends at the first division of the book after this size, which a page lays out in a frame or two. */
const USUAL_SIZE = 20_000;
/** Where no division comes, it ends at the first block after this. */
const LARGEST_SIZE = 35_000;
/** An element costs a page about as much as this many characters. */
const ELEMENT_SIZE = 20;
const DIVISIONS = new Set(['section', 'div']);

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
