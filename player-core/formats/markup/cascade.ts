/// <reference path="./css-tree.d.ts" />
import { compile, type Options } from 'css-select';
import type { CssNode } from 'css-tree';
import parseCss from 'css-tree/parser';
import { parse as parseSelectors, type Selector, SelectorType } from 'css-what';
import { rawText } from '../../book/text-document.ts';
import type { XmlElement } from '../../xml/xml-element.ts';

/** The declarations that win for an element, among those that can hide it or its number. */
export type Cascade = (element: XmlElement) => Readonly<Record<string, string | undefined>>;

interface Node {
  readonly element: XmlElement;
  readonly parent: Node | null;
  children: Node[];
}

interface Declaration {
  readonly property: string;
  readonly value: string;
  /** Importance, then specificity. Of two that are equal the later wins. */
  readonly weight: number;
}

const PROPERTIES = ['display', 'visibility', 'speak', 'list-style', 'list-style-type'];
const [INLINE, IMPORTANT] = [1e6, 1e7];
const MOST_RULES = 2000;
/** A rule for one size of screen, or for print, says nothing of what the book means to be read. */
const FOR_EVERY_READER = /^(only\s+)?(all|screen|speech|aural)$/i;
const SHALLOWLY = { parseValue: false, parseRulePrelude: false, parseAtrulePrelude: false } as const;

const adapter: NonNullable<Options<Node, Node>['adapter']> = {
  isTag: (node): node is Node => node !== null,
  getAttributeValue: ({ element }, name) => element.attributes[name],
  hasAttrib: ({ element }, name) => Object.hasOwn(element.attributes, name),
  getChildren: ({ children }) => children,
  getName: ({ element }) => element.name.toLowerCase(),
  getParent: ({ parent }) => parent,
  getSiblings: (node) => node.parent?.children ?? [node],
  getText: ({ element }) => rawText(element),
  removeSubsets: (nodes) => nodes,
};

/** Works out what is hidden, and how lists are numbered, with no browser, so that the window and the command line speak the same. */
export function cascadeOf(root: XmlElement, css: string): Cascade {
  const nodes = new Map<XmlElement, Node>();
  const nodeOf = (element: XmlElement, parent: Node | null): Node => {
    const node: Node = { element, parent, children: [] };
    node.children = element.children.flatMap((child) =>
      typeof child === 'string' ? [] : nodeOf(child, node),
    );
    nodes.set(element, node);
    return node;
  };
  nodeOf(root, null);
  const rules = rulesIn(parseCss(css, SHALLOWLY)).slice(0, MOST_RULES);
  return (element) => {
    const node = nodes.get(element);
    const { style } = element.attributes;
    const declarations = [
      ...rules.flatMap(({ matches, declarations: own }) => (node && matches(node) ? own : [])),
      ...(style ? declarationsIn(parseCss(style, { ...SHALLOWLY, context: 'declarationList' }), INLINE) : []),
    ];
    return Object.fromEntries(
      declarations
        .sort((one, other) => one.weight - other.weight)
        .map(({ property, value }) => [property, value]),
    );
  };
}

function childrenOf(node: CssNode | null): CssNode[] {
  return node && 'children' in node && node.children ? node.children.toArray() : [];
}

function rulesIn(parent: CssNode | null): { matches(node: Node): boolean; declarations: Declaration[] }[] {
  return childrenOf(parent).flatMap((rule) => {
    const prelude = 'prelude' in rule && rule.prelude?.type === 'Raw' ? rule.prelude.value : '';
    if (rule.type === 'Atrule')
      return rule.name === 'media' && prelude.split(',').some((query) => FOR_EVERY_READER.test(query.trim()))
        ? rulesIn(rule.block)
        : [];
    if (rule.type !== 'Rule' || declarationsIn(rule.block, 0).length === 0) return [];
    try {
      return parseSelectors(prelude.replace(/\[\s*(\w+)\|(?!=)/g, '[$1\\:'))
        .filter((selector) => selector.every(({ type }) => type !== SelectorType.PseudoElement))
        .map((selector) => ({
          declarations: declarationsIn(rule.block, specificityOf(selector)),
          matches: compile([selector], { adapter }),
        }));
    } catch {
      // A browser too drops a rule whose selector it does not know.
      return [];
    }
  });
}

function declarationsIn(block: CssNode, specificity: number): Declaration[] {
  return childrenOf(block).flatMap((node) => {
    if (node.type !== 'Declaration' || node.value.type !== 'Raw') return [];
    const property = node.property.toLowerCase().replace('-epub-', '');
    const value = node.value.value.trim().toLowerCase();
    return PROPERTIES.includes(property)
      ? {
          property: property.replace(/-type$/, ''),
          value,
          weight: specificity + (node.important ? IMPORTANT : 0),
        }
      : [];
  });
}

function specificityOf(selector: readonly Selector[]): number {
  return selector.reduce((total, part) => {
    if (part.type === SelectorType.Attribute)
      return total + (part.name === 'id' && part.ignoreCase === 'quirks' ? 10_000 : 100);
    return total + (part.type === SelectorType.Pseudo ? 100 : Number(part.type === SelectorType.Tag));
  }, 0);
}
