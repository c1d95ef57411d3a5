import { html, type TemplateResult } from 'lit';
import { Dialog } from '../../services/dialogs.ts';
import { type Preference, preferenceChoice } from '../../services/preferences.ts';
import { display, lowestContrast, TEXT_SIZES } from './display.ts';
import { t, type Wording } from './strings.ts';

type Options<Value> = readonly (readonly [Value, Wording])[];

const THEMES: Options<typeof display.theme.value> = [
  ['system', 'As the system'],
  ['light', 'Light'],
  ['dark', 'Dark'],
  ['sepia', 'Sepia'],
  ['high-contrast', 'High contrast'],
];
const FONTS: Options<typeof display.font.value> = [
  ['serif', 'Serif'],
  ['sans-serif', 'Sans serif'],
  ['monospace', 'Fixed width'],
];
const WIDTHS: Options<number> = [
  [22, 'Narrow'],
  [34, 'Normal'],
  [50, 'Wide'],
  [1000, 'The whole window'],
];
const SPACINGS: readonly Wording[] = ['Normal', 'Wide', 'Wider', 'Widest'];
/** Colours with names, since a colour picker is no use without sight, and hard with little. */
const COLOURS: Options<string> = [
  ['', 'As the theme'],
  ['#000000', 'Black'],
  ['#ffffff', 'White'],
  ['#ffff00', 'Yellow'],
  ['#fdf3d8', 'Cream'],
  ['#cfe8ff', 'Light blue'],
  ['#c9f5c9', 'Light green'],
  ['#ffd9e6', 'Pink'],
  ['#00205b', 'Dark blue'],
  ['#0b3d16', 'Dark green'],
  ['#6b0012', 'Dark red'],
];

/** The dialog stands at the side, so that the text shows each change. */
export class DisplayDialog extends Dialog {
  readonly name = 'display';

  protected get heading(): string {
    return t('Text and colours');
  }

  protected renderBody(): TemplateResult {
    const percents = (sizes: readonly number[]): [number, string][] =>
      sizes.map((size) => [size, `${size}%`]);
    const spacings = (...ems: number[]): [number, string][] =>
      ems.map((em, index) => [em, t(SPACINGS[index] ?? 'Normal')]);
    return html`
      <div class="fill scrolls">
        ${preferenceChoice(display.textSize, t('Text size'), percents(TEXT_SIZES))}
        ${preferenceChoice(display.controlSize, t('Size of the controls'), percents([100, 125, 150, 175, 200]))}
        ${preferenceChoice(display.font, t('Font'), [['hyperlegible', 'Atkinson Hyperlegible'], ['dyslexic', 'OpenDyslexic'], ...worded(FONTS)])}
        ${preferenceChoice(display.lineSpacing, t('Line spacing'), [[1.3, t('Narrow')], ...spacings(1.6, 1.9, 2.2, 2.6)])}
        ${preferenceChoice(display.wordSpacing, t('Word spacing'), spacings(0, 0.16, 0.35, 0.6))}
        ${preferenceChoice(display.letterSpacing, t('Letter spacing'), spacings(0, 0.06, 0.12, 0.2))}
        ${preferenceChoice(display.lineWidth, t('Line width'), worded(WIDTHS))}
        ${preferenceChoice(display.theme, t('Theme'), worded(THEMES))}
        ${this.renderColour(display.textColour, 'Text colour')}
        ${this.renderColour(display.pageColour, 'Page colour')}
        ${this.renderColour(display.highlightTextColour, 'Text colour of the current phrase')}
        ${this.renderColour(display.highlightColour, 'Background of the current phrase')}
      </div>
      ${this.renderProblem()}
    `;
  }

  protected override firstUpdated(): void {
    super.firstUpdated();
    this.addEventListener('change', () =>
      this.attempt(async () => {
        if (lowestContrast() < 4.5) throw new Error(t('These colours are hard to tell apart.'));
      }),
    );
  }

  private renderColour(preference: Preference<string>, label: Wording): TemplateResult {
    const { value } = preference;
    const own = COLOURS.some(([known]) => known === value) ? [] : [[value, value] as const];
    const mix = (event: Event): void => preference.set((event.target as HTMLInputElement).value);
    return html`
      <div class="colour-row">
        ${preferenceChoice(preference, t(label), [...worded(COLOURS), ...own])}
        <input type="color" aria-label=${t('Mix a colour: {name}', { name: t(label) })} .value=${value || '#808080'} @change=${mix} />
      </div>
    `;
  }
}

function worded<Value>(options: Options<Value>): [Value, string][] {
  return options.map(([value, wording]) => [value, t(wording)]);
}

customElements.define('bellis-display-dialog', DisplayDialog);
