import { html, type TemplateResult } from 'lit';
import { ref } from 'lit/directives/ref.js';
import { splitReference } from '../../../player-core/book/index.ts';
import { type PrintedPlace, pictureFile, placeFile } from '../../../player-core/formats/index.ts';
import { requestHost } from '../../base/host-client.ts';
import { messages } from '../../services/messages.ts';
import { BookDialog } from '../../session/book-session.ts';
import { keyName } from '../../ui/key-names.ts';
import { t } from './strings.ts';

const ZOOMS = [0.5, 0.75, 1, 1.5, 2, 3, 4, 6];
/** The page fills the width of the window. */
const USUAL_ZOOM = ZOOMS.indexOf(1);

/** The page of a PDF or a scan as it was printed. It follows the reading, and marks the current sentence. */
export class OriginalPageDialog extends BookDialog {
  readonly name = 'original-page';
  private zoom = USUAL_ZOOM;
  private place: PrintedPlace | undefined;
  /** The file of the place that was last asked for. */
  private asked = '';
  private mustScroll = false;

  protected get heading(): string {
    return t('Original page');
  }

  protected override willUpdate(): void {
    const { text, word } = this.session.status.value ?? {};
    // Only the first sentence of a page can begin on the page before, so only there does the word matter.
    const mayTurn =
      this.place && text && this.session.summary.texts[this.place.page] !== splitReference(text).path;
    const file = text && placeFile(text, (mayTurn || this.asked === '' ? word?.charOffset : undefined) ?? 0);
    const isSamePhrase = text && this.asked.startsWith(placeFile(text, 0).replace(/0\.json$/, ''));
    if (!file || file === this.asked || (isSamePhrase && !mayTurn)) return;
    this.asked = file;
    this.attempt(async () => {
      const place: PrintedPlace = await (await requestHost(this.session.urlOf(file), {})).json();
      if (this.asked !== file) return;
      this.mustScroll = JSON.stringify(place) !== JSON.stringify(this.place);
      this.place = place;
    });
  }

  protected override updated(): void {
    if (this.mustScroll) this.showSentence();
    this.mustScroll = false;
  }

  protected renderBody(): TemplateResult {
    const { place, session } = this;
    const label =
      (place && session.summary.navigation.pages[place.page]?.label.text) ?? session.page?.label.text ?? '';
    const name = t('Page {label} as it was printed, with the current sentence marked', { label });
    return html`
      <div class="picture-frame" role="group" aria-label=${name} tabindex="0" autofocus @keydown=${this.onKey}>
        ${place && this.renderSheet(place)}
      </div>
      ${this.renderProblem()}
      <div class="dialog-buttons">
        <p class="hint">${t('Page {label}. Space plays or pauses. Page Up and Page Down turn the page. Plus and minus zoom.', { label })}</p>
        <button type="button" @click=${() => this.turnPage(-1)}>${t('Previous page')}</button>
        <button type="button" @click=${() => this.turnPage(1)}>${t('Next page')}</button>
        <button type="button" @click=${() => this.zoomBy(-1)}>${t('Smaller')}</button>
        <button type="button" @click=${() => this.zoomBy(1)}>${t('Larger')}</button>
      </div>
    `;
  }

  /** The page's policy allows no `style` attribute, so sizes are set as properties. */
  private renderSheet({ page, boxes }: PrintedPlace): TemplateResult {
    const sized = (sizes: Readonly<Record<string, number>>): unknown =>
      ref((element) => {
        for (const [side, share] of Object.entries(sizes))
          (element as HTMLElement | undefined)?.style.setProperty(side, `${100 * share}%`);
      });
    const onError = (): void => this.attempt(() => requestHost(this.session.urlOf(pictureFile(page)), {}));
    return html`
      <div class="sheet" ${sized({ width: ZOOMS[this.zoom] ?? 1 })}>
        <img src=${this.session.urlOf(pictureFile(page))} alt="" @load=${this.showSentence} @error=${onError} />
        ${boxes.map(({ left, top, right, bottom }) => html`<div class="sentence-mark" ${sized({ left, top, width: right - left, height: bottom - top })}></div>`)}
      </div>
    `;
  }

  /** The page moves only when the sentence is not all in view. */
  private showSentence(): void {
    const frame = this.querySelector('.picture-frame')?.getBoundingClientRect();
    const marks = [...this.querySelectorAll('.sentence-mark')];
    const isInView = (mark: Element): boolean => {
      const { left, top, right, bottom } = mark.getBoundingClientRect();
      return (
        frame !== undefined &&
        top >= frame.top &&
        bottom <= frame.bottom &&
        left >= frame.left &&
        right <= frame.right
      );
    };
    if (!marks.every(isInView)) marks[0]?.scrollIntoView({ block: 'center', inline: 'nearest' });
  }

  private onKey(event: KeyboardEvent): void {
    const name = keyName(event);
    if (event.key === '+' || event.key === '=') this.zoomBy(1);
    else if (event.key === '-') this.zoomBy(-1);
    else if (name === 'Space') this.attempt(() => this.session.send({ kind: 'play-or-pause' }));
    else if (event.key === 'PageUp' || event.key === 'PageDown')
      this.turnPage(event.key === 'PageUp' ? -1 : 1);
    else return;
    event.preventDefault();
  }

  private turnPage(direction: 1 | -1): void {
    this.attempt(() => this.session.move({ kind: 'page' }, direction));
  }

  private zoomBy(steps: number): void {
    this.zoom = Math.max(0, Math.min(ZOOMS.length - 1, this.zoom + steps));
    this.mustScroll = true;
    this.requestUpdate();
    messages.announce(`${100 * (ZOOMS[this.zoom] ?? 1)}%`);
  }
}

customElements.define('bellis-original-page', OriginalPageDialog);
