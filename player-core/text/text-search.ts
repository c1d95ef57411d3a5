import { partitionPoint } from '../binary-search.ts';
import { isRubyNote, plainText, type TextElement, type TextNode } from '../book/text-document.ts';
import { fold, unfoldIndex } from './fold.ts';
import { isInline } from './quote.ts';

export interface TextHit {
  readonly key: number;
  /** In the raw text of the element with that key. */
  readonly index: number;
  readonly excerpt: string;
}

/** Where a search starts: at an index in the raw text of an element. */
export interface SearchStart {
  readonly key: number;
  readonly index: number;
  /** Whether a hit that starts at this very point counts. */
  readonly takesCaret: boolean;
}

/** The running text of one block, and the elements that its pieces lie in. An `offset` counts from the start of the document. */
interface Run {
  text: string;
  readonly pieces: {
    readonly at: number;
    readonly key: number;
    readonly index: number;
    readonly offset: number;
  }[];
}

/** The description of a picture takes up no characters, and counts as lying this far before the next one. */
const BEFORE_NEXT = 0.5;
const EXCERPT_BEFORE = 30;
const EXCERPT_AFTER = 80;

/** Searches one document. A match may cross inline markup, but not the edge of a block. */
export class TextSearch {
  /** An element stands for its unread content, which is read only if its words hold a match. */
  private readonly stretches: { readonly folded: string; readonly of: Run | TextElement }[];
  /** By its key, the offset at which each element starts. */
  private readonly offsets = new Map<number, number>();

  constructor(root: TextElement, offset = 0) {
    this.stretches = stretchesOf(root, offset, this.offsets).map(({ text, of }) => ({
      folded: fold(text),
      of,
    }));
  }

  find(query: string, most: number): TextHit[] {
    const wanted = fold(query).trim();
    const hits: TextHit[] = [];
    for (const { folded, of } of wanted ? this.stretches : []) {
      let at = folded.indexOf(wanted);
      if (at >= 0 && 'key' in of) hits.push(...this.inside(of).find(query, most - hits.length));
      for (; at >= 0 && 'pieces' in of && hits.length < most; at = folded.indexOf(wanted, at + wanted.length))
        hits.push(hitIn(of, at));
      if (hits.length >= most) break;
    }
    return hits;
  }

  /** The nearest hit in a direction. With no start, that is the first or the last of all. */
  findBeside(query: string, direction: 1 | -1, start: SearchStart | undefined): TextHit | undefined {
    const from = (start && this.offsetAt(start)) ?? -direction * Infinity;
    const limit = start?.takesCaret ? from - (direction * BEFORE_NEXT) / 2 : from;
    const wanted = fold(query).trim();
    return wanted ? this.hitBeyond(wanted, direction, limit) : undefined;
  }

  private hitBeyond(wanted: string, direction: 1 | -1, limit: number): TextHit | undefined {
    const starts = this.stretches.map(
      ({ of }) => ('key' in of ? this.offsets.get(of.key) : of.pieces[0]?.offset) ?? 0,
    );
    const here = Math.max(
      0,
      starts.findLastIndex((start) => start <= limit),
    );
    for (let at = here; this.stretches[at]; at += direction) {
      const { folded, of } = this.stretches[at] as TextSearch['stretches'][number];
      if (!folded.includes(wanted)) continue;
      const hit =
        'key' in of
          ? this.inside(of).hitBeyond(wanted, direction, limit)
          : hitInRunBeyond(of, indexesOf(wanted, folded), direction, limit);
      if (hit) return hit;
    }
    return undefined;
  }

  private offsetAt(start: SearchStart): number | undefined {
    const offset = this.offsets.get(start.key);
    if (offset !== undefined) return Number.isInteger(offset) ? offset + start.index : offset;
    for (const { of } of this.stretches) {
      if ('key' in of && of.key < start.key && start.key < (of.unread?.end ?? 0))
        return this.inside(of).offsetAt(start);
    }
    return undefined;
  }

  private inside(unread: TextElement): TextSearch {
    return new TextSearch(unread, this.offsets.get(unread.key));
  }
}

/** It notes in `offsets` where each element starts. */
function stretchesOf(
  root: TextElement,
  rootOffset: number,
  offsets: Map<number, number>,
): { readonly text: string; readonly of: Run | TextElement }[] {
  const stretches: (Run | { text: string; element: TextElement })[] = [];
  let run: Run | undefined;
  const add = (text: string, key: number, index: number, offset: number): void => {
    if (!run && !/\S/.test(text)) return;
    if (!run) stretches.push({ text: '', pieces: [] });
    run = stretches.at(-1) as Run;
    run.pieces.push({ at: run.text.length, key, index, offset });
    run.text += text;
  };
  const walk = (node: TextNode, parent: TextElement, index: number, isHidden: boolean): number => {
    const offset = Math.ceil(offsets.get(parent.key) ?? rootOffset) + index;
    if (typeof node === 'string') {
      if (!isHidden) add(node, parent.key, index, offset);
      return node.length;
    }
    offsets.set(node.key, node.attributes.alt ? offset - BEFORE_NEXT : offset);
    if (!isInline(node)) run = undefined;
    const hides = isHidden || node.hidden === 'all' || isRubyNote(node.tag);
    const mayWait = node !== root && !isInline(node) && !hides && !node.attributes.alt;
    const text = mayWait ? node.unread?.runningText() : undefined;
    if (text !== undefined) {
      stretches.push({ text, element: node });
      return text.length;
    }
    if (node.attributes.alt && !node.hidden) add(node.attributes.alt, node.key, 0, offset - BEFORE_NEXT);
    const length = node.children.reduce((total: number, child) => total + walk(child, node, total, hides), 0);
    if (!isInline(node)) run = undefined;
    return length;
  };
  walk(root, root, 0, false);
  return stretches.map((one) => ({ text: one.text, of: 'element' in one ? one.element : one }));
}

function indexesOf(wanted: string, folded: string): number[] {
  const indexes: number[] = [];
  for (let at = folded.indexOf(wanted); at >= 0; at = folded.indexOf(wanted, at + wanted.length))
    indexes.push(at);
  return indexes;
}

/** It bisects, since a run may be a whole book, and finding where one hit lies takes some work. */
function hitInRunBeyond(
  run: Run,
  foldedIndexes: number[],
  direction: 1 | -1,
  limit: number,
): TextHit | undefined {
  const inOrder = direction > 0 ? foldedIndexes : foldedIndexes.toReversed();
  const isBefore = (index: number): boolean => {
    const start = unfoldIndex(run.text, inOrder[index] ?? 0);
    const { at = 0, offset = 0 } = run.pieces.findLast((piece) => piece.at <= start) ?? {};
    const hitOffset = Number.isInteger(offset) ? offset + start - at : offset;
    return (hitOffset - limit) * direction <= 0;
  };
  const found = inOrder[partitionPoint(inOrder.length, isBefore)];
  return found === undefined ? undefined : hitIn(run, found);
}

function hitIn({ text, pieces }: Run, foldedIndex: number): TextHit {
  const start = unfoldIndex(text, foldedIndex);
  const { at = 0, key = 0, index = 0 } = pieces.findLast((piece) => piece.at <= start) ?? {};
  const [from, to] = [Math.max(0, start - EXCERPT_BEFORE), start + EXCERPT_AFTER];
  const before = from > 0 ? `…${text.slice(from, start).replace(/^\S*\s/, '')}` : text.slice(0, start);
  const after = to < text.length ? `${text.slice(start, to).replace(/\s\S*$/, '')}…` : text.slice(start);
  return { key, index: index + start - at, excerpt: plainText(before + after) };
}
