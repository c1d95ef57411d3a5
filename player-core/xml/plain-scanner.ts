import { MAX_NESTING } from '../book/limits.ts';
import { decodeAttribute, decodeCharacters } from './entities.ts';
import { MarkupCursor, type Name } from './markup-cursor.ts';
import type { XmlElement, XmlNode } from './xml-element.ts';

const NEEDS_WORK = /[&\t\n]/;
const NO_CHILDREN: readonly XmlNode[] = [];
/** In characters. Content that is put off is worth the trouble, and is still far less than a page shows at once. */
const PUT_OFF = { least: 256, most: 16_384 };

/**
 * The quick way through a long document, several times as fast as fast-xml-parser and giving the same tree.
 * It knows only plain, well-formed markup, and gives undefined at the first thing that is not. If it `putsOff`
 * work, it checks the whole document but builds only the outline. See `XmlElement.unread`.
 */
export function scanPlainXml(body: string, putsOff = false): XmlElement | undefined {
  const cursor = new MarkupCursor(body.includes('\r') ? body.replace(/\r\n?/g, '\n') : body);
  cursor.skipSpace();
  const root = cursor.xml.charAt(cursor.at) === '<' ? new Scanner(cursor, putsOff).element(1) : undefined;
  cursor.skipSpace();
  return cursor.at === cursor.xml.length ? root : undefined;
}

class Scanner {
  /** The children of all open elements. Each takes its own off the end, in an array with no spare room. */
  private readonly pending: XmlNode[] = [];
  private skimmed = { elements: 0, characters: 0 };

  constructor(
    private readonly cursor: MarkupCursor,
    private readonly putsOff: boolean,
  ) {}

  element(depth: number): XmlElement | undefined {
    const { cursor } = this;
    const name = depth < MAX_NESTING ? cursor.startTag() : undefined;
    if (!name) return undefined;
    const attributes = this.attributes();
    if (cursor.isEmpty) return { name: name.local, attributes, children: NO_CHILDREN };
    const later = this.putsOff && depth > 1 && this.putOff(name, attributes, depth);
    if (later) return later;
    const children = this.content(depth);
    return children && cursor.endTag(name) ? { name: name.local, attributes, children } : undefined;
  }

  private attributes(): Record<string, string> {
    const { xml, attributeCount, attributeNames, attributeBounds } = this.cursor;
    const attributes: Record<string, string> = {};
    for (let i = 0; i < attributeCount; i++) {
      const value = xml.slice(attributeBounds[2 * i], attributeBounds[2 * i + 1]);
      attributes[attributeNames[i] as string] = NEEDS_WORK.test(value) ? decodeAttribute(value) : value;
    }
    return attributes;
  }

  private content(depth: number): XmlNode[] | undefined {
    const { cursor, pending } = this;
    const first = pending.length;
    for (let passed = cursor.toTag(); passed >= 0; passed = cursor.toTag()) {
      if (passed > 0) pending.push(decodeCharacters(cursor.xml.slice(cursor.at - passed, cursor.at)));
      if (cursor.isAtEndTag) return pending.splice(first);
      if (cursor.comment()) continue;
      const child = this.element(depth + 1);
      if (!child) return undefined;
      pending.push(child);
    }
    return undefined;
  }

  /** Where the content is not fit to be put off, the cursor is left before it. */
  private putOff(name: Name, attributes: Record<string, string>, depth: number): XmlElement | undefined {
    const { cursor } = this;
    const start = cursor.at;
    this.skimmed = { elements: 0, characters: 0 };
    if (!this.skim(name, depth, start + PUT_OFF.most) || cursor.at - start < PUT_OFF.least) {
      cursor.at = start;
      return undefined;
    }
    return {
      name: name.local,
      attributes,
      unread: { markup: cursor.xml.slice(start, cursor.at), ...this.skimmed },
      get children() {
        cursor.at = start;
        return new Scanner(cursor, false).content(depth) as XmlNode[];
      },
    };
  }

  /** Passes the content and the end tag, if they are plain and come before the limit. */
  private skim(name: Name, depth: number, limit: number): boolean {
    const { cursor, skimmed } = this;
    for (let passed = cursor.toTag(); passed >= 0 && cursor.at < limit; passed = cursor.toTag()) {
      skimmed.characters += passed;
      if (cursor.isAtEndTag) return cursor.endTag(name);
      if (cursor.comment()) continue;
      const child = depth + 1 < MAX_NESTING ? cursor.startTag() : undefined;
      if (!child || !(cursor.isEmpty || this.skim(child, depth + 1, limit))) return false;
      skimmed.elements += 1;
    }
    return false;
  }
}
