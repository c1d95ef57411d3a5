import { html, type TemplateResult } from 'lit';
import { type CommandId, commandById } from '../commands/command-table.ts';
import type { Preferences, Toggle } from '../model/preferences.ts';
import { checkbox, choice } from './fields.ts';
import { ModalDialog } from './modal-dialog.ts';

/** Each change takes effect and is saved at once. */
export class SettingsDialog extends ModalDialog {
  protected get heading(): string {
    return 'Settings';
  }

  protected renderBody(): TemplateResult {
    return html`
      <div class="fill scrolls">
        <fieldset>
          <legend>Listening</legend>
          ${this.toggle('pitchFollows', 'pitch-follows')}
          ${this.toggle('shortenSilences', 'shorten-silences')}
          ${this.toggle('pauseAfterPhrase', 'pause-after-phrase')}
          ${this.toggle('structureCues', 'structure-cues')}
          ${this.pick('escapeDepth', 'The escape key leaves', [
            ['innermost', 'The innermost structure'],
            ['all', 'All structures'],
          ])}
        </fieldset>
        <fieldset>
          <legend>Text</legend>
          ${this.pick('producerStyles', 'The book’s own styles', [
            ['all', 'Use them'],
            ['layout', 'Use all but colours and fonts'],
            ['none', 'Leave them out'],
          ])}
          ${this.pick('edition', 'Show the text meant for', [
            ['print', 'Print'],
            ['large-print', 'Large print'],
            ['braille', 'Braille'],
          ])}
        </fieldset>
      </div>
    `;
  }

  private toggle(name: Toggle, command: CommandId): TemplateResult {
    return checkbox(commandById(command).label, this.app.preferences[name], (on) =>
      this.app.prefer({ [name]: on }),
    );
  }

  private pick<Name extends keyof Preferences>(
    name: Name,
    label: string,
    options: [Preferences[Name], string][],
  ): TemplateResult {
    return choice(label, options, this.app.preferences[name], (value) => this.app.prefer({ [name]: value }));
  }
}

customElements.define('bellis-settings-dialog', SettingsDialog);
