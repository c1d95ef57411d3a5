import { signal } from '@preact/signals-core';
import { html, type TemplateResult } from 'lit';
import type { Sleep } from '../../../player-core/playback/index.ts';
import { spokenTime } from '../../base/translation.ts';
import { Dialog, dialogs } from '../../services/dialogs.ts';
import { messages } from '../../services/messages.ts';
import { listBox, movedBy } from '../../ui/list-box.ts';
import { addFeature } from '../feature.ts';
import { SleepTimer } from './sleep-timer.ts';
import { t } from './strings.ts';

const CHOICES: readonly (Sleep | undefined)[] = ['section', 5, 10, 15, 20, 30, 45, 60, 90, 120, undefined];

/** The timer belongs to the window, so that it still runs out after the reader has changed books. */
const timer = new SleepTimer();

class SleepDialog extends Dialog {
  readonly name = 'sleep';
  private readonly active = signal(0);

  protected get heading(): string {
    return t('Sleep timer');
  }

  protected renderBody(): TemplateResult {
    const options = CHOICES.map((sleep) => ({
      label:
        typeof sleep === 'number'
          ? spokenTime(sleep * 60)
          : t(sleep ? 'At the end of this section' : 'No sleep timer'),
    }));
    const onChoose = (index: number): void => {
      this.close();
      timer.set(CHOICES[index]);
      messages.say(timer.description ?? t('No sleep timer'));
    };
    return html`
      <div class="fill">${listBox({ label: t('Fade out and pause'), options, ...movedBy(this.active), onChoose })}</div>
      <p class="hint">${timer.description ?? t('No sleep timer')}</p>
    `;
  }
}

customElements.define('bellis-sleep-dialog', SleepDialog);

addFeature({
  t,
  perBook: (session) => timer.follow(session),
  playerSettings: () => ({ pauseAtHeading: timer.sleep.value === 'section' }),
  commands: [
    {
      id: 'sleep',
      label: 'Sleep timer…',
      menu: 'Listen',
      group: 4,
      chord: 'Ctrl+Shift+S',
      run: () => dialogs.open(new SleepDialog()),
    },
  ],
  panes: { status: () => timer.description },
});
