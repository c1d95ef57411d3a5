import { childElement, childElements, descendants, type XmlElement } from '../../xml/xml-element.ts';
import { formatNumber, wholeNumber } from './number-formats.ts';
import { attributeOf, type Part, propertyOf } from './word-package.ts';

export type NoteKind = 'footnote' | 'endnote' | 'comment';

export interface Note {
  readonly kind: NoteKind;
  /** Its id in the HTML. */
  readonly id: string;
  /** Its number, or the author of a comment. Empty where the text has a mark of its own for it. */
  readonly label: string;
  readonly content: XmlElement;
  readonly part: Part;
}

const USUAL_FORMATS = { footnote: 'decimal', endnote: 'lowerRoman' };

/** ECMA-376 §17.11 and §17.13.4: the notes and comments of a document, which are numbered as they are referred to. */
export class Notes {
  private readonly contents = new Map<string, { content: XmlElement; part: Part }>();
  private readonly taken = new Set<string>();
  private readonly counts = { footnote: 0, endnote: 0 };
  private section = 0;

  constructor(
    parts: Readonly<Record<NoteKind, Part | undefined>>,
    private readonly sections: readonly XmlElement[],
    private readonly settings: XmlElement | undefined,
  ) {
    for (const [kind, part] of Object.entries(parts)) {
      if (!part) continue;
      for (const content of childElements(part.root, kind))
        this.contents.set(`${kind}-${attributeOf(content, 'id')}`, { content, part });
    }
  }

  endSection(): void {
    this.section += 1;
    for (const kind of ['footnote', 'endnote'] as const)
      if (this.stated(kind, 'numRestart') === 'eachSect') this.counts[kind] = 0;
  }

  /** The note that a reference names. Each is given once, so a note that refers to itself comes to an end. */
  take(kind: NoteKind, reference: XmlElement): Note | undefined {
    const id = `${kind}-${attributeOf(reference, 'id')}`;
    const found = this.taken.has(id) ? undefined : this.contents.get(id);
    this.taken.add(id);
    return found && { kind, id, ...found, label: this.labelOf(kind, reference, found.content) };
  }

  private labelOf(kind: NoteKind, reference: XmlElement, content: XmlElement): string {
    if (kind === 'comment') return attributeOf(content, 'author') ?? '';
    if (/^(1|true|on)$/.test(attributeOf(reference, 'customMarkFollows') ?? '')) return '';
    const number = wholeNumber(this.stated(kind, 'numStart'), 1) + this.counts[kind];
    this.counts[kind] += 1;
    return formatNumber(number, this.stated(kind, 'numFmt') ?? USUAL_FORMATS[kind]);
  }

  private stated(kind: NoteKind, property: string): string | undefined {
    const statedIn = (parent: XmlElement | undefined): string | undefined =>
      propertyOf(childElement(parent, `${kind}Pr`), property);
    return statedIn(this.sections[this.section]) ?? statedIn(this.settings);
  }
}

/** Whether a note shows its own number. Word's always do, but those of other programs may not. */
export function showsItsNumber({ kind, content }: Note): boolean {
  return descendants(content).some(({ name }) => name === `${kind}Ref`);
}
