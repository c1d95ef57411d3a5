import type { ListedMark } from '../../../player-core/marks/index.ts';
import type { Caret } from '../../../player-core/playback/index.ts';
import { rawIndexOf, segmenterFor, type TextPoint } from '../../../player-core/text/index.ts';
import type { TextDom } from './text-dom.ts';

/** A book may have `mark` elements of its own. */
const READERS_MARK = 'mark:not([data-kind])';

/** These only tell other programs which word is lit, to go with the attribute `data-reading`. */
const WORD_HIGHLIGHTS = ['word', 'data-reading-word'];

/**
 * Gives its range to a script, and keeps it from the browser. Chromium paints the text of a highlight apart,
 * even of one with no style, and so cuts off what its last letter has leaning over the end.
 */
function unpaintedHighlight(range: Range): Highlight {
  const highlight = new Highlight();
  const ranges = new Set([range]);
  for (const name of [Symbol.iterator, 'values', 'keys', 'entries', 'forEach', 'has'] as const)
    Object.defineProperty(highlight, name, { value: ranges[name].bind(ranges) });
  return Object.defineProperty(highlight, 'size', { value: ranges.size });
}

/** Where the marks are in one part of the text. */
export interface MarkedText {
  readonly marked: readonly Range[];
  readonly bookmarked: readonly Element[];
}

/**
 * Highlights become `mark` elements, which screen readers can tell of. A screen reader would speak all of a focused phrase
 * that gains the word "Bookmark", so while the narrator reads, such a bookmark is only shown.
 */
export function placeMarks(
  dom: TextDom,
  texts: readonly string[],
  marks: readonly ListedMark[],
  isPlaying: boolean,
): MarkedText {
  const { path } = dom.part;
  const spoken = new Set(dom.root.querySelectorAll('[data-bookmarked=spoken]'));
  for (const old of dom.root.querySelectorAll(READERS_MARK)) old.replaceWith(...old.childNodes);
  for (const old of [dom.root, ...dom.root.querySelectorAll('[data-bookmarked]')])
    old.removeAttribute('data-bookmarked');
  const isBefore = (point: TextPoint): boolean =>
    point.path === path ? point.key < dom.lastKey : texts.indexOf(point.path) < texts.indexOf(path);
  const boundaryOf = (point: TextPoint): [Node, number] => {
    const element = point.path === path ? dom.elementWithKey(point.key) : undefined;
    return element
      ? boundaryIn(element, point.charOffset)
      : [dom.root, isBefore(point) ? 0 : dom.root.childNodes.length];
  };
  const spanOf = ({ from, to }: { from: TextPoint; to: TextPoint }): Range => {
    const span = new Range();
    span.setStart(...boundaryOf(from));
    span.setEnd(...boundaryOf(to));
    return span;
  };
  const highlights = marks.flatMap(({ mark, range }) => (range && mark.end ? range : []));
  for (const range of highlights) wrap(spanOf(range));
  for (const { mark, range } of marks) {
    if (!mark.end && range?.from.path === path) {
      const element = dom.elementWithKey(range.from.key);
      const waits = isPlaying && element?.closest('[data-cursor]:focus') && !spoken.has(element);
      element?.setAttribute('data-bookmarked', waits ? 'shown' : 'spoken');
    }
  }
  const booksOwn = [...dom.root.querySelectorAll('mark[data-kind]')].map(contentsOf);
  return {
    // The ranges are made anew, since wrapping has cut the text that the first ones were in.
    marked: [...highlights.map(spanOf).filter((span) => !span.collapsed), ...booksOwn],
    bookmarked: [dom.root, ...dom.root.querySelectorAll('[data-bookmarked]')].filter((element) =>
      element.hasAttribute('data-bookmarked'),
    ),
  };
}

export function contentsOf(element: Element): Range {
  const contents = new Range();
  contents.selectNodeContents(element);
  return contents;
}

/** The part of a range that is inside an element. It is collapsed if there is none. */
export function partIn(range: Range, element: Element): Range {
  const part = contentsOf(element);
  if (range.compareBoundaryPoints(Range.START_TO_START, part) > 0)
    part.setStart(range.startContainer, range.startOffset);
  if (range.compareBoundaryPoints(Range.END_TO_END, part) < 0)
    part.setEnd(range.endContainer, range.endOffset);
  return part;
}

export function letBookmarksBeSpoken(pane: Element): void {
  for (const shown of pane.querySelectorAll('[data-bookmarked=shown]'))
    shown.setAttribute('data-bookmarked', 'spoken');
}

/** A range changes no node, so a screen reader that is in the phrase is not disturbed. */
export function placeWord(phrase: Element | undefined, charOffset = 0, length = 0): Range | undefined {
  for (const name of WORD_HIGHLIGHTS) CSS.highlights.delete(name);
  if (!phrase || length === 0) return undefined;
  const word = new Range();
  word.setStart(...boundaryIn(phrase, charOffset));
  word.setEnd(...boundaryIn(phrase, charOffset + length));
  for (const name of WORD_HIGHLIGHTS) CSS.highlights.set(name, unpaintedHighlight(word));
  return word;
}

/** The ends of the selection, moved in to the nearest characters that are not white space. */
export function selectedCarets(doms: readonly TextDom[]): readonly [Caret, Caret] | undefined {
  const selection = getSelection();
  if (!selection || selection.isCollapsed) return undefined;
  const pieces = piecesOf(selection.getRangeAt(0)).flatMap((piece) =>
    doms.filter(({ root }) => root.contains(piece.node)).map((dom) => ({ ...piece, dom })),
  );
  const [first, last] = [pieces[0], pieces.at(-1)];
  return (
    first && last && [caretAt(first.dom, first.node, first.start), caretAt(last.dom, last.node, last.end)]
  );
}

export function caretAt(dom: TextDom, node: Node, offset: number): Caret {
  const holder = dom.holderOf(node) ?? dom.root;
  const before = new Range();
  before.setStart(holder, 0);
  before.setEnd(node, offset);
  return { path: dom.part.path, key: dom.sourceOf(holder)?.key ?? 0, index: before.toString().length };
}

function* textNodesIn(root: Node): Generator<Text> {
  if (root instanceof Text) yield root;
  const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) yield walker.currentNode as Text;
}

function boundaryIn(element: Element, charOffset: number): [Node, number] {
  let index = rawIndexOf(element.textContent ?? '', charOffset);
  for (const node of textNodesIn(element)) {
    if (index <= node.length) return [node, index];
    index -= node.length;
  }
  return [element, element.childNodes.length];
}

interface TextPiece {
  readonly node: Text;
  readonly start: number;
  readonly end: number;
}

/** The part of each text node that is in the range. */
export function textPiecesOf(range: Range): TextPiece[] {
  return [...textNodesIn(range.commonAncestorContainer)]
    .filter((node) => range.intersectsNode(node))
    .map((node) => ({
      node,
      start: node === range.startContainer ? range.startOffset : 0,
      end: node === range.endContainer ? range.endOffset : node.length,
    }));
}

/** The pieces that are more than white space. */
export function piecesOf(range: Range): TextPiece[] {
  return textPiecesOf(range).filter(({ node, start, end }) => node.data.slice(start, end).trim() !== '');
}

/** A `mark` takes in whole words, since a cut inside one could part a ligature. What is drawn ends where the range does. */
function wrap(range: Range): void {
  for (const { node, start, end } of piecesOf(range)) {
    // In a formula, a letter that is cut from its name would turn italic.
    if (node.parentElement?.closest(`${READERS_MARK}, math`)) continue;
    const words = segmenterFor('word').segment(node.data);
    const [first, last] = [words.containing(start), words.containing(end - 1)];
    node.splitText(last ? last.index + last.segment.length : end);
    const piece = node.splitText(first?.index ?? start);
    const mark = document.createElement('mark');
    piece.replaceWith(mark);
    mark.append(piece);
  }
}
