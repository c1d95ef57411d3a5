import type { TextDocument } from '../../player-core/book/text-document.ts';
import { producerMayChoose } from '../display/display.ts';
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
    preferences: Preferences,
  ): Promise<void> {
    const choice = preferences.producerStyles === 'none' ? undefined : producerMayChoose(preferences);
    const wanted = JSON.stringify([paths, inlineStyles, choice]);
    if (wanted === this.applied) return;
    this.applied = wanted;
    if (paths.join() !== this.paths) this.loaded = loadStyleSheets(paths, this.urlOf);
    this.paths = paths.join();
    const inline = new CSSStyleSheet();
    inline.replaceSync(inlineStyles);
    const sheets = [...(await this.loaded), inline];
    if (wanted !== this.applied) return;
    document.adoptedStyleSheets = choice ? [confine(sheets, choice)] : [];
  }

  remove(): void {
    this.applied = '';
    document.adoptedStyleSheets = [];
  }
}
