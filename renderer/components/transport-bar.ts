import './position-slider.ts';
import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { commandButton } from './command-button.ts';
import { icon } from './icons.ts';
import { View } from './view.ts';

export class TransportBar extends View {
  protected override render(): TemplateResult {
    const { app } = this;
    const { heading, page, isPlaying, summary } = app.book ?? {};
    const hasAudio = summary?.metadata.hasAudio;
    return html`
      ${hasAudio ? html`<bellis-position-slider .app=${app}></bellis-position-slider>` : nothing}
      <p class="whereabouts">
        <span class="whereabouts-heading" dir="auto">${heading?.label.text}</span>
        <span class="whereabouts-page">${page ? `Page ${page.label.text}` : nothing}</span>
      </p>
      <div class="transport-buttons">
        ${commandButton(app, 'previous-unit', { icon: 'up' })}
        ${commandButton(app, 'previous-phrase', { icon: 'back' })}
        ${commandButton(app, 'play', { icon: isPlaying ? 'pause' : 'play', name: isPlaying ? 'Pause' : 'Play', isPaneFocus: true })}
        ${commandButton(app, 'next-phrase', { icon: 'forward' })}
        ${commandButton(app, 'next-unit', { icon: 'down' })}
      </div>
      <div class="transport-settings">${hasAudio ? this.renderVolume() : nothing}</div>
    `;
  }

  private renderVolume(): TemplateResult {
    const percent = Math.round(this.app.volume * 100);
    return html`
      <span class="volume">
        ${icon('volume')}
        <input
          type="range"
          aria-label="Volume"
          aria-valuetext="${percent}%"
          step="5"
          .value=${live(String(percent))}
          @input=${(event: Event) => this.app.setVolume((event.target as HTMLInputElement).valueAsNumber / 100)}
        />
      </span>
    `;
  }
}

customElements.define('bellis-transport-bar', TransportBar);
