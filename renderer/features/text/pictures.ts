import { html, nothing, type TemplateResult } from 'lit';
import type { HostError } from '../../../main/host-types.ts';
import { translateMessage } from '../../base/translation.ts';
import { delay } from '../../base/waiting.ts';
import { dialogs } from '../../services/dialogs.ts';
import { messages } from '../../services/messages.ts';
import { BookDialog, type BookSession } from '../../session/book-session.ts';
import { t } from './strings.ts';

const LARGEST_ZOOM = 8;
const ZOOM_STEP = 1.5;
const ASK_AGAIN_MS = 1500;

class PictureDialog extends BookDialog {
  readonly name = 'picture';
  private zoom = 1;

  constructor(
    session: BookSession,
    private readonly url: string,
    private readonly description: string,
  ) {
    super(session);
  }

  protected get heading(): string {
    return t('Picture');
  }

  protected renderBody(): TemplateResult {
    const { url, description } = this;
    return html`
      <div class="picture-frame" role="group" aria-label=${t('Enlarged picture')} tabindex="0" autofocus @keydown=${this.onKey}>
        <img src=${url} alt=${description || t('A picture with no description')} />
      </div>
      <div class="dialog-buttons">
        <p class="hint">${description || t('Plus and minus zoom. The arrow keys scroll.')}</p>
        <button type="button" @click=${() => this.zoomBy(1 / ZOOM_STEP)}>${t('Smaller')}</button>
        <button type="button" @click=${() => this.zoomBy(ZOOM_STEP)}>${t('Larger')}</button>
      </div>
    `;
  }

  private onKey({ key }: KeyboardEvent): void {
    if (key === '+' || key === '=') this.zoomBy(ZOOM_STEP);
    if (key === '-') this.zoomBy(1 / ZOOM_STEP);
  }

  private zoomBy(factor: number): void {
    this.zoom = Math.max(1, Math.min(LARGEST_ZOOM, this.zoom * factor));
    this.querySelector('img')?.style.setProperty('--zoom', String(this.zoom));
    messages.announce(`${Math.round(this.zoom * 100)}%`);
  }
}

customElements.define('bellis-picture-dialog', PictureDialog);

/** Enlarges the picture of the current phrase, or else the first one on the screen. */
export function enlargePicture(session: BookSession): void {
  const reading = document.querySelector('[data-reading]');
  const own = reading?.closest('img') ?? (reading?.closest('figure') ?? reading)?.querySelector('img');
  const isOnScreen = (image: Element): boolean => {
    const { top, bottom } = image.getBoundingClientRect();
    return bottom > 0 && top < innerHeight;
  };
  const image = own ?? picturesOfText().find(isOnScreen);
  const timed = own ? undefined : session.status.value?.image;
  if (timed) dialogs.open(new PictureDialog(session, session.urlOf(timed), ''));
  else if (image) dialogs.open(new PictureDialog(session, image.src, image.alt));
  else messages.say(t('There is no picture here.'));
}

/** Z39.86 §7.4.9: a picture that only the SMIL file names. */
export function renderTimedPicture(session: BookSession): unknown {
  const path = session.status.value?.image;
  const url = path && session.urlOf(path);
  if (!url || picturesOfText().some(({ src }) => src === url)) return nothing;
  return html`
    <button type="button" class="timed-picture" aria-label=${t('Enlarge the picture')} @click=${() => enlargePicture(session)}>
      <img src=${url} alt="" />
    </button>
  `;
}

/** A browser keeps quiet about why a picture of the book failed, so the host is asked. One that has not been downloaded is asked for again. */
export function explainPictureFaults(session: BookSession): void {
  const askedAgain = new WeakSet<HTMLImageElement>();
  const explain = async ({ target }: Event): Promise<void> => {
    if (!(target instanceof HTMLImageElement) || !target.src.startsWith(session.location.url)) return;
    const response = await fetch(target.src, { headers: { Accept: 'image/*' } }).catch(() => undefined);
    if (!response) return;
    const error: HostError | undefined = response.ok ? undefined : await response.json();
    // A picture may have come between its failure and this question, which is worth one more try.
    if (error?.kind === 'not-yet' || (!error && !askedAgain.has(target))) {
      if (!error) askedAgain.add(target);
      await delay(ASK_AGAIN_MS);
      if (target.isConnected) target.setAttribute('src', target.src);
    }
    if (!error) return;
    if (error.kind === 'damaged' || error.kind === 'unsupported')
      messages.warn(translateMessage(error.coded), target.src);
  };
  const endWarning = ({ target }: Event): void => {
    if (target instanceof HTMLImageElement) messages.endWarnings(target.src);
  };
  const ending = new AbortController();
  const options = { capture: true, signal: ending.signal };
  addEventListener('error', explain, options);
  // The `load` of a picture never reaches the window.
  document.addEventListener('load', endWarning, options);
  session.onEnd(() => ending.abort());
}

function picturesOfText(): HTMLImageElement[] {
  return [...document.querySelectorAll<HTMLImageElement>('.book-text img')];
}
