const NAME = /[A-Za-z][\w:.-]*/y;
const [SLASH, CLOSE, EQUALS, SPACE, QUOTE, APOSTROPHE] = [0x2f, 0x3e, 0x3d, 0x20, 0x22, 0x27];
/** Each is compared with those before it. */
const MOST_ATTRIBUTES = 64;
const MOST_NAMES_OF_A_LETTER = 16;

export interface Name {
  readonly written: string;
  /** Without its prefix. */
  readonly local: string;
}

/** Steps through the tags of plain XML, and makes next to nothing. Each step fails at what is not plain. */
export class MarkupCursor {
  at = 0;
  /** Of the start tag that was passed last: whether it closed itself, and its attributes. */
  isEmpty = false;
  attributeCount = 0;
  readonly attributeNames: string[] = [];
  /** The start and the end of each value. */
  readonly attributeBounds: number[] = [];
  /** The names met so far, by their first letters. Cutting each one out afresh would be half the work. */
  private readonly names: Name[][] = Array.from({ length: 128 }, () => []);

  constructor(readonly xml: string) {}

  /** Moves to the next "<", and gives how many characters it passed, or -1 if there is none. */
  toTag(): number {
    const open = this.xml.indexOf('<', this.at);
    const passed = open < 0 ? -1 : open - this.at;
    if (open >= 0) this.at = open;
    return passed;
  }

  get isAtEndTag(): boolean {
    return this.xml.charCodeAt(this.at + 1) === SLASH;
  }

  /** Passes a comment, if one that ends comes next. */
  comment(): boolean {
    const end = this.xml.startsWith('<!--', this.at) ? this.xml.indexOf('-->', this.at + 4) : -1;
    if (end >= 0) this.at = end + 3;
    return end >= 0;
  }

  startTag(): Name | undefined {
    this.at += 1;
    const name = this.name();
    if (!name || !this.attributes()) return undefined;
    this.isEmpty = this.xml.charCodeAt(this.at) === SLASH;
    if (this.isEmpty) this.at += 1;
    return this.xml.charCodeAt(this.at++) === CLOSE ? name : undefined;
  }

  endTag({ written }: Name): boolean {
    if (!this.xml.startsWith(written, this.at + 2)) return false;
    this.at += written.length + 2;
    this.skipSpace();
    return this.xml.charCodeAt(this.at++) === CLOSE;
  }

  skipSpace(): boolean {
    const start = this.at;
    for (let code = this.xml.charCodeAt(start); code === SPACE || code === 0x0a || code === 0x09; )
      code = this.xml.charCodeAt(++this.at);
    return this.at > start;
  }

  private attributes(): boolean {
    const { xml, attributeNames, attributeBounds } = this;
    let count = 0;
    for (; this.skipSpace(); count++) {
      const name = this.name()?.written;
      if (!name) break;
      const quote = xml.charCodeAt(this.at + 1);
      const isPlain = xml.charCodeAt(this.at) === EQUALS && (quote === QUOTE || quote === APOSTROPHE);
      const end = isPlain ? xml.indexOf(quote === QUOTE ? '"' : "'", this.at + 2) : -1;
      if (end < 0 || count === MOST_ATTRIBUTES) return false;
      for (let i = 0; i < count; i++) if (attributeNames[i] === name) return false;
      attributeNames[count] = name;
      attributeBounds[2 * count] = this.at + 2;
      attributeBounds[2 * count + 1] = end;
      this.at = end + 1;
    }
    this.attributeCount = count;
    return true;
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
    // As the name of an attribute, it would reach the prototype of the object that holds them.
    if (written in Object.prototype) return undefined;
    const name = { written, local: written.slice(written.indexOf(':') + 1) };
    if (known.length < MOST_NAMES_OF_A_LETTER) known.push(name);
    return name;
  }

  /** Whether the name comes next, and whole. Its first letter is known to. */
  private isNext(name: string): boolean {
    const { xml, at } = this;
    const after = xml.charCodeAt(at + name.length);
    if (!(after <= SPACE || after === EQUALS || after === CLOSE || after === SLASH)) return false;
    for (let i = 1; i < name.length; i++) if (xml.charCodeAt(at + i) !== name.charCodeAt(i)) return false;
    return true;
  }
}
