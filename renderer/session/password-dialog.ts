import { html, type TemplateResult } from 'lit';
import { Deferred } from '../base/waiting.ts';
import { Dialog, dialogs } from '../services/dialogs.ts';
import { messages } from '../services/messages.ts';
import { t } from './strings.ts';

class PasswordDialog extends Dialog {
  readonly name = 'password';
  readonly answer = new Deferred<string | undefined>();

  constructor(private readonly reason: string) {
    super();
  }

  protected get heading(): string {
    return t('Password');
  }

  override onClosed(): void {
    this.answer.resolve(undefined);
  }

  protected override firstUpdated(): void {
    super.firstUpdated();
    messages.voice([this.reason]);
  }

  protected renderBody(): TemplateResult {
    const onSubmit = (event: SubmitEvent): void => {
      event.preventDefault();
      this.answer.resolve(this.querySelector('input')?.value);
      this.close();
    };
    // The browser would offer to save any other kind of password.
    return html`
      <form @submit=${onSubmit}>
        <p class="detail" id="bellis-detail">${this.reason}</p>
        <div class="field-row">
          <label for="bellis-password">${t('Password')}</label>
          <input id="bellis-password" type="password" autocomplete="one-time-code" aria-describedby="bellis-detail" autofocus />
          <button class="primary">${t('Open')}</button>
        </div>
      </form>
    `;
  }
}

customElements.define('bellis-password-dialog', PasswordDialog);

/** Undefined if the reader gives up. `reason` says which document it is for, or that the last one was wrong. */
export function askForPassword(reason: string): Promise<string | undefined> {
  const dialog = new PasswordDialog(reason);
  dialogs.openOnTop(dialog);
  return dialog.answer.promise;
}
