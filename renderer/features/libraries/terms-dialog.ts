import { html, nothing, type TemplateResult } from 'lit';
import { isTermsRefusal, type LibraryLabel } from '../../../player-core/libraries/index.ts';
import { playRecording, stopRecording } from '../../audio/short-sounds.ts';
import { libraryLabelUrl } from '../../base/host-client.ts';
import { Deferred } from '../../base/waiting.ts';
import { Dialog, dialogs } from '../../services/dialogs.ts';
import { askStore } from '../../services/store-client.ts';
import { t } from './strings.ts';
import { LibraryWait } from './waiting.ts';

/**
 * Makes a request of a library. If the library first wants its terms accepted, they are put to the reader,
 * and the request is made again once the reader has accepted them. Otherwise it rejects with the library's refusal.
 */
export async function withTerms<Result>(
  name: string,
  request: () => Promise<Result>,
  wait = new LibraryWait(),
): Promise<Result> {
  try {
    return await request();
  } catch (error) {
    if (!isTermsRefusal(error) || !wait.isWanted) throw error;
    const terms = await wait.during(askStore('POST store/libraries/terms', { name }));
    if (!terms) throw error;
    const dialog = new TermsDialog(name, terms);
    dialogs.openOnTop(dialog);
    if (!(await dialog.isAccepted.promise)) throw error;
    await wait.during(askStore('POST store/libraries/accept-terms', { name }));
    return request();
  }
}

/** The focus starts on the answer that commits the reader to nothing, whose description is the terms. */
class TermsDialog extends Dialog {
  readonly name = 'library-terms';
  readonly isAccepted = new Deferred<boolean>();

  constructor(
    private readonly library: string,
    private readonly terms: LibraryLabel,
  ) {
    super();
  }

  protected get heading(): string {
    return t('Terms of use of {name}', { name: this.library });
  }

  override onClosed(): void {
    stopRecording();
    this.isAccepted.resolve(false);
  }

  protected renderBody(): TemplateResult {
    const { text, audio } = this.terms;
    const hear = (token: string): void =>
      this.attempt(async () => playRecording(libraryLabelUrl(this.library, token)));
    return html`
      <p class="detail" id="bellis-detail" dir="auto" tabindex="0">${text}</p>
      ${this.renderProblem()}
      <div class="dialog-buttons">
        ${audio ? html`<button type="button" @click=${() => hear(audio)}>${t('Hear the library’s recording')}</button>` : nothing}
        <button type="button" autofocus aria-describedby="bellis-detail" @click=${() => this.close()}>${t('Do not accept')}</button>
        <button type="button" class="primary" @click=${() => this.accept()}>${t('Accept the terms')}</button>
      </div>
    `;
  }

  private accept(): void {
    this.isAccepted.resolve(true);
    this.close();
  }
}

customElements.define('bellis-library-terms-dialog', TermsDialog);
