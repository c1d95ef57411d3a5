import { MAX_NESTING } from '../book/limits.ts';
import { decodeAttribute, decodeCharacters } from './entities.ts';
import type { XmlElement, XmlNode } from './xml-element.ts';

const NAME = /[A-Za-z][\w:.-]*/y;
const NEEDS_WORK = /[&\t\n]/;
const [SLASH, CLOSE, EQUALS, SPACE, QUOTE, APOSTROPHE] = [0x2f, 0x3e, 0x3d, 0x20, 0x22, 0x27];
const NO_CHILDREN: readonly XmlNode[] = [];

/**
 * The quick way through a long document, several times as fast as fast-xml-parser and giving the same tree.
 * It knows only plain, well-formed markup, and gives undefined at the first thing that is not.
 */
export function scanPlainXml(body: string): XmlElement | undefined {
  return new Scanner(body.includes('\r') ? body.replace(/\r\n?/g, '\n') : body).document();
}

class Scanner {
  private at = 0;
  /** The children of all open elements. Each takes its own off the end, in an array with no spare room. */
  private readonly pending: XmlNode[] = [];
  private readonly localNames = new Map<string, string>();

  constructor(private readonly xml: string) {}

  document(): XmlElement | undefined {
    this.skipSpace();
    const root = this.xml.charAt(this.at) === '<' ? this.element(1) : undefined;
    this.skipSpace();
    return this.at === this.xml.length ? root : undefined;
  }

  private element(depth: number): XmlElement | undefined {
    const { xml } = this;
    this.at += 1;
    const written = this.name();
    const attributes = written && depth < MAX_NESTING ? this.attributes() : undefined;
    if (!attributes) return undefined;
    const isEmpty = xml.charCodeAt(this.at) === SLASH;
    if (isEmpty) this.at += 1;
    if (xml.charCodeAt(this.at++) !== CLOSE) return undefined;
    const children = isEmpty ? NO_CHILDREN : this.content(depth);
    if (!children || !(isEmpty || this.endTag(written))) return undefined;
    return { name: this.localName(written), attributes, children };
  }

  private content(depth: number): XmlNode[] | undefined {
    const { xml, pending } = this;
    const first = pending.length;
    for (let open = xml.indexOf('<', this.at); open >= 0; open = xml.indexOf('<', this.at)) {
      if (open > this.at) pending.push(decodeCharacters(xml.slice(this.at, open)));
      this.at = open;
      if (xml.charCodeAt(open + 1) === SLASH) return pending.splice(first);
      const child = xml.startsWith('<!--', open) ? this.comment() : this.element(depth + 1);
      if (child === undefined) return undefined;
      if (child) pending.push(child);
    }
    return undefined;
  }

  private comment(): null | undefined {
    const end = this.xml.indexOf('-->', this.at + 4);
    this.at = end + 3;
    return end < 0 ? undefined : null;
  }

  private attributes(): Record<string, string> | undefined {
    const { xml } = this;
    const attributes: Record<string, string> = {};
    while (this.skipSpace()) {
      const name = this.name();
      if (!name) break;
      const quote = xml.charCodeAt(this.at + 1);
      const isPlain = xml.charCodeAt(this.at) === EQUALS && (quote === QUOTE || quote === APOSTROPHE);
      const end = isPlain ? xml.indexOf(quote === QUOTE ? '"' : "'", this.at + 2) : -1;
      if (end < 0 || attributes[name] !== undefined) return undefined;
      const value = xml.slice(this.at + 2, end);
      attributes[name] = NEEDS_WORK.test(value) ? decodeAttribute(value) : value;
      this.at = end + 1;
    }
    return attributes;
  }

  private endTag(name: string): boolean {
    if (!this.xml.startsWith(name, this.at + 2)) return false;
    this.at += name.length + 2;
    this.skipSpace();
    return this.xml.charCodeAt(this.at++) === CLOSE;
  }

  private name(): string {
    const start = this.at;
    NAME.lastIndex = start;
    if (NAME.test(this.xml)) this.at = NAME.lastIndex;
    return this.xml.slice(start, this.at);
  }

  /** All elements of one name share one string. */
  private localName(written: string): string {
    const known = this.localNames.get(written);
    if (known !== undefined) return known;
    const name = written.slice(written.indexOf(':') + 1);
    this.localNames.set(written, name);
    return name;
  }

  private skipSpace(): boolean {
    const start = this.at;
    for (let code = this.xml.charCodeAt(start); code === SPACE || code === 0x0a || code === 0x09; )
      code = this.xml.charCodeAt(++this.at);
    return this.at > start;
  }
}
