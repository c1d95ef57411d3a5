import { signal } from '@preact/signals-core';
import { type BookMetadata, resolveReference } from '../../../player-core/book/index.ts';
import type { TextPart } from '../../../player-core/text/index.ts';
import { readersStyles } from '../../services/panes.ts';
import { oneOf } from '../../services/preferences.ts';
import { BookFonts, fontOf } from './book-fonts.ts';
import { confine, type StyleChoice } from './confined-rules.ts';

const MOST_SHEETS = 20;
const IMPORTS = /@import\s+(?:url\(\s*)?["']?([^"')\s;]+)[^;]*;/g;

/** How much of the book's own styles the reader wants. */
export const producerStyles = oneOf('producerStyles', ['all', 'layout', 'none']);

interface LoadedSheet {
  readonly path: string;
  readonly sheet: CSSStyleSheet;
}

function parsed(path: string, css: string): LoadedSheet {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(css.replace(IMPORTS, ''));
  return { path, sheet };
}

function importsOf(path: string, css: string): string[] {
  return [...css.matchAll(IMPORTS)].map(([, href = '']) => resolveReference(path, href));
}

/** The sheets in cascade order, with those that they import. One that cannot be read is left out. */
async function loadStyleSheets(
  paths: readonly string[],
  urlOf: (path: string) => string,
  onFailure: () => void,
): Promise<LoadedSheet[]> {
  const seen = new Set<string>();
  const load = async (path: string): Promise<LoadedSheet[]> => {
    if (seen.has(path) || seen.size >= MOST_SHEETS) return [];
    seen.add(path);
    const response = await fetch(urlOf(path)).catch(() => undefined);
    if (!response?.ok) onFailure();
    const css = response?.ok ? await response.text() : '';
    return [...(await Promise.all(importsOf(path, css).map(load))).flat(), parsed(path, css)];
  };
  return (await Promise.all(paths.map(load))).flat();
}

/** Keeps the producer's style sheets and fonts on the page in step with the text and the reader's choice. */
export class TextStyles {
  /** Whether the book colours the phrase being read, in place of Bellis. */
  readonly ownsHighlight = signal(false);
  private readonly fonts: BookFonts;
  private paths = '';
  private loaded: Promise<LoadedSheet[]> = Promise.resolve([]);
  private applied = '';
  private hasFailed = false;

  constructor(
    private readonly urlOf: (path: string) => string,
    private readonly metadata: BookMetadata,
  ) {
    this.fonts = new BookFonts(urlOf, metadata.uid);
  }

  /** Gives whether the styles on the page have changed. */
  async apply({ path = '', styleSheets = [], inlineStyles = '', page }: Partial<TextPart>): Promise<boolean> {
    const choice = whatProducerMayChoose(page !== undefined);
    const paths = [...styleSheets, ...importsOf(path, inlineStyles)];
    const wanted = JSON.stringify([paths, inlineStyles, choice]);
    if (wanted === this.applied) return false;
    this.applied = wanted;
    if (paths.join() !== this.paths)
      this.loaded = loadStyleSheets(paths, this.urlOf, () => {
        this.hasFailed = true;
      });
    this.paths = paths.join();
    const loaded = [...(await this.loaded), parsed(path, inlineStyles)];
    if (wanted !== this.applied) return false;
    const fonts = loaded.flatMap(({ path: base, sheet }) =>
      [...sheet.cssRules].flatMap((rule) =>
        rule instanceof CSSFontFaceRule ? fontOf(rule, (href) => resolveReference(base, href)) : [],
      ),
    );
    if (choice?.fonts) this.fonts.add(fonts);
    const sheets = loaded.map(({ path: base, sheet }) => ({
      sheet,
      urlOf: (href: string) => this.urlOf(resolveReference(base, href)),
    }));
    const confined = choice && confine({ sheets, fonts, classes: this.metadata.styleClasses }, choice);
    document.adoptedStyleSheets = confined ? [confined.sheet] : [];
    this.ownsHighlight.value = confined?.ownsHighlight ?? false;
    return true;
  }

  /** Makes the next `apply` ask again for a sheet that could not be read. */
  forgetFailure(): void {
    if (this.hasFailed) [this.paths, this.applied] = ['', ''];
    this.hasFailed = false;
  }

  remove(): void {
    this.applied = '';
    this.fonts.remove();
    document.adoptedStyleSheets = [];
  }
}

/** Z39.86 §12.2: the reader's styles win. Undefined leaves out all of the producer's. */
function whatProducerMayChoose(isFixedPage: boolean): StyleChoice | undefined {
  const { colours, fonts } = readersStyles.value;
  const allowsAll = producerStyles.value === 'all';
  return producerStyles.value === 'none'
    ? undefined
    : {
        colours: allowsAll && !colours,
        fonts: allowsAll && !fonts,
        isFixed: isFixedPage && keepsFixedLayout(),
      };
}

/** A page of fixed layout has no room for the reader's own type or colours. With those, it flows like any other text. */
export function keepsFixedLayout(): boolean {
  const { colours, fonts } = readersStyles.value;
  return producerStyles.value === 'all' && !colours && !fonts;
}
