import { AttributeAction, parse, type Selector, SelectorType, stringify } from 'css-what';
import { resolveReference, type TextDocument } from '../../../player-core/book/index.ts';
import { readersStyles } from '../../services/panes.ts';
import { oneOf } from '../../services/preferences.ts';

/**
 * The producer's style sheets (Z39.86 §12), made safe. The browser parses them, and new rules are written
 * from the selectors and properties that are on an allow-list. No rule can reach outside the text, load
 * anything, or move an element out of its place.
 */

const LAYOUT =
  /^(display|float|clear|width|max-width|vertical-align|white-space|caption-side|margin|padding|border|list-style-(type|position)|text-(align|indent|transform|decoration)|font-(weight|style|variant)|ruby-|content$|quotes$|counter-)/;
const COLOURS = /^(color|background-color)$/;
const FONTS = /^(font-family|font-size|line-height|letter-spacing|word-spacing)$/;
/** These stand for the page itself, which is the reader's to style. */
const PAGE_ELEMENTS = new Set(['dtbook', 'book', 'html', 'body']);
const DATA_ATTRIBUTES = new Set(['class', 'type', 'page', 'render', 'showin']);
const MOST_SHEETS = 20;

/** How much of the book's own styles the reader wants. */
export const producerStyles = oneOf('producerStyles', ['all', 'layout', 'none']);

interface StyleChoice {
  readonly colours: boolean;
  readonly fonts: boolean;
}

/** The sheets in cascade order, with those that they import. One that cannot be read is left out. */
async function loadStyleSheets(
  paths: readonly string[],
  urlOf: (path: string) => string,
  onFailure: () => void,
): Promise<CSSStyleSheet[]> {
  const seen = new Set<string>();
  const load = async (path: string): Promise<CSSStyleSheet[]> => {
    if (seen.has(path) || seen.size >= MOST_SHEETS) return [];
    seen.add(path);
    const response = await fetch(urlOf(path)).catch(() => undefined);
    if (!response?.ok) onFailure();
    const text = response?.ok ? await response.text() : '';
    const imports = /@import\s+(?:url\(\s*)?["']?([^"')\s;]+)[^;]*;/g;
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(text.replace(imports, ''));
    const imported = [...text.matchAll(imports)].map(([, href = '']) => load(resolveReference(path, href)));
    return [...(await Promise.all(imported)).flat(), sheet];
  };
  return (await Promise.all(paths.map(load))).flat();
}

function confine(sheets: readonly CSSStyleSheet[], choice: StyleChoice): CSSStyleSheet {
  const confined = new CSSStyleSheet();
  const layer = confined.cssRules[confined.insertRule('@layer producer {}')] as CSSLayerBlockRule;
  for (const rule of sheets.flatMap(styleRulesIn)) {
    const selectors = selectorsOf(rule).flatMap((selector) => rewrite(selector) ?? []);
    if (selectors.length === 0) continue;
    const copy = layer.cssRules[layer.insertRule(':not(*) {}', layer.cssRules.length)] as CSSStyleRule;
    // A selector that the browser does not take leaves the one that matches nothing.
    copy.selectorText = selectors.join(', ');
    for (const name of rule.style) {
      const value = rule.style.getPropertyValue(name);
      if (isAllowed(name, value, choice)) copy.style.setProperty(name, value);
    }
  }
  return confined;
}

function styleRulesIn({ cssRules }: { cssRules: CSSRuleList }): CSSStyleRule[] {
  return [...cssRules].flatMap((rule) => {
    if (rule instanceof CSSMediaRule) return matchMedia(rule.conditionText).matches ? styleRulesIn(rule) : [];
    return rule instanceof CSSStyleRule ? [rule] : [];
  });
}

function selectorsOf(rule: CSSStyleRule): Selector[][] {
  try {
    return parse(rule.selectorText);
  } catch {
    return [];
  }
}

/** The book's element names and attributes are in `data-` attributes on the page. */
function rewrite(selector: readonly Selector[]): string | undefined {
  const isPage = (part: Selector | undefined): boolean =>
    part?.type === SelectorType.Tag && PAGE_ELEMENTS.has(part.name);
  const start = selector.findLastIndex(isPage);
  const rest = start < 0 ? selector : selector.slice(start + 2);
  if (rest.length === 0) return undefined;
  const parts = rest.map((part): Selector => {
    if (part.type === SelectorType.Attribute && DATA_ATTRIBUTES.has(part.name))
      return { ...part, name: `data-${part.name}` };
    if (part.type !== SelectorType.Tag) return part;
    return {
      type: SelectorType.Attribute,
      name: 'data-kind',
      action: AttributeAction.Equals,
      value: part.name,
      ignoreCase: null,
      namespace: null,
    };
  });
  return `.book-text > * ${stringify([parts])}`;
}

function isAllowed(name: string, value: string, { colours, fonts }: StyleChoice): boolean {
  if (/url\(|image|var\(|attr\(|src\(/i.test(`${name} ${value}`)) return false;
  // The text is clipped at its edges, so what is pulled out of them could not be read.
  if (/^(margin|text-indent)/.test(name) && value.includes('-')) return false;
  if (COLOURS.test(name) || name.endsWith('-color'))
    return colours && (COLOURS.test(name) || LAYOUT.test(name));
  return FONTS.test(name) ? fonts : LAYOUT.test(name);
}

/** Keeps the producer's style sheets on the page in step with the text and the reader's choice. */
export class TextStyles {
  private paths = '';
  private loaded: Promise<CSSStyleSheet[]> = Promise.resolve([]);
  private applied = '';
  private hasFailed = false;

  constructor(private readonly urlOf: (path: string) => string) {}

  async apply({ styleSheets: paths = [], inlineStyles = '' }: Partial<TextDocument>): Promise<void> {
    const choice = whatProducerMayChoose();
    const wanted = JSON.stringify([paths, inlineStyles, choice]);
    if (wanted === this.applied) return;
    this.applied = wanted;
    if (paths.join() !== this.paths)
      this.loaded = loadStyleSheets(paths, this.urlOf, () => {
        this.hasFailed = true;
      });
    this.paths = paths.join();
    const inline = new CSSStyleSheet();
    inline.replaceSync(inlineStyles);
    const sheets = [...(await this.loaded), inline];
    if (wanted !== this.applied) return;
    document.adoptedStyleSheets = choice ? [confine(sheets, choice)] : [];
  }

  /** Makes the next `apply` ask again for a sheet that could not be read. */
  forgetFailure(): void {
    if (this.hasFailed) [this.paths, this.applied] = ['', ''];
    this.hasFailed = false;
  }

  remove(): void {
    this.applied = '';
    document.adoptedStyleSheets = [];
  }
}

/** Z39.86 §12.2: the reader's styles win. Undefined leaves out all of the producer's. */
function whatProducerMayChoose(): StyleChoice | undefined {
  const { colours, fonts } = readersStyles.value;
  const allowsAll = producerStyles.value === 'all';
  return producerStyles.value === 'none'
    ? undefined
    : { colours: allowsAll && !colours, fonts: allowsAll && !fonts };
}
