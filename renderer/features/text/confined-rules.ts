import { AttributeAction, isTraversal, parse, type Selector, SelectorType, stringify } from 'css-what';
import type { BookMetadata } from '../../../player-core/book/index.ts';
import { type BookFont, withBookFonts } from './book-fonts.ts';

/**
 * The producer's style sheets (Z39.86 §12), made safe. The browser parses them, and new rules are written
 * from the selectors and properties that are on an allow-list. No rule can reach outside the text, or load
 * anything but the book's own pictures. Only on a page of fixed layout can one move an element out of its place.
 */

const LAYOUT =
  /^(display|float|clear|width|max-width|vertical-align|white-space|caption-side|margin|padding|border|list-style-(type|position)|text-(align|indent|transform|decoration)|font-(weight|style|variant)|ruby-|content$|quotes$|counter-)/;
const COLOURS = /^(color|background-color)$/;
const FONTS = /^(font-family|font-size|line-height|letter-spacing|word-spacing)$/;
/** These stand for the page itself, which is the reader's to style. */
const PAGE_ELEMENTS = new Set(['dtbook', 'book', 'html', 'body']);
const DATA_ATTRIBUTES = new Set(['class', 'type', 'page', 'render', 'showin', 'own-style']);
/** What a page of fixed layout may set besides. Nothing of it can be drawn outside the page. */
const FIXED_LAYOUT =
  /^(position|top|left|right|bottom|z-index|(min-|max-)?(width|height)|transform|rotate|scale|opacity|overflow|background|box-|text-shadow|flex|grid|align-|justify-|(row|column)-gap|object-|writing-mode|margin|text-indent)/;
/** A highlight may change no letter, so only the colours of the active class are taken. The highlight layer draws them. */
const ACTIVE_PROPERTIES: Readonly<Record<string, string>> = {
  'background-color': '--book-highlight',
  color: '--book-on-highlight',
  // A page of fixed layout may show its words only as they are read.
  opacity: 'opacity',
};
const TEXT_ROOT = '.book-text > *';
/** What the book hides shows while it is being read, or has the focus. This adds nothing to a selector's weight. */
const NOT_BEING_READ = ':where(:not([data-reading], :has([data-reading]), :focus-within))';

export interface StyleChoice {
  readonly colours: boolean;
  readonly fonts: boolean;
  readonly isFixed: boolean;
}

export interface BookSheet {
  readonly sheet: CSSStyleSheet;
  /** The address of a file that the sheet names. */
  urlOf(href: string): string;
}

interface BookStyles {
  readonly sheets: readonly BookSheet[];
  readonly fonts: readonly BookFont[];
  readonly classes: BookMetadata['styleClasses'];
}

/** `ownsHighlight` says whether the book gives the phrase being read a background of its own. */
export function confine(
  { sheets, fonts, classes }: BookStyles,
  choice: StyleChoice,
): { sheet: CSSStyleSheet; ownsHighlight: boolean } {
  const confined = new CSSStyleSheet();
  const layer = confined.cssRules[confined.insertRule('@layer producer {}')] as CSSLayerBlockRule;
  const addRule = (selectorText: string): CSSStyleRule => {
    const added = layer.cssRules[layer.insertRule(':not(*) {}', layer.cssRules.length)] as CSSStyleRule;
    // A selector that the browser does not take leaves the one that matches nothing.
    return Object.assign(added, { selectorText });
  };
  let ownsHighlight = false;
  for (const { sheet, urlOf } of sheets) {
    for (const rule of styleRulesIn(sheet)) {
      for (const { text, isPage, isActive } of selectorsOf(rule).map((selector) =>
        rewrite(selector, classes),
      )) {
        const copy = addRule(text);
        for (const name of rule.style) {
          const value = rule.style.getPropertyValue(name);
          const embedded = name === 'font-family' && choice.fonts ? withBookFonts(value, fonts) : undefined;
          const [, picture] =
            (name === 'background-image' && choice.isFixed && /^url\("([^"]*)"\)$/.exec(value)) || [];
          const mayApply = !isPage || choice.isFixed || (name === 'color' && text.includes('[data-playing]'));
          const safe =
            embedded ??
            (picture ? `url("${urlOf(picture)}")` : mayApply && isAllowed(name, value, choice) ? value : '');
          const activeName = ACTIVE_PROPERTIES[name];
          if (isActive) {
            if (safe && activeName) copy.style.setProperty(activeName, safe);
          } else if (name === 'display' && safe === 'none' && !text.includes('::'))
            addRule(`${text}${NOT_BEING_READ}`).style.display = safe;
          else if (safe) copy.style.setProperty(name, safe);
        }
        ownsHighlight ||=
          text.endsWith('[data-reading]') && copy.style.getPropertyValue('--book-highlight') !== '';
      }
    }
  }
  return { sheet: confined, ownsHighlight };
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

/** The book's element names and attributes are in `data-` attributes on the page, and so are its classes of playback. */
function rewrite(
  selector: readonly Selector[],
  classes: BookMetadata['styleClasses'],
): { text: string; isPage: boolean; isActive: boolean } {
  const isClass = (part: Selector, name: string | undefined): boolean =>
    part.type === SelectorType.Attribute && part.name === 'class' && part.value === name;
  const standsForPage = (part: Selector): boolean =>
    (part.type === SelectorType.Tag && PAGE_ELEMENTS.has(part.name)) ||
    (part.type === SelectorType.Pseudo && part.name === 'root') ||
    isClass(part, classes?.playing);
  const last = selector.findLastIndex(standsForPage);
  const end = selector.findIndex((part, at) => at > last && isTraversal(part));
  const rest = last < 0 ? selector : end < 0 ? [] : selector.slice(end + 1);
  const attribute = (name: string, value?: string): Selector => ({
    type: SelectorType.Attribute,
    name,
    action: value === undefined ? AttributeAction.Exists : AttributeAction.Equals,
    value: value ?? '',
    ignoreCase: null,
    namespace: null,
  });
  const parts = rest.map((part): Selector => {
    if (isClass(part, classes?.active)) return attribute('data-reading');
    if (part.type === SelectorType.Attribute && DATA_ATTRIBUTES.has(part.name))
      return { ...part, name: `data-${part.name}` };
    return part.type === SelectorType.Tag ? attribute('data-kind', part.name) : part;
  });
  const root = selector.some((part) => isClass(part, classes?.playing))
    ? '.book-text[data-playing] > *'
    : TEXT_ROOT;
  const isActive = rest.some((part) => isClass(part, classes?.active));
  return { text: `${root} ${stringify([parts])}`.trim(), isPage: parts.length === 0, isActive };
}

function isAllowed(name: string, value: string, { colours, fonts, isFixed }: StyleChoice): boolean {
  if (/url\(|image|var\(|attr\(|src\(/i.test(`${name} ${value}`)) return false;
  if (isFixed && FIXED_LAYOUT.test(name)) return true;
  // The text is clipped at its edges, so what is pulled out of them could not be read.
  if (/^(margin|text-indent)/.test(name) && value.includes('-')) return false;
  if (COLOURS.test(name) || name.endsWith('-color'))
    return colours && (COLOURS.test(name) || LAYOUT.test(name));
  return FONTS.test(name) ? fonts : LAYOUT.test(name);
}
