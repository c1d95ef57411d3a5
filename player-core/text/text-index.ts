import { findById } from '../book/reference.ts';
import type { TextDocument, TextElement } from '../book/text-document.ts';

/** Finds the elements of one text document by id and by key, and knows their parents. */
export class TextIndex {
  private readonly ids = new Map<string, TextElement>();
  private readonly elements: TextElement[] = [];
  private readonly parents: TextElement[] = [];

  constructor(readonly document: TextDocument) {
    this.add(document.root);
  }

  byId(id: string): TextElement | undefined {
    return findById(this.ids, id);
  }

  byKey(key: number): TextElement | undefined {
    return this.elements[key];
  }

  /** The element and those around it, innermost first. */
  lineage(element: TextElement | undefined): TextElement[] {
    const lineage: TextElement[] = [];
    for (let current = element; current; current = this.parents[current.key]) lineage.push(current);
    return lineage;
  }

  /** The element, those inside it and those after it, in document order. */
  *from(element: TextElement): Generator<TextElement> {
    for (let key = element.key; key < this.elements.length; key++) {
      const next = this.elements[key];
      if (next) yield next;
    }
  }

  private add(element: TextElement): void {
    this.elements[element.key] = element;
    if (element.id && !this.ids.has(element.id)) this.ids.set(element.id, element);
    for (const child of element.children) {
      if (typeof child === 'string') continue;
      this.parents[child.key] = element;
      this.add(child);
    }
  }
}
