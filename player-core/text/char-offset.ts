import type { TextElement, TextNode } from '../book/text-document.ts';

/** Z39.86 §9.1 counts characters with the tags left out, and each run of white space as one. */
export function collapsed(raw: string): string {
  return raw.replace(/[ \t\r\n]+/g, ' ');
}

/** A character outside the basic plane is one character, although JavaScript counts it as two. */
export function charCount(raw: string): number {
  return [...collapsed(raw)].length;
}

/** Gives `charCount` of the text before an index. Each answer costs only the way from the index that was asked for last. */
export function charCounter(raw: string): (index: number) => number {
  let lastIndex = 0;
  let count = 0;
  return (index) => {
    const from = Math.min(index, lastIndex);
    // The character before is counted and taken off again, since a run of white space may begin there.
    const before = raw.slice(Math.max(0, from - 1), from);
    const between = charCount(before + raw.slice(from, Math.max(index, lastIndex))) - before.length;
    count += index < lastIndex ? -between : between;
    lastIndex = index;
    return count;
  };
}

/** The index in the raw text at which so many characters have gone by. */
export function rawIndexOf(raw: string, charOffset: number): number {
  let count = 0;
  for (const { index } of raw.matchAll(/[ \t\r\n]+|./gsu)) {
    if (count++ === charOffset) return index;
  }
  return raw.length;
}

/** The raw text of an element that comes before one inside it, or undefined if that is not inside. */
export function rawTextBefore(outer: TextElement, key: number): string | undefined {
  let text = '';
  const walk = (node: TextNode): boolean => {
    if (typeof node !== 'string') return node.key === key || node.children.some(walk);
    text += node;
    return false;
  };
  return walk(outer) ? text : undefined;
}
