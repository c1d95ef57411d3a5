import { html, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import type { Unit } from '../../../player-core/playback/index.ts';
import { volume } from '../../audio/speaker.ts';
import { capitalised } from '../../base/translation.ts';
import { commandButton } from '../../services/command-button.ts';
import { renderSlot } from '../../services/panes.ts';
import type { BookSession } from '../../session/book-session.ts';
import { pageName, unitName } from '../../session/names.ts';
import { choice } from '../../ui/fields.ts';
import { icon } from '../../ui/icons.ts';
import { View } from '../../ui/view.ts';
import { view } from '../feature.ts';
import { speedName } from './notice-wording.ts';
import { PositionSlider } from './position-slider.ts';
import { t } from './strings.ts';

export class TransportBar extends View {
  protected override readonly startsLate = true;

  constructor(private readonly session: BookSession) {
    super();
  }

  protected override render(): TemplateResult {
    const { session } = this;
    const { heading, page, summary } = session;
    const isPlaying = session.isPlaying || session.awaitsDownload;
    const unit = unitName(session.unit.value, summary.navigation);
    const chooseUnit = (chosen: Unit): void => {
      session.unit.value = chosen;
    };
    return html`
      ${view(PositionSlider, session)}
      <p class="whereabouts">
        <span class="whereabouts-heading" dir="auto">${heading?.label.text}</span>
        <span class="whereabouts-page">${[page && pageName(page.label.text), ...renderSlot('status')].filter(Boolean).join(' · ')}</span>
      </p>
      <div class="transport-buttons">
        ${commandButton('previous-unit', { icon: 'up', name: t('Previous {unit}', { unit }) })}
        ${commandButton('previous-phrase', { icon: 'back' })}
        ${commandButton('play', { icon: isPlaying ? 'pause' : 'play', name: isPlaying ? t('Pause') : t('Play'), isPaneFocus: true })}
        ${commandButton('next-phrase', { icon: 'forward' })}
        ${commandButton('next-unit', { icon: 'down', name: t('Next {unit}', { unit }) })}
      </div>
      <div class="transport-settings">
        ${choice(
          t('Move by'),
          session.units.map((one) => [one, capitalised(unitName(one, summary.navigation))] as const),
          session.unit.value,
          chooseUnit,
        )}
        ${this.renderSpeed(session)}${this.renderVolume()}
      </div>
    `;
  }

  private renderSpeed({ speed }: BookSession): TemplateResult {
    return html`
      <span class="speed" role="group" aria-label=${t('Speed {speed}', { speed: speedName(speed) })}>
        ${commandButton('slower', { icon: 'minus' })}
        <span aria-hidden="true">${speedName(speed)}×</span>
        ${commandButton('faster', { icon: 'plus' })}
      </span>
    `;
  }

  private renderVolume(): TemplateResult {
    const percent = Math.round(volume.value * 100);
    return html`
      <span class="volume">
        ${icon('volume')}
        <input
          type="range"
          aria-label=${t('Volume')}
          aria-valuetext="${percent}%"
          step="5"
          .value=${live(String(percent))}
          @input=${(event: Event) => volume.set((event.target as HTMLInputElement).valueAsNumber / 100)}
        />
      </span>
    `;
  }
}

customElements.define('bellis-transport-bar', TransportBar);
