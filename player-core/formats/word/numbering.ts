import { childElement, childElements, descendants, type XmlElement } from '../../xml/xml-element.ts';
import { formatNumber, wholeNumber } from './number-formats.ts';
import type { Style, Styles } from './styles.ts';
import { attributeOf, isOn, propertyOf } from './word-package.ts';

export interface ListPlace {
  /** From 0. */
  readonly depth: number;
  /** As Word shows it, such as "2.1" or "(c)". It is empty for a bullet. */
  readonly number: string;
  readonly isBullet: boolean;
}

const DEEPEST = 8;

/** ECMA-376 §17.9: counts the numbered paragraphs of a document, in their order. */
export class Numbering {
  private readonly lists: ReadonlyMap<string, XmlElement>;
  private readonly definitions: ReadonlyMap<string, XmlElement>;
  /** Lists that share a definition share their counts. A level that starts afresh has none. */
  private readonly counts = new Map<XmlElement, (number | undefined)[]>();
  /** The levels, as "list depth", whose own start has been used. */
  private readonly restarted = new Set<string>();

  constructor(
    root: XmlElement | undefined,
    private readonly styles: Styles,
  ) {
    const byId = (name: string, id: string): Map<string, XmlElement> =>
      new Map(childElements(root, name).map((element) => [attributeOf(element, id) ?? '', element]));
    this.lists = byId('num', 'numId');
    this.definitions = byId('abstractNum', 'abstractNumId');
  }

  /** Counts a paragraph, if it is in a list. */
  next(own: XmlElement | undefined, style: Style): ListPlace | undefined {
    const stated = [own, ...style.paragraph].map((layer) => childElement(layer, 'numPr'));
    const first = (name: string): string | undefined =>
      stated.map((layer) => propertyOf(layer, name)).find((value) => value !== undefined);
    const id = first('numId') ?? '';
    const list = this.lists.get(id);
    const definition = list && this.definitionOf(list);
    if (!list || !definition) return undefined;
    const ofStyle = childElements(definition, 'lvl').find(
      (level) => propertyOf(level, 'pStyle') === style.id,
    );
    const statedDepth = propertyOf(stated[0], 'ilvl') ?? attributeOf(ofStyle, 'ilvl') ?? first('ilvl');
    const depth = Math.max(0, Math.min(DEEPEST, wholeNumber(statedDepth, 0)));
    const levelAt = (at: number): XmlElement | undefined =>
      childElement(atDepth(list, 'lvlOverride', at), 'lvl') ?? atDepth(definition, 'lvl', at);
    const ownStartAt = (at: number): string | undefined =>
      propertyOf(atDepth(list, 'lvlOverride', at), 'startOverride');
    const startAt = (at: number): number =>
      wholeNumber(ownStartAt(at) ?? propertyOf(levelAt(at), 'start'), 0);

    const counts = this.counts.get(definition) ?? [];
    this.counts.set(definition, counts);
    if (ownStartAt(depth) !== undefined && !this.restarted.has(`${id} ${depth}`)) counts[depth] = undefined;
    this.restarted.add(`${id} ${depth}`);
    for (let outer = 0; outer < depth; outer++) counts[outer] ??= startAt(outer);
    counts[depth] = (counts[depth] ?? startAt(depth) - 1) + 1;
    for (let inner = depth + 1; inner < counts.length; inner++)
      if (depth < wholeNumber(propertyOf(levelAt(inner), 'lvlRestart'), inner)) counts[inner] = undefined;

    const level = levelAt(depth);
    if (formatOf(level) === 'bullet') return { depth, number: '', isBullet: true };
    const isLegal = isOn(childElement(level, 'isLgl'));
    const number = (propertyOf(level, 'lvlText') ?? '').replace(/%([1-9])/g, (_, digit: string) => {
      const at = Number(digit) - 1;
      return formatNumber(counts[at] ?? startAt(at), isLegal ? 'decimal' : formatOf(levelAt(at)));
    });
    return { depth, number: number.trim(), isBullet: false };
  }

  /** §17.9.21: a definition may only name a style, whose list has the real one. */
  private definitionOf(list: XmlElement): XmlElement | undefined {
    const ofList = (one: XmlElement | undefined): XmlElement | undefined =>
      this.definitions.get(propertyOf(one, 'abstractNumId') ?? '');
    const own = ofList(list);
    const [linked] = this.styles.byId(propertyOf(own, 'numStyleLink')).paragraph;
    return ofList(this.lists.get(propertyOf(childElement(linked, 'numPr'), 'numId') ?? '')) ?? own;
  }
}

function atDepth(parent: XmlElement, name: string, depth: number): XmlElement | undefined {
  return childElements(parent, name).find((element) => attributeOf(element, 'ilvl') === String(depth));
}

/** A custom format lies inside `mc:AlternateContent`, with a plain one after it. */
function formatOf(level: XmlElement | undefined): string | undefined {
  return attributeOf(descendants(level).findLast(({ name }) => name === 'numFmt'));
}
