import * as v from 'valibot';
import { readersStyles, readingView } from '../../services/panes.ts';
import { between, oneOf, Preference } from '../../services/preferences.ts';
import { contrastRatio } from '../../ui/contrast.ts';

/** In percent. */
export const TEXT_SIZES = [75, 90, 100, 110, 125, 150, 175, 200, 250, 300, 350, 400];

/** An empty colour leaves it to the theme. */
function colour(key: string): Preference<string> {
  return new Preference(key, v.pipe(v.string(), v.regex(/^(#[\da-f]{6})?$/)), '');
}

/** The reader's choices for the look of the window. The spacings and the width are in ems. */
export const display = {
  theme: oneOf('theme', ['system', 'light', 'dark', 'sepia', 'high-contrast']),
  font: oneOf('font', ['hyperlegible', 'dyslexic', 'serif', 'sans-serif', 'monospace']),
  textSize: between('textSize', 75, 400, 100),
  controlSize: between('controlSize', 100, 200, 100),
  lineSpacing: between('lineSpacing', 1, 3, 1.6),
  wordSpacing: between('wordSpacing', 0, 1, 0),
  letterSpacing: between('letterSpacing', 0, 0.5, 0),
  lineWidth: between('lineWidth', 10, 1000, 34),
  textColour: colour('textColour'),
  pageColour: colour('pageColour'),
  highlightTextColour: colour('highlightTextColour'),
  highlightColour: colour('highlightColour'),
};

const FONTS: Readonly<Record<typeof display.font.value, string>> = {
  hyperlegible: 'inherit',
  dyslexic: 'OpenDyslexic, sans-serif',
  serif: 'Georgia, serif',
  'sans-serif': 'system-ui, sans-serif',
  monospace: 'ui-monospace, monospace',
};
const COMPACT_SIZE = [480, 430] as const;
const USUAL_SIZE = [1200, 800] as const;

let sizeBeforeCompact: readonly [number, number] = USUAL_SIZE;

/** Puts the reader's choices where the style sheets find them. */
export function applyDisplay(): void {
  const root = document.documentElement;
  const { theme, textColour, pageColour, highlightColour, highlightTextColour } = display;
  const view = readingView.value;
  const properties = {
    'font-size': `${display.controlSize.value}%`,
    '--text-scale': `${display.textSize.value / display.controlSize.value}`,
    '--text-font': FONTS[display.font.value],
    '--line-spacing': `${display.lineSpacing.value}`,
    '--word-spacing': `${display.wordSpacing.value}em`,
    '--letter-spacing': `${display.letterSpacing.value}em`,
    '--line-width': `${display.lineWidth.value}em`,
    '--own-ink': textColour.value,
    '--own-paper': pageColour.value,
    '--own-highlight': highlightColour.value,
    '--own-on-highlight': highlightTextColour.value,
  };
  for (const [name, value] of Object.entries(properties)) root.style.setProperty(name, value);
  if (view === 'compact' && root.dataset.view !== 'compact') {
    if (root.dataset.view) sizeBeforeCompact = [outerWidth, outerHeight];
    resizeTo(...COMPACT_SIZE);
  } else if (view !== 'compact' && root.dataset.view === 'compact') {
    resizeTo(...sizeBeforeCompact);
  }
  Object.assign(root.dataset, { theme: theme.value, view });
  root.toggleAttribute('data-own-colours', Boolean(textColour.value || pageColour.value));
  readersStyles.value = stylesOfReader();
}

/** A producer's colours were chosen for a white page, so any other theme counts as the reader's own colours. */
function stylesOfReader(): { colours: boolean; fonts: boolean } {
  const { theme, textColour, pageColour, font, textSize, lineSpacing, wordSpacing, letterSpacing } = display;
  const isLight =
    theme.value === 'light' || (theme.isUsual && !matchMedia('(prefers-color-scheme: dark)').matches);
  const isForced = matchMedia('(forced-colors: active)').matches;
  return {
    colours: !isLight || isForced || !textColour.isUsual || !pageColour.isUsual,
    fonts: [font, textSize, lineSpacing, wordSpacing, letterSpacing].some(({ isUsual }) => !isUsual),
  };
}

/** Of the text and of the current phrase, as WCAG 2 defines the ratio. */
export function lowestContrast(): number {
  const scroller = document.querySelector('.scroller');
  if (!scroller) return Infinity;
  const style = getComputedStyle(scroller);
  const shares = (property: string): number[] =>
    (style.getPropertyValue(property).match(/[\d.]+/g) ?? []).map((channel) => Number(channel) / 255);
  return Math.min(
    contrastRatio(shares('color'), shares('background-color')),
    contrastRatio(shares('--phrase-ink'), shares('--phrase-paper')),
  );
}
