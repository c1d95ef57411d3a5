import { LRUCache } from 'lru-cache';
import { lastIndexUpTo } from '../binary-search.ts';
import { findById } from '../book/reference.ts';
import type { TextDocument, TextElement, TextNode } from '../book/text-document.ts';

/** The first few ids are searched for, which shows a long text far sooner than making a table of them all. */
const PLAIN_SEARCHES = 8;
/** How many elements of a long text keep their content in memory once it has been read. */
const KEPT_OPEN = 64;
const ID_IN_MARKUP = /\s(?:id|name)=["']([^"']*)/g;

/** The elements inside one element, as far as any unread content, in document order. */
class Members {
  readonly elements = new Map<number, TextElement>();
  readonly parents = new Map<number, TextElement>();

  /** Content that was unread stays in memory only while its `children` are held, as they are here. */
  constructor(
    top: TextElement,
    private readonly children = top.children,
  ) {
    this.elements.set(top.key, top);
    this.add(this.children, top);
  }

  withId(id: string): TextElement | undefined {
    for (const element of this.elements.values()) if (element.id === id) return element;
    return undefined;
  }

  private add(children: readonly TextNode[], parent: TextElement): void {
    for (const child of children) {
      if (typeof child === 'string') continue;
      this.elements.set(child.key, child);
      this.parents.set(child.key, parent);
      if (!child.unread) this.add(child.children, child);
    }
  }
}

/** Finds the elements of one text document by id and by key, and knows their parents. It reads no more of a long text than it must. */
export class TextIndex {
  private readonly outer: Members;
  /** In the order of their keys, the elements that lie in no unread content. */
  private readonly outline: TextElement[];
  private readonly opened = new LRUCache<TextElement, Members>({ max: KEPT_OPEN });
  private readonly endKey: number;
  private readonly searched = new Map<string, number>();
  /** For each id, the element of the outline that has it, or whose unread markup seems to. */
  private holders: Map<string, TextElement> | undefined;
  private keysOfIds: Map<string, number> | undefined;

  constructor(readonly document: TextDocument) {
    this.outer = new Members(document.root);
    // A heading that has been moved out of a list comes before it, with a later key.
    this.outline = [...this.outer.elements.values()].sort((one, other) => one.key - other.key);
    const last = this.outline.at(-1) ?? document.root;
    this.endKey = last.unread?.end ?? last.key + 1;
  }

  byId(id: string): TextElement | undefined {
    if (id === '') return undefined;
    const key = this.searched.get(id) ?? this.search(id)?.key ?? findById(this.allIds(), id);
    if (key !== undefined && this.searched.size < PLAIN_SEARCHES) this.searched.set(id, key);
    return key === undefined ? undefined : this.byKey(key);
  }

  byKey(key: number): TextElement | undefined {
    return this.membersAround(key).elements.get(key);
  }

  /** The element and those around it, innermost first. */
  lineage(element: TextElement | undefined): TextElement[] {
    const lineage: TextElement[] = [];
    for (let current = element; current; current = this.membersAround(current.key).parents.get(current.key))
      lineage.push(current);
    return lineage;
  }

  /** The element, those inside it and those after it, in document order. */
  *from(element: TextElement): Generator<TextElement> {
    for (let key = element.key; key < this.endKey; key++) {
      const next = this.byKey(key);
      if (next) yield next;
    }
  }

  /** It misses an id that is written in an unusual way. */
  private search(id: string): TextElement | undefined {
    const isEarly = this.searched.size < PLAIN_SEARCHES && !this.holders;
    for (const holder of isEarly ? this.outline : [this.holderOf(id)]) {
      if (holder?.id === id) return holder;
      const found = holder?.unread?.markup.includes(id) && this.open(holder).withId(id);
      if (found) return found;
    }
    return undefined;
  }

  private holderOf(id: string): TextElement | undefined {
    if (this.holders) return this.holders.get(id);
    const holders = new Map<string, TextElement>();
    for (const element of this.outline) {
      if (element.id && !holders.has(element.id)) holders.set(element.id, element);
      for (const [, inner = ''] of element.unread?.markup.matchAll(ID_IN_MARKUP) ?? [])
        if (!holders.has(inner)) holders.set(inner, element);
    }
    this.holders = holders;
    return holders.get(id);
  }

  private allIds(): ReadonlyMap<string, number> {
    if (this.keysOfIds) return this.keysOfIds;
    const keys = new Map<string, number>();
    for (const outer of this.outline) {
      for (const { id, key } of outer.unread ? new Members(outer).elements.values() : [outer])
        if (id && !keys.has(id)) keys.set(id, key);
    }
    this.keysOfIds = keys;
    return keys;
  }

  private membersAround(key: number): Members {
    if (this.outer.elements.has(key)) return this.outer;
    const holder = this.outline[lastIndexUpTo(this.outline, (element) => element.key, key)];
    return holder?.unread ? this.open(holder) : this.outer;
  }

  private open(holder: TextElement): Members {
    const members = this.opened.get(holder) ?? new Members(holder);
    this.opened.set(holder, members);
    return members;
  }
}
