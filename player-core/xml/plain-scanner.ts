import { MAX_NESTING } from '../book/limits.ts';
import { decodeAttribute, decodeCharacters } from './entities.ts';
import type { XmlElement, XmlNode } from './xml-element.ts';

const NAME = /[A-Za-z][\w:.-]*/y;
const NEEDS_WORK = /[&\t\n]/;
const [SLASH, CLOSE, EQUALS, SPACE, QUOTE, APOSTROPHE] = [0x2f, 0x3e, 0x3d, 0x20, 0x22, 0x27];
const MOST_NAMES_OF_A_LETTER = 16;
const NO_CHILDREN: readonly XmlNode[] = [];

/**
 * The quick way through a long document, several times as fast as fast-xml-parser and giving the same tree.
 * It knows only plain, well-formed markup, and gives undefined at the first thing that is not.
 */
export function scanPlainXml(body: string): XmlElement | undefined {
  return new Scanner(body.includes('\r') ? body.replace(/\r\n?/g, '\n') : body).document();
}

interface Name {
  readonly written: string;
  /** Without its prefix. */
  readonly local: string;
}

class Scanner {
  private at = 0;
  /** The children of all open elements. Each takes its own off the end, in an array with no spare room. */
  private readonly pending: XmlNode[] = [];
  /** The names met so far, by their first letters. Cutting each one out afresh would be half the work. */
  private readonly names: Name[][] = Array.from({ length: 128 }, () => []);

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
    const name = this.name();
    const attributes = name && depth < MAX_NESTING ? this.attributes() : undefined;
    if (!name || !attributes) return undefined;
    const isEmpty = xml.charCodeAt(this.at) === SLASH;
    if (isEmpty) this.at += 1;
    if (xml.charCodeAt(this.at++) !== CLOSE) return undefined;
    const children = isEmpty ? NO_CHILDREN : this.content(depth);
    if (!children || !(isEmpty || this.endTag(name.written))) return undefined;
    return { name: name.local, attributes, children };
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
      const name = this.name()?.written;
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

  private name(): Name | undefined {
    const { xml, at } = this;
    const known = this.names[xml.charCodeAt(at)];
    if (!known) return undefined;
    for (const name of known) {
      if (this.isNext(name.written)) {
        this.at += name.written.length;
        return name;
      }
    }
    NAME.lastIndex = at;
    if (!NAME.test(xml)) return undefined;
    this.at = NAME.lastIndex;
    const written = xml.slice(at, this.at);
    const name = { written, local: written.slice(written.indexOf(':') + 1) };
    if (known.length < MOST_NAMES_OF_A_LETTER && !known.some((other) => other.written === written))
      known.push(name);
    return name;
  }

  /** Whether the name comes next, and whole. */
  private isNext(name: string): boolean {
    const { xml, at } = this;
    const after = xml.charCodeAt(at + name.length);
    if (!(after <= SPACE || after === EQUALS || after === CLOSE || after === SLASH)) return false;
    for (let i = 1; i < name.length; i++) if (xml.charCodeAt(at + i) !== name.charCodeAt(i)) return false;
    return true;
  }

  private skipSpace(): boolean {
    const start = this.at;
    for (let code = this.xml.charCodeAt(start); code === SPACE || code === 0x0a || code === 0x09; )
      code = this.xml.charCodeAt(++this.at);
    return this.at > start;
  }
}
