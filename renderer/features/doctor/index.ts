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

/** What failed is listed first, and then what is absent. */
function rankOf({ ok, absent }: DoctorCheck): number {
  if (!ok) return 0;
  return absent ? 1 : 2;
}

function verdictOf({ ok, absent }: DoctorCheck): { detail: string; icon?: 'check' | 'error' } {
  if (!ok) return { detail: t('Failed'), icon: 'error' };
  return absent ? { detail: t('Not on this computer') } : { detail: t('Works'), icon: 'check' };
}

function outcomeOf(checks: readonly DoctorCheck[]): string {
  const count = checks.filter(({ ok }) => !ok).length;
  if (count > 0) return t('{count, plural, one {# test} other {# tests}} failed.', { count });
  return checks.some(({ absent }) => absent)
    ? t('No test failed. What this computer lacks is listed first.')
    : t('Everything works.');
}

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
      this.checks.value = checks;
      if (!this.isConnected) return;
      messages.say(outcomeOf(checks));
    });
  }

  protected renderBody(): TemplateResult {
    const checks = this.checks.value;
    const options = checks
      .toSorted((one, other) => rankOf(one) - rankOf(other))
      .map((check) => ({ label: check.check, lines: [check.detail], ...verdictOf(check) }));
    const copy = (): void =>
      this.attempt(async () => {
        if (checks.length === 0) return messages.say(t('Testing…'));
        await copyText(doctorReport(checks));
        messages.say(t('The report is copied.'));
      });
    const moved = movedBy(this.active);
    return html`
      <div class="fill">${listBox({ label: t('Tests'), options, whenEmpty: t('Testing…'), ...moved, onClick: moved.onMove, onChoose: copy })}</div>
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
