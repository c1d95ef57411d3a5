import { isRubyNote, rawText, type TextElement, type TextNode } from '../book/text-document.ts';
import { rawIndexOf } from './char-offset.ts';
import type { TextIndex } from './text-index.ts';

interface End {
  readonly key: number;
  readonly charOffset: number;
}

const INLINE = new Set(
  'span em strong a abbr cite code dfn kbd q samp sub sup bdo mark b i u small ruby rb rt rp s var tt del ins'.split(
    ' ',
  ),
);

/** Whether the text runs on through its edges. */
export function isInline({ math, tag, meaning }: TextElement): boolean {
  return (math === true || isInlineTag(tag)) && (meaning === undefined || meaning === 'noteref');
}

/** The text between two points of a document, or from its start, or to its end. Blocks are kept apart by a space. */
export function quoteBetween(index: TextIndex, from: End | undefined, to: End | undefined): string {
  const first = from ? index.byKey(from.key) : index.document.root;
  const last = to ? index.byKey(to.key) : index.document.root;
  const aroundLast = index.lineage(last);
  const common = index.lineage(first).find((element) => aroundLast.includes(element));
  if (!first || !last || !common) return '';

  const pieces: { text: string; start: number }[] = [];
  const starts = new Map<TextElement, number>();
  let length = 0;
  const walk = (node: TextNode): void => {
    if (typeof node === 'string') {
      pieces.push({ text: node, start: length });
      length += node.length;
      return;
    }
    if (node.key > last.key && starts.has(last) && !index.lineage(node).includes(last)) return;
    if (node === first || node === last) starts.set(node, length);
    if (
      (node.hidden || isRubyNote(node.tag)) &&
      ![first, last].some((end) => index.lineage(end).includes(node))
    ) {
      length += rawText(node).length;
      return;
    }
    if (!isInline(node)) pieces.push({ text: '', start: length });
    node.children.forEach(walk);
    if (!isInline(node)) pieces.push({ text: '', start: length });
  };
  walk(common);

  const begin = (starts.get(first) ?? 0) + rawIndexOf(rawText(first), from?.charOffset ?? 0);
  const end = (starts.get(last) ?? 0) + rawIndexOf(rawText(last), to?.charOffset ?? Infinity);
  return pieces
    .filter(({ text, start }) => start + text.length >= begin && start <= end)
    .map(({ text, start }) => (text === '' ? ' ' : text.slice(Math.max(0, begin - start), end - start)))
    .join('');
}

export function isInlineTag(tag: string): boolean {
  return INLINE.has(tag);
}
