import { html, nothing, type TemplateResult } from 'lit';
import { COMMANDS } from '../commands/command-table.ts';
import { shownKey } from '../commands/key-names.ts';
import { ModalDialog } from './modal-dialog.ts';

export class KeysDialog extends ModalDialog {
  protected get heading(): string {
    return 'Keys';
  }

  protected renderBody(): TemplateResult {
    const key = (name: string | undefined): unknown => (name ? html`<kbd>${shownKey(name)}</kbd>` : nothing);
    const rows = COMMANDS.filter(({ chord, plainKey }) => chord ?? plainKey).map(
      ({ label, chord, plainKey }) =>
        html`<tr><th scope="row">${label}</th><td>${key(chord)}</td><td>${key(plainKey)}</td></tr>`,
    );
    return html`
      <div class="fill scrolls" role="document" aria-label="List of keys" tabindex="0" autofocus>
        <p class="hint">
          The first key always works. The plain key works unless a screen reader, or the control that you are on, uses it.
        </p>
        <table class="keys">
          <thead><tr><th scope="col">Command</th><th scope="col">Key</th><th scope="col">Plain key</th></tr></thead>
          <tbody>${rows}</tbody>
        </table>
        <p class="hint">Bellis ${this.app.about?.version}</p>
      </div>
    `;
  }
}

customElements.define('bellis-keys-dialog', KeysDialog);
