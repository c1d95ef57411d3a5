import { makeElement, type XmlElement, type XmlNode } from '../../xml/xml-element.ts';

interface OpenList {
  readonly depth: number;
  readonly isNumbered: boolean;
  readonly items: XmlNode[];
  /** What the last item holds. */
  content: XmlNode[];
}

/** Gathers blocks, and makes nested lists of the paragraphs that only state their depth, as those of Word and PDF do. */
export class BlockList {
  readonly blocks: XmlElement[] = [];
  private readonly open: OpenList[] = [];

  /** It ends any list. */
  add(block: XmlElement): void {
    this.open.length = 0;
    this.blocks.push(block);
  }

  /** The number of a numbered item is part of its text, so its list draws none. */
  addItem(paragraph: XmlElement, depth: number, isNumbered: boolean): void {
    const mustEnd = (list: OpenList | undefined): boolean =>
      list !== undefined && (list.depth > depth || (list.depth === depth && list.isNumbered !== isNumbered));
    while (mustEnd(this.open.at(-1))) this.open.pop();
    let list = this.open.at(-1);
    if (!list || list.depth < depth) {
      const items: XmlNode[] = [];
      (list?.content ?? this.blocks).push(listOf(items, isNumbered));
      list = { depth, isNumbered, items, content: [] };
      this.open.push(list);
    }
    list.content = [paragraph];
    list.items.push(makeElement('li', {}, list.content));
  }

  /** For what belongs to the last block, such as its note. It leaves a list open. */
  addToLast(block: XmlElement): void {
    (this.open.at(-1)?.content ?? this.blocks).push(block);
  }
}

function listOf(items: readonly XmlNode[], isNumbered: boolean): XmlElement {
  return makeElement('ul', isNumbered ? { type: 'numbered-in-text' } : {}, items);
}
