import type { TextElement, TextNode } from '../book/text-document.ts';

/** The children that HTML allows in each strict container. */
const ALLOWED_CHILDREN: ReadonlyMap<string, readonly string[]> = new Map([
  ['ul', ['li']],
  ['ol', ['li']],
  ['dl', ['dt', 'dd']],
  ['table', ['caption', 'colgroup', 'col', 'thead', 'tbody', 'tfoot', 'tr']],
  ['thead', ['tr']],
  ['tbody', ['tr']],
  ['tfoot', ['tr']],
  ['tr', ['td', 'th']],
]);

/**
 * Books put headings and page numbers between list items and table rows, where they would break the
 * structure for a screen reader. Each moves to the end of the item or cell before it, or else in front
 * of the container, so the order of the text stays the same.
 */
export function pushRehoused(element: TextElement, siblings: TextNode[]): void {
  const allowed = element.math ? undefined : ALLOWED_CHILDREN.get(element.tag);
  if (!allowed) return void siblings.push(element);
  const children: TextElement[] = [];
  for (const child of element.children) {
    if (typeof child === 'string' && child.trim() === '') continue;
    if (typeof child !== 'string' && allowed.includes(child.tag)) {
      children.push(child);
      continue;
    }
    const previous = children.at(-1);
    if (previous && !previous.tag.startsWith('col')) children[children.length - 1] = append(previous, child);
    else siblings.push(child);
  }
  siblings.push({ ...element, children });
}

function append(host: TextElement, stray: TextNode): TextElement {
  const last = host.children.at(-1);
  if (ALLOWED_CHILDREN.has(host.tag) && typeof last === 'object') {
    return { ...host, children: [...host.children.slice(0, -1), append(last, stray)] };
  }
  return { ...host, children: [...host.children, stray] };
}
