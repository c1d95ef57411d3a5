import './position-slider.ts';
import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import type { Unit } from '../../player-core/playback/player-command.ts';
import { choice } from '../dialogs/fields.ts';
import { t } from '../language/wording.ts';
import { capitalised, pageName, speedName, unitName } from '../model/names.ts';
import type { OpenBook } from '../model/open-book.ts';
import { commandButton } from './command-button.ts';
import { icon } from './icons.ts';
import { View } from './view.ts';

export class TransportBar extends View {
  protected override readonly startsLate = true;

  protected override shouldUpdate(): boolean {
    return this.app.book !== undefined;
  }

  protected override render(): TemplateResult {
    const { app } = this;
    const book = app.book as OpenBook;
    const { heading, page, isPlaying, summary } = book;
    const { hasAudio } = summary.metadata;
    const unit = unitName(book.unit, summary.navigation);
    const chooseUnit = (chosen: Unit): void => {
      book.unit = chosen;
      app.changed();
    };
    return html`
      ${hasAudio ? html`<bellis-position-slider .app=${app}></bellis-position-slider>` : nothing}
      <p class="whereabouts">
        <span class="whereabouts-heading" dir="auto">${heading?.label.text}</span>
        <span class="whereabouts-page">${[page && pageName(page.label.text), app.sleepTimer.description].filter(Boolean).join(' · ')}</span>
      </p>
      <div class="transport-buttons">
        ${commandButton(app, 'previous-unit', { icon: 'up', name: t('Previous {unit}', { unit }) })}
        ${commandButton(app, 'previous-phrase', { icon: 'back' })}
        ${commandButton(app, 'play', { icon: isPlaying ? 'pause' : 'play', name: isPlaying ? t('Pause') : t('Play'), isPaneFocus: true })}
        ${commandButton(app, 'next-phrase', { icon: 'forward' })}
        ${commandButton(app, 'next-unit', { icon: 'down', name: t('Next {unit}', { unit }) })}
      </div>
      <div class="transport-settings">
        ${choice(
          t('Move by'),
          book.units.map((one) => [one, capitalised(unitName(one, summary.navigation))] as const),
          book.unit,
          chooseUnit,
        )}
        ${this.renderSpeed(book)}${this.renderVolume()}
      </div>
    `;
  }

  private renderSpeed({ speed }: OpenBook): TemplateResult {
    return html`
      <span class="speed" role="group" aria-label=${t('Speed {speed}', { speed: speedName(speed) })}>
        ${commandButton(this.app, 'slower', { icon: 'minus' })}
        <span aria-hidden="true">${speedName(speed)}×</span>
        ${commandButton(this.app, 'faster', { icon: 'plus' })}
      </span>
    `;
  }

  private renderVolume(): TemplateResult {
    const percent = Math.round(this.app.preferences.volume * 100);
    return html`
      <span class="volume">
        ${icon('volume')}
        <input
          type="range"
          aria-label=${t('Volume')}
          aria-valuetext="${percent}%"
          step="5"
          .value=${live(String(percent))}
          @input=${(event: Event) => this.app.prefer({ volume: (event.target as HTMLInputElement).valueAsNumber / 100 })}
        />
      </span>
    `;
  }
}

customElements.define('bellis-transport-bar', TransportBar);
