import { html, nothing, type TemplateResult } from 'lit';
import {
  type CheckFinding,
  countOf,
  floodText,
  grouped,
  placeText,
  SEVERITIES,
} from '../../../player-core/check/index.ts';
import { fold } from '../../../player-core/text/index.ts';
import { commandButton } from '../../services/command-button.ts';
import { commands } from '../../services/commands.ts';
import { messages } from '../../services/messages.ts';
import { choice } from '../../ui/fields.ts';
import { listBox } from '../../ui/list-box.ts';
import { View } from '../../ui/view.ts';
import type { BookCheck } from './book-check.ts';
import { t } from './strings.ts';
import { verdictWords, whereaboutsWords } from './verdict-words.ts';
import { waveformFigure } from './waveform-figure.ts';

const SEVERITY_NAMES = { error: 'Error', warning: 'Warning', note: 'Note' } as const;

/** The findings of a check, beside the text. */
export class CheckPane extends View {
  /** A severity or a rule. Empty takes all. */
  private filter = '';
  private query = '';
  private active = 0;

  constructor(private readonly check: BookCheck) {
    super();
  }

  protected override render(): TemplateResult {
    const { check } = this;
    const waveform = check.waveform.value;
    // A new check may have no finding of the rule that was chosen.
    if (!this.groups().some(([filter]) => filter === this.filter)) this.filter = '';
    const findings = this.matching();
    const active = Math.max(0, Math.min(this.active, findings.length - 1));
    const options = findings.map((finding) => ({
      label: finding.message + floodText(finding),
      lines: [
        whereaboutsWords(finding),
        `${t(SEVERITY_NAMES[finding.severity])} · ${finding.rule} · ${placeText(finding)} · ${finding.clause}`,
      ].filter(Boolean),
      icon: finding.severity,
    }));
    const onMove = (index: number): void => {
      this.active = index;
      this.requestUpdate();
    };
    const onChoose = (index: number): void => {
      onMove(index);
      if (findings[index]) void check.hear(findings[index]);
    };
    const button = (id: string): TemplateResult =>
      html`<button type="button" @click=${() => commands.run(id)}>${commands.byId(id)?.label}</button>`;
    return html`
      <h2 id="bellis-check-title">${t('Check')}</h2>
      ${commandButton('check', { icon: 'close', name: t('Close') })}
      ${this.renderVerdict()}
      <p class="check-summary">
        ${check.summary}
        ${check.isRunning ? html`<progress aria-hidden="true" .value=${check.progress.value}></progress>` : nothing}
      </p>
      <div class="check-filters">
        ${choice(t('Show'), this.groups(), this.filter, (filter) => this.narrow({ filter }))}
        <input type="search" aria-label=${t('Search')} placeholder=${t('Search')} @input=${this.onSearch} />
      </div>
      <div class="fill">
        ${listBox({ label: t('Findings'), options, whenEmpty: check.result.value ? t('No findings.') : t('No findings yet.'), active, onMove, onChoose, isPaneFocus: true })}
      </div>
      ${waveform ? waveformFigure(waveform) : html`<p class="hint">${t('Enter plays the place of a finding.')}</p>`}
      <div class="button-row">${button(check.isRunning ? 'cancel-check' : 'save-report')}${button('inspect')}${button('flag')}</div>
    `;
  }

  /** While a check runs, the last verdict may no longer hold. */
  private renderVerdict(): TemplateResult | typeof nothing {
    const result = this.check.result.value;
    if (!result || this.check.isRunning) return nothing;
    const { action, name, reason } = verdictWords(result);
    return html`<p class="check-verdict" data-verdict=${action}><strong>${name}.</strong> ${reason}</p>`;
  }

  private matching(): CheckFinding[] {
    const words = fold(this.query).split(' ');
    return this.check.findings.filter(
      (finding) =>
        ['', finding.severity, finding.rule].includes(this.filter) &&
        words.every(
          (word) =>
            !word ||
            fold(`${finding.rule} ${finding.file} ${finding.heading ?? ''} ${finding.message}`).includes(
              word,
            ),
        ),
    );
  }

  private groups(): [string, string][] {
    const { findings } = this.check;
    return [
      ['', t('Everything')],
      ...SEVERITIES.map((severity): [string, string] => [
        severity,
        `${t(SEVERITY_NAMES[severity])} (${countOf(findings, severity)})`,
      ]),
      ...grouped(findings).map(([rule, group]): [string, string] => [rule, `${rule} (${countOf(group)})`]),
    ];
  }

  private onSearch(event: Event): void {
    this.narrow({ query: (event.target as HTMLInputElement).value });
    messages.announce(
      t('{count, plural, one {# result} other {# results}}', { count: this.matching().length }),
    );
  }

  private narrow({ filter = this.filter, query = this.query }): void {
    [this.filter, this.query, this.active] = [filter, query, 0];
    this.requestUpdate();
  }
}

customElements.define('bellis-check-pane', CheckPane);
