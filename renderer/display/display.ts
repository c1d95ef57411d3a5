import { language } from '../language/wording.ts';
import type { Preferences } from '../model/preferences.ts';
import { preferencesFrom } from '../model/preferences.ts';
import type { StyleChoice } from '../text/producer-styles.ts';

/** Puts the reader's choices where the style sheets find them. */

const FONTS: Readonly<Record<Preferences['font'], string>> = {
  hyperlegible: 'inherit',
  dyslexic: 'OpenDyslexic, sans-serif',
  serif: 'Georgia, serif',
  'sans-serif': 'system-ui, sans-serif',
  monospace: 'ui-monospace, monospace',
};
const COMPACT_SIZE = [480, 430] as const;
const USUAL_SIZE = [1200, 800] as const;

let sizeBeforeCompact: readonly [number, number] = USUAL_SIZE;

export function applyDisplay(preferences: Preferences): void {
  const root = document.documentElement;
  const { theme, view, textColour, pageColour, highlightColour, highlightTextColour } = preferences;
  const properties = {
    'font-size': `${preferences.controlSize}%`,
    '--text-scale': `${preferences.textSize / preferences.controlSize}`,
    '--text-font': FONTS[preferences.font],
    '--line-spacing': `${preferences.lineSpacing}`,
    '--word-spacing': `${preferences.wordSpacing}em`,
    '--letter-spacing': `${preferences.letterSpacing}em`,
    '--line-width': `${preferences.lineWidth}em`,
    '--own-ink': textColour,
    '--own-paper': pageColour,
    '--own-highlight': highlightColour,
    '--own-on-highlight': highlightTextColour,
  };
  for (const [name, value] of Object.entries(properties)) root.style.setProperty(name, value);
  if (view === 'compact' && root.dataset.view !== 'compact') {
    if (root.dataset.view) sizeBeforeCompact = [outerWidth, outerHeight];
    resizeTo(...COMPACT_SIZE);
  } else if (view !== 'compact' && root.dataset.view === 'compact') {
    resizeTo(...sizeBeforeCompact);
  }
  Object.assign(root.dataset, { theme, view });
  root.toggleAttribute('data-own-colours', Boolean(textColour || pageColour));
  root.lang = language();
  root.dir = language() === 'ar' ? 'rtl' : 'ltr';
}

/** Z39.86 §12.2: the reader's styles win. The producer's colours were chosen for a white page. */
export function producerMayChoose(preferences: Preferences): StyleChoice {
  const { theme, producerStyles } = preferences;
  const usual = preferencesFrom({});
  const isUnchanged = (...names: (keyof Preferences)[]): boolean =>
    producerStyles === 'all' && names.every((name) => preferences[name] === usual[name]);
  const isLight =
    theme === 'light' || (theme === 'system' && !matchMedia('(prefers-color-scheme: dark)').matches);
  return {
    colours: isLight && isUnchanged('textColour', 'pageColour'),
    fonts: isUnchanged('font', 'textSize', 'lineSpacing', 'wordSpacing', 'letterSpacing'),
  };
}

/** Of the text and of the current phrase, as WCAG 2 defines the ratio. */
export function lowestContrast(): number {
  const luminance = (colour: string): number => {
    const [red = 0, green = 0, blue = 0] = (colour.match(/[\d.]+/g) ?? [])
      .map((channel) => Number(channel) / 255)
      .map((share) => (share <= 0.04045 ? share / 12.92 : ((share + 0.055) / 1.055) ** 2.4));
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05;
  };
  const ratios = [...document.querySelectorAll('.scroller, [data-reading]:not(img)')].map((element) => {
    const { color, backgroundColor } = getComputedStyle(element);
    const ratio = luminance(color) / luminance(backgroundColor);
    return Math.max(ratio, 1 / ratio);
  });
  return Math.min(...ratios);
}
