import { html, type TemplateResult } from 'lit';
import type { Sleep } from '../../player-core/playback/sleep.ts';
import { t } from '../language/wording.ts';
import { spokenTime } from '../model/spoken-time.ts';
import { listBox } from './list-box.ts';
import { ModalDialog } from './modal-dialog.ts';

const CHOICES: readonly (Sleep | undefined)[] = ['section', 5, 10, 15, 20, 30, 45, 60, 90, 120, undefined];

export class SleepDialog extends ModalDialog {
  private active = 0;

  protected get heading(): string {
    return t('Sleep timer');
  }

  protected renderBody(): TemplateResult {
    const { sleepTimer, messages } = this.app;
    const options = CHOICES.map((sleep) => ({
      label:
        typeof sleep === 'number'
          ? spokenTime(sleep * 60)
          : t(sleep ? 'At the end of this section' : 'No sleep timer'),
    }));
    const onMove = (index: number): void => {
      this.active = index;
      this.requestUpdate();
    };
    const onChoose = (index: number): void => {
      this.close();
      sleepTimer.set(CHOICES[index]);
      messages.say(sleepTimer.description ?? t('No sleep timer'));
    };
    return html`
      <div class="fill">${listBox({ label: t('Fade out and pause'), options, active: this.active, onMove, onChoose })}</div>
      <p class="hint">${sleepTimer.description ?? t('No sleep timer')}</p>
    `;
  }
}

customElements.define('bellis-sleep-dialog', SleepDialog);
