import { findById } from '../book/reference.ts';
import type { TextDocument, TextElement } from '../book/text-document.ts';

/** The first few ids are searched for, which shows a long text sooner than making a table of them all. */
const PLAIN_SEARCHES = 4;

/** Finds the elements of one text document by id and by key, and knows their parents. */
export class TextIndex {
  private ids: Map<string, TextElement> | undefined;
  private lookUps = 0;
  private readonly elements: TextElement[] = [];
  private readonly parents: TextElement[] = [];

  constructor(readonly document: TextDocument) {
    this.add(document.root);
  }

  byId(id: string): TextElement | undefined {
    const found =
      this.lookUps++ < PLAIN_SEARCHES && id ? this.elements.find((element) => element?.id === id) : undefined;
    return found ?? findById(this.allIds(), id);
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

  private allIds(): ReadonlyMap<string, TextElement> {
    if (this.ids) return this.ids;
    const ids = new Map<string, TextElement>();
    this.elements.forEach((element) => {
      if (element.id && !ids.has(element.id)) ids.set(element.id, element);
    });
    this.ids = ids;
    return ids;
  }

  private add(element: TextElement): void {
    this.elements[element.key] = element;

    for (const child of element.children) {
      if (typeof child === 'string') continue;
      this.parents[child.key] = element;
      this.add(child);
    }
  }
}
