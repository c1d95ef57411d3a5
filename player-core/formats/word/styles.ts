import { childElement, childElements, descendants, type XmlElement } from '../../xml/xml-element.ts';
import { attributeOf, propertyOf } from './word-package.ts';

/** The elements that state properties, such as `w:pPr`, with the one that wins first. */
export type Layers = readonly (XmlElement | undefined)[];

export interface Style {
  readonly id: string;
  /** Its own name and those of the styles that it is based on, in small letters. Built-in names are English in every Word. */
  readonly names: readonly string[];
  readonly paragraph: Layers;
  readonly run: Layers;
}

const NO_STYLE: Style = { id: '', names: [], paragraph: [], run: [] };
const LONGEST_CHAIN = 32;

/** ECMA-376 §17.7: the styles of a document, each with all that it inherits. */
export class Styles {
  /** What a run has where nothing else says. */
  readonly runDefaults: XmlElement | undefined;
  private readonly elements = new Map<string, XmlElement>();
  private readonly resolved = new Map<string, Style>();
  private readonly usualParagraph: string | undefined;

  constructor(root: XmlElement | undefined) {
    for (const style of childElements(root, 'style')) {
      const id = attributeOf(style, 'styleId') ?? '';
      this.elements.set(id, style);
      const isDefault = /^(1|true|on)$/.test(attributeOf(style, 'default') ?? '');
      if (isDefault && attributeOf(style, 'type') === 'paragraph') this.usualParagraph = id;
    }
    this.runDefaults =
      descendants(childElement(root, 'docDefaults')).find(({ name }) => name === 'rPr') ?? root;
  }

  ofParagraph(properties: XmlElement | undefined): Style {
    return this.byId(propertyOf(properties, 'pStyle') ?? this.usualParagraph);
  }

  byId(id: string | undefined): Style {
    if (id === undefined) return NO_STYLE;
    const style = this.resolved.get(id) ?? this.resolve(id);
    this.resolved.set(id, style);
    return style;
  }

  private resolve(id: string): Style {
    const chain: XmlElement[] = [];
    let next = this.elements.get(id);
    while (next && !chain.includes(next) && chain.length < LONGEST_CHAIN) {
      chain.push(next);
      next = this.elements.get(propertyOf(next, 'basedOn') ?? '');
    }
    // Word knows its built-in styles by their ids, even where the file does not define them.
    const names = chain.length > 0 ? chain.map((style) => propertyOf(style, 'name') ?? '') : [id];
    return {
      id,
      names: names.map((name) => name.toLowerCase()),
      paragraph: chain.map((style) => childElement(style, 'pPr')),
      run: chain.map((style) => childElement(style, 'rPr')),
    };
  }
}

/** The property as the first layer that has it states it. */
export function inherited(layers: Layers, name: string): XmlElement | undefined {
  for (const layer of layers) {
    const property = childElement(layer, name);
    if (property) return property;
  }
  return undefined;
}

/** For a property whose attributes are inherited one by one, as those of `w:lang` are. */
export function inheritedAttribute(layers: Layers, name: string, attribute: string): string | undefined {
  for (const layer of layers) {
    const value = attributeOf(childElement(layer, name), attribute);
    if (value !== undefined) return value;
  }
  return undefined;
}

/** The level that Word's outline gives a paragraph, from 1, or undefined for body text (§17.3.1.20). */
export function outlineLevelOf(own: XmlElement | undefined, style: Style): number | undefined {
  const fromStyles = style.names.map(
    (name, at) => levelOfName(name) ?? levelOfValue(propertyOf(style.paragraph[at], 'outlineLvl')),
  );
  const stated = [
    levelOfName(style.names[0] ?? ''),
    levelOfValue(propertyOf(own, 'outlineLvl')),
    ...fromStyles,
  ];
  const level = stated.find((one) => one !== undefined);
  return level !== undefined && level >= 1 && level <= 9 ? level : undefined;
}

function levelOfName(name: string): number | undefined {
  const [, digit] = /^heading ?([1-9])$/.exec(name) ?? [];
  return digit ? Number(digit) : undefined;
}

function levelOfValue(value: string | undefined): number | undefined {
  return value === undefined ? undefined : Number(value) + 1;
}
