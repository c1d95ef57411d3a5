import { html, svg, type TemplateResult } from 'lit';
import { exactTime, type Waveform } from '../../../player-core/check/index.ts';
import { t } from './strings.ts';

const HEIGHT = 80;

/** The caption says in words what the lines show. */
export function waveformFigure({ src, begin, end, peaks, boundaries, marked }: Waveform): TemplateResult {
  const xOf = (time: number): number => ((time - begin) / (end - begin)) * peaks.length;
  const bars = peaks
    .map((peak, x) => `M${x + 0.5} ${(HEIGHT * (1 - peak)) / 2 - 0.4}v${HEIGHT * peak + 0.8}`)
    .join('');
  const caption = t('{file}, {begin} to {end}. Clip boundaries: {times}.', {
    file: src,
    begin: exactTime(begin),
    end: exactTime(end),
    times: boundaries.map(exactTime).join(', ') || t('none'),
  });
  return html`
    <figure class="waveform" tabindex="0" aria-label=${t('Waveform')} aria-describedby="bellis-waveform-caption">
      <svg viewBox="0 0 ${peaks.length} ${HEIGHT}" preserveAspectRatio="none" aria-hidden="true">
        <rect x=${xOf(marked[0])} width=${Math.max(1, xOf(marked[1]) - xOf(marked[0]))} height=${HEIGHT} />
        <path d=${bars} />
        ${boundaries.map((time) => svg`<line x1=${xOf(time)} x2=${xOf(time)} y2=${HEIGHT} />`)}
      </svg>
      <figcaption id="bellis-waveform-caption">${caption}</figcaption>
    </figure>
  `;
}
