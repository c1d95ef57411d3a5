import type { ListedMark } from '../../../player-core/marks/index.ts';
import type { Caret } from '../../../player-core/playback/index.ts';
import { rawIndexOf, type TextPoint } from '../../../player-core/text/index.ts';
import type { TextDom } from './text-dom.ts';

/** A book may have `mark` elements of its own. */
const READERS_MARK = 'mark:not([data-kind])';

/** The styles use the first. The second is for other programs, to go with the attribute `data-reading`. */
const WORD_HIGHLIGHTS = ['word', 'data-reading-word'];

/** Where marks meet the DOM of one part of the text. */

/**
 * Highlights become `mark` elements, which screen readers can tell of. A screen reader would speak all of a focused phrase
 * that gains the word "Bookmark", so while the narrator reads, such a bookmark is only shown.
 */
export function drawMarks(
  dom: TextDom,
  texts: readonly string[],
  marks: readonly ListedMark[],
  isPlaying: boolean,
): void {
  const { path } = dom.part;
  const spoken = new Set(dom.root.querySelectorAll('[data-bookmarked=spoken]'));
  for (const old of dom.root.querySelectorAll(READERS_MARK)) old.replaceWith(...old.childNodes);
  for (const old of dom.root.querySelectorAll('[data-bookmarked]')) old.removeAttribute('data-bookmarked');
  const isBefore = (point: TextPoint): boolean =>
    point.path === path ? point.key < dom.lastKey : texts.indexOf(point.path) < texts.indexOf(path);
  const boundaryOf = (point: TextPoint): [Node, number] => {
    const element = point.path === path ? dom.elementWithKey(point.key) : undefined;
    return element
      ? boundaryIn(element, point.charOffset)
      : [dom.root, isBefore(point) ? 0 : dom.root.childNodes.length];
  };
  for (const { mark, range } of marks) {
    if (range && mark.end) {
      const span = new Range();
      span.setStart(...boundaryOf(range.from));
      span.setEnd(...boundaryOf(range.to));
      wrap(span);
    } else if (range?.from.path === path) {
      const element = dom.elementWithKey(range.from.key);
      const waits = isPlaying && element?.closest('[data-cursor]:focus') && !spoken.has(element);
      element?.setAttribute('data-bookmarked', waits ? 'shown' : 'spoken');
    }
  }
}

export function letBookmarksBeSpoken(pane: Element): void {
  for (const shown of pane.querySelectorAll('[data-bookmarked=shown]'))
    shown.setAttribute('data-bookmarked', 'spoken');
}

/** A CSS highlight changes no node, so a screen reader that is in the phrase is not disturbed. */
export function drawWord(phrase: Element | undefined, charOffset = 0, length = 0): Range | undefined {
  for (const name of WORD_HIGHLIGHTS) CSS.highlights.delete(name);
  if (!phrase || length === 0) return undefined;
  const word = new Range();
  word.setStart(...boundaryIn(phrase, charOffset));
  word.setEnd(...boundaryIn(phrase, charOffset + length));
  for (const name of WORD_HIGHLIGHTS) CSS.highlights.set(name, new Highlight(word));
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

function piecesOf(range: Range): { node: Text; start: number; end: number }[] {
  return [...textNodesIn(range.commonAncestorContainer)]
    .filter((node) => range.intersectsNode(node))
    .map((node) => ({
      node,
      start: node === range.startContainer ? range.startOffset : 0,
      end: node === range.endContainer ? range.endOffset : node.length,
    }))
    .filter(({ node, start, end }) => node.data.slice(start, end).trim() !== '');
}

function wrap(range: Range): void {
  for (const { node, start, end } of piecesOf(range)) {
    if (node.parentElement?.matches(READERS_MARK)) continue;
    node.splitText(end);
    const piece = node.splitText(start);
    const mark = document.createElement('mark');
    piece.replaceWith(mark);
    mark.append(piece);
  }
}
