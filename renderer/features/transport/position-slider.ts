import { html, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { formatClock } from '../../../player-core/book/index.ts';
import { spokenTime } from '../../base/translation.ts';
import type { BookSession } from '../../session/book-session.ts';
import { forwardsIsRight, keyName } from '../../ui/key-names.ts';
import { View } from '../../ui/view.ts';
import { t } from './strings.ts';

const KEY_STEPS: Readonly<Record<string, number>> = {
  Left: -30,
  Down: -30,
  Right: 30,
  Up: 30,
  PageDown: -300,
  PageUp: 300,
};

/** Elapsed time, the place in the book, and the time left. */
export class PositionSlider extends View {
  protected override readonly startsLate = true;
  /** The slider's own value while it has the focus. A screen reader would speak each tick of the clock. */
  private held: number | undefined;
  private isDragged = false;

  constructor(private readonly session: BookSession) {
    super();
  }

  protected override render(): TemplateResult {
    const { summary, isPlaying } = this.session;
    const status = this.session.status.value;
    const duration = status?.duration ?? summary.metadata.statedDuration ?? 0;
    const elapsed = (this.isDragged ? this.held : status?.elapsed) ?? 0;
    const value = isPlaying ? (this.held ?? elapsed) : elapsed;
    const isUnknown = status?.duration === undefined && summary.metadata.hasOriginalPages;
    return html`
      <span class="time elapsed"><span class="unseen">${t('Elapsed')} </span>${isUnknown ? '–' : formatClock(elapsed)}</span>
      <input
        type="range"
        aria-label=${t('Position')}
        aria-valuetext=${isUnknown ? t('Length not known yet') : t('{number} of {of}', { number: spokenTime(value), of: spokenTime(duration) })}
        max=${Math.floor(duration)}
        .value=${live(String(Math.floor(value)))}
        @focus=${() => this.hold(elapsed)}
        @blur=${() => this.hold(undefined)}
        @keydown=${this.onKey}
        @input=${this.onDrag}
        @change=${this.onDrop}
        @pointerup=${() => setTimeout(() => this.hold(undefined))}
      />
      <span class="time remaining">${isUnknown ? t('Length not known yet') : t('{time} left', { time: formatClock(Math.floor(duration) - Math.floor(elapsed)) })}</span>
    `;
  }

  private hold(value: number | undefined): void {
    this.held = value;
    this.requestUpdate();
  }

  private onKey(event: KeyboardEvent): void {
    const step = KEY_STEPS[forwardsIsRight(keyName(event))];
    if (step === undefined) return;
    event.preventDefault();
    const { elapsed = 0, duration = Infinity } = this.session.status.value ?? {};
    this.seek(Math.max(0, Math.min(duration, elapsed + step)));
  }

  private onDrag(event: Event): void {
    this.isDragged = true;
    this.hold((event.target as HTMLInputElement).valueAsNumber);
  }

  private onDrop(event: Event): void {
    this.isDragged = false;
    this.seek((event.target as HTMLInputElement).valueAsNumber);
  }

  private seek(time: number): void {
    this.held = time;
    this.session.go({ kind: 'time', time });
  }
}

customElements.define('bellis-position-slider', PositionSlider);
