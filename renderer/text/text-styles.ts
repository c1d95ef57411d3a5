import type { TextDocument } from '../../player-core/book/text-document.ts';
import type { Preferences } from '../model/preferences.ts';
import { confine, loadStyleSheets } from './producer-styles.ts';

/** Keeps the producer's style sheets on the page in step with the text and the reader's choice. */
export class TextStyles {
  private paths = '';
  private loaded: Promise<CSSStyleSheet[]> = Promise.resolve([]);
  private applied = '';

  constructor(private readonly urlOf: (path: string) => string) {}

  async apply(
    { styleSheets: paths = [], inlineStyles = '' }: Partial<TextDocument>,
    choice: Preferences['producerStyles'],
  ): Promise<void> {
    // The producer's colours were chosen for a white page.
    const colours = choice === 'all' && !matchMedia('(prefers-color-scheme: dark)').matches;
    const wanted = JSON.stringify([paths, inlineStyles, choice, colours]);
    if (wanted === this.applied) return;
    this.applied = wanted;
    if (paths.join() !== this.paths) this.loaded = loadStyleSheets(paths, this.urlOf);
    this.paths = paths.join();
    const inline = new CSSStyleSheet();
    inline.replaceSync(inlineStyles);
    const sheets = [...(await this.loaded), inline];
    if (wanted !== this.applied) return;
    document.adoptedStyleSheets =
      choice === 'none' ? [] : [confine(sheets, { colours, fonts: choice === 'all' })];
  }

  remove(): void {
    this.applied = '';
    document.adoptedStyleSheets = [];
  }
}
