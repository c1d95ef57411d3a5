import { signal } from '@preact/signals-core';
import { html, nothing, type TemplateResult } from 'lit';
import { type DoctorCheck, doctorReport } from '../../../player-core/doctor/index.ts';
import { askHost } from '../../base/host-client.ts';
import { copyText } from '../../services/clipboard.ts';
import { Dialog, dialogs } from '../../services/dialogs.ts';
import { messages } from '../../services/messages.ts';
import { listBox, movedBy } from '../../ui/list-box.ts';
import { addFeature } from '../feature.ts';
import { t } from './strings.ts';
import { checkWindow } from './window-checks.ts';

class DoctorDialog extends Dialog {
  readonly name = 'doctor';
  private readonly checks = signal<readonly DoctorCheck[]>([]);
  private readonly active = signal(0);

  protected get heading(): string {
    return t('Test this computer');
  }

  protected override firstUpdated(): void {
    super.firstUpdated();
    this.attempt(async () => {
      const checks = await askHost('POST doctor', { checks: await checkWindow() });
      const count = checks.filter(({ ok }) => !ok).length;
      this.checks.value = checks;
      if (!this.isConnected) return;
      messages.say(
        count === 0
          ? t('Everything works.')
          : t('{count, plural, one {# test} other {# tests}} failed.', { count }),
      );
    });
  }

  protected renderBody(): TemplateResult {
    const checks = this.checks.value;
    const options = checks
      .toSorted((one, other) => Number(one.ok) - Number(other.ok))
      .map(({ check, ok, detail }) => ({
        label: check,
        lines: [detail],
        detail: t(ok ? 'Works' : 'Failed'),
        icon: ok ? ('check' as const) : ('error' as const),
      }));
    const copy = (): void =>
      this.attempt(async () => {
        if (checks.length === 0) return messages.say(t('Testing…'));
        await copyText(doctorReport(checks));
        messages.say(t('The report is copied.'));
      });
    const moved = movedBy(this.active);
    return html`
      <div class="fill">${listBox({ label: t('Tests'), options: options.length > 0 ? options : [{ label: t('Testing…') }], ...moved, onClick: moved.onMove, onChoose: copy })}</div>
      ${this.renderProblem()}
      <div class="dialog-buttons">
        <p class="hint">${t('Enter copies the report. It has nothing in it about you or your books.')}</p>
        ${checks.length > 0 ? html`<button type="button" class="primary" @click=${copy}>${t('Copy the report')}</button>` : nothing}
      </div>
    `;
  }
}

customElements.define('bellis-doctor-dialog', DoctorDialog);

// biome-ignore format: one command to a line
addFeature({
  t,
  commands: [{ id: 'doctor', label: 'Test this computer…', menu: 'Help', group: 2, run: () => dialogs.open(new DoctorDialog()) }],
});
