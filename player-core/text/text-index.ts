import { findById } from '../book/reference.ts';
import type { TextDocument, TextElement } from '../book/text-document.ts';

/** The first few ids are searched for, which shows a long text far sooner than making a table of them all. */
const PLAIN_SEARCHES = 8;

/** Finds the elements of one text document by id and by key, and knows their parents. It reads no more of a long text than it must. */
export class TextIndex {
  private ids: Map<string, TextElement> | undefined;
  private readonly searched = new Map<string, TextElement>();
  private readonly elements: TextElement[] = [];
  private readonly parents: TextElement[] = [];
  /** In the order of their keys, the elements that lie in no unread content. */
  private readonly outline: TextElement[] = [];
  private readonly opened = new Set<TextElement>();
  private readonly endKey: number;

  constructor(readonly document: TextDocument) {
    this.add(document.root, this.outline);
    // A heading that has been moved out of a list comes before it, with a later key.
    this.outline.sort((one, other) => one.key - other.key);
    const last = this.outline.at(-1) ?? document.root;
    this.endKey = last.unread?.end ?? last.key + 1;
  }

  byId(id: string): TextElement | undefined {
    const isEarly = !this.ids && this.searched.size < PLAIN_SEARCHES;
    const found = this.searched.get(id) ?? (id && isEarly ? this.search(id) : undefined);
    if (found) this.searched.set(id, found);
    return found ?? findById(this.allIds(), id);
  }

  byKey(key: number): TextElement | undefined {
    if (!this.elements[key]) this.open(this.outline[this.outlineIndexAt(key)]);
    return this.elements[key];
  }

  /** The element and those around it, innermost first. */
  lineage(element: TextElement | undefined): TextElement[] {
    if (element) this.byKey(element.key);
    const lineage: TextElement[] = [];
    for (let current = element; current; current = this.parents[current.key]) lineage.push(current);
    return lineage;
  }

  /** The element, those inside it and those after it, in document order. */
  *from(element: TextElement): Generator<TextElement> {
    for (let key = element.key; key < this.endKey; key++) {
      const next = this.byKey(key);
      if (next) yield next;
    }
  }

  private search(id: string): TextElement | undefined {
    for (const element of this.outline) {
      if (element.id === id) return element;
      const found = element.unread?.markup.includes(id) && inside(element).find((inner) => inner.id === id);
      if (found) return found;
    }
    return undefined;
  }

  private allIds(): ReadonlyMap<string, TextElement> {
    if (this.ids) return this.ids;
    const ids = new Map<string, TextElement>();
    for (const outer of this.outline) {
      for (const element of outer.unread ? [outer, ...inside(outer)] : [outer]) {
        if (element.id && !ids.has(element.id)) ids.set(element.id, element);
      }
    }
    this.ids = ids;
    return ids;
  }

  /** Of the last element of the outline that does not come after the key. */
  private outlineIndexAt(key: number): number {
    let [low, high] = [0, this.outline.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if ((this.outline[middle] as TextElement).key <= key) low = middle;
      else high = middle;
    }
    return low;
  }

  private open(element: TextElement | undefined): void {
    if (!element?.unread || this.opened.has(element)) return;
    this.opened.add(element);
    this.addChildren(element, undefined);
  }

  private add(element: TextElement, outline: TextElement[] | undefined): void {
    this.elements[element.key] = element;
    outline?.push(element);
    if (!element.unread) this.addChildren(element, outline);
  }

  private addChildren(element: TextElement, outline: TextElement[] | undefined): void {
    for (const child of element.children) {
      if (typeof child === 'string') continue;
      this.parents[child.key] = element;
      this.add(child, outline);
    }
  }
}

function inside(element: TextElement, found: TextElement[] = []): TextElement[] {
  for (const child of element.children) {
    if (typeof child === 'string') continue;
    found.push(child);
    inside(child, found);
  }
  return found;
}
