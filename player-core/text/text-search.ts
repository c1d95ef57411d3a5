import { isRubyNote, plainText, type TextElement, type TextNode } from '../book/text-document.ts';
import { fold, unfoldIndex } from './fold.ts';
import { isInline } from './quote.ts';

export interface TextHit {
  readonly key: number;
  /** In the raw text of the element with that key. */
  readonly index: number;
  readonly excerpt: string;
}

/** The running text of one block, and the elements that its pieces lie in. */
interface Run {
  text: string;
  readonly pieces: { readonly at: number; readonly key: number; readonly index: number }[];
}

const EXCERPT_BEFORE = 30;
const EXCERPT_AFTER = 80;

/** Searches one document. A match may cross inline markup, but not the edge of a block. */
export class TextSearch {
  /** An element stands for its unread content, which is read only if its words hold a match. */
  private readonly stretches: { readonly folded: string; readonly of: Run | TextElement }[];

  constructor(root: TextElement) {
    this.stretches = stretchesOf(root).map(({ text, of }) => ({ folded: fold(text), of }));
  }

  find(query: string, most: number): TextHit[] {
    const wanted = fold(query).trim();
    const hits: TextHit[] = [];
    for (const { folded, of } of wanted ? this.stretches : []) {
      let at = folded.indexOf(wanted);
      if (at >= 0 && 'key' in of) hits.push(...new TextSearch(of).find(query, most - hits.length));
      for (; at >= 0 && 'pieces' in of && hits.length < most; at = folded.indexOf(wanted, at + wanted.length))
        hits.push(hitIn(of, at));
      if (hits.length >= most) break;
    }
    return hits;
  }
}

function stretchesOf(root: TextElement): { readonly text: string; readonly of: Run | TextElement }[] {
  const stretches: (Run | { text: string; element: TextElement })[] = [];
  let run: Run | undefined;
  const add = (text: string, key: number, index: number): void => {
    if (!run && !/\S/.test(text)) return;
    if (!run) stretches.push({ text: '', pieces: [] });
    run = stretches.at(-1) as Run;
    run.pieces.push({ at: run.text.length, key, index });
    run.text += text;
  };
  const walk = (node: TextNode, parent: TextElement, index: number, isHidden: boolean): number => {
    if (typeof node === 'string') {
      if (!isHidden) add(node, parent.key, index);
      return node.length;
    }
    if (!isInline(node)) run = undefined;
    const hides = isHidden || node.hidden === 'all' || isRubyNote(node.tag);
    const mayWait = node !== root && !isInline(node) && !hides && !node.attributes.alt;
    const text = mayWait ? node.unread?.runningText() : undefined;
    if (text !== undefined) {
      stretches.push({ text, element: node });
      return text.length;
    }
    if (node.attributes.alt && !node.hidden) add(node.attributes.alt, node.key, 0);
    const length = node.children.reduce((total: number, child) => total + walk(child, node, total, hides), 0);
    if (!isInline(node)) run = undefined;
    return length;
  };
  walk(root, root, 0, false);
  return stretches.map((one) => ({ text: one.text, of: 'element' in one ? one.element : one }));
}

function hitIn({ text, pieces }: Run, foldedIndex: number): TextHit {
  const start = unfoldIndex(text, foldedIndex);
  const { at = 0, key = 0, index = 0 } = pieces.findLast((piece) => piece.at <= start) ?? {};
  const [from, to] = [Math.max(0, start - EXCERPT_BEFORE), start + EXCERPT_AFTER];
  const before = from > 0 ? `…${text.slice(from, start).replace(/^\S*\s/, '')}` : text.slice(0, start);
  const after = to < text.length ? `${text.slice(start, to).replace(/\s\S*$/, '')}…` : text.slice(start);
  return { key, index: index + start - at, excerpt: plainText(before + after) };
}
