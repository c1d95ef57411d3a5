import { html, nothing, type TemplateResult } from 'lit';
import type { CheckFinding } from '../../player-core/check/check-result.ts';
import { countOf, grouped, placeText, SEVERITIES } from '../../player-core/check/check-result.ts';
import { floodText } from '../../player-core/check/html-report.ts';
import { fold } from '../../player-core/text/fold.ts';
import type { CommandId } from '../commands/command-table.ts';
import { commandById } from '../commands/command-table.ts';
import { commandButton } from '../components/command-button.ts';
import { View } from '../components/view.ts';
import { choice } from '../dialogs/fields.ts';
import { listBox } from '../dialogs/list-box.ts';
import { t } from '../language/wording.ts';
import type { OpenBook } from '../model/open-book.ts';
import { waveformFigure } from './waveform-figure.ts';

const SEVERITY_NAMES = { error: 'Error', warning: 'Warning', note: 'Note' } as const;

/** The findings of a check, beside the text. */
export class CheckPane extends View {
  /** A severity or a rule. Empty takes all. */
  private filter = '';
  private query = '';
  private active = 0;

  protected override shouldUpdate(): boolean {
    return this.app.book !== undefined;
  }

  protected override render(): TemplateResult {
    const { app } = this;
    const { check } = app.book as OpenBook;
    const findings = this.matching();
    const active = Math.max(0, Math.min(this.active, findings.length - 1));
    const options = findings.map((finding) => ({
      label: finding.message + floodText(finding),
      lines: [
        `${t(SEVERITY_NAMES[finding.severity])} · ${finding.rule} · ${placeText(finding)} · ${finding.clause}`,
      ],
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
    const button = (id: CommandId): TemplateResult =>
      html`<button type="button" @click=${() => commandById(id).run(app)}>${t(commandById(id).label)}</button>`;
    return html`
      <h2 id="bellis-check-title">${t('Check')}</h2>
      ${commandButton(app, 'check', { icon: 'close', name: t('Close') })}
      <p class="check-summary">
        ${check.summary}
        ${check.progress === undefined ? nothing : html`<progress aria-hidden="true" .value=${check.progress}></progress>`}
      </p>
      <div class="check-filters">
        ${choice(t('Show'), this.groups(), this.filter, (filter) => this.narrow({ filter }))}
        <input type="search" aria-label=${t('Search')} placeholder=${t('Search')} @input=${this.onSearch} />
      </div>
      <div class="fill">
        ${listBox({ label: t('Findings'), options: options.length > 0 ? options : [{ label: check.result ? t('No findings.') : t('No findings yet.') }], active, onMove, onChoose, isPaneFocus: true })}
      </div>
      ${check.waveform ? waveformFigure(check.waveform) : html`<p class="hint">${t('Enter plays the place of a finding.')}</p>`}
      <div class="button-row">${button(check.progress === undefined ? 'save-report' : 'cancel-check')}${button('inspect')}${button('flag')}</div>
    `;
  }

  private matching(): CheckFinding[] {
    const words = fold(this.query).split(' ');
    return (this.app.book?.check.findings ?? []).filter(
      (finding) =>
        ['', finding.severity, finding.rule].includes(this.filter) &&
        words.every(
          (word) => !word || fold(`${finding.rule} ${finding.file} ${finding.message}`).includes(word),
        ),
    );
  }

  private groups(): [string, string][] {
    const findings = this.app.book?.check.findings ?? [];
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
    this.app.messages.announce(
      t('{count, plural, one {# result} other {# results}}', { count: this.matching().length }),
    );
  }

  private narrow({ filter = this.filter, query = this.query }): void {
    [this.filter, this.query, this.active] = [filter, query, 0];
    this.requestUpdate();
  }
}

customElements.define('bellis-check-pane', CheckPane);
