import { html, type TemplateResult } from 'lit';
import type { Wording } from '../language/wording.ts';
import { LANGUAGES, language, t } from '../language/wording.ts';
import type { Toggle } from '../model/preferences.ts';
import { checkbox, preferenceChoice } from './fields.ts';
import { ModalDialog } from './modal-dialog.ts';

/** Each change takes effect and is saved at once. */
export class SettingsDialog extends ModalDialog {
  protected get heading(): string {
    return t('Settings');
  }

  protected renderBody(): TemplateResult {
    return html`
      <div class="fill scrolls">
        <fieldset>
          <legend>${t('Listening')}</legend>
          ${this.toggle('pitchFollows', 'Let the pitch follow the speed')}
          ${this.toggle('shortenSilences', 'Shorten silences')}
          ${this.toggle('pauseAfterPhrase', 'Pause after each phrase')}
          ${this.toggle('structureCues', 'Sound a cue at tables, lists and notes')}
          ${this.toggle('rewindAfterPause', 'Go back a little after a long pause')}
          ${preferenceChoice(this.app, 'escapeDepth', t('The escape key leaves'), [
            ['innermost', t('The innermost structure')],
            ['all', t('All structures')],
          ])}
        </fieldset>
        <fieldset>
          <legend>${t('Speech and language')}</legend>
          ${this.toggle('selfVoicing', 'Speak menus and messages')}
          ${this.toggle('syntheticVoice', 'Synthetic voice')}
          ${this.renderVoices()}
          ${preferenceChoice(this.app, 'language', t('Language'), [['', t('As the system')], ...Object.entries(LANGUAGES)])}
        </fieldset>
        <fieldset>
          <legend>${t('Text')}</legend>
          ${preferenceChoice(this.app, 'producerStyles', t('The book’s own styles'), [
            ['all', t('Use them')],
            ['layout', t('Use all but colours and fonts')],
            ['none', t('Leave them out')],
          ])}
          ${preferenceChoice(this.app, 'edition', t('Show the text meant for'), [
            ['print', t('Print')],
            ['large-print', t('Large print')],
            ['braille', t('Braille')],
          ])}
        </fieldset>
      </div>
    `;
  }

  private toggle(name: Toggle, label: Wording): TemplateResult {
    return checkbox(t(label), this.app.preferences[name], (on) => this.app.prefer({ [name]: on }));
  }

  private renderVoices(): TemplateResult {
    const { voices, book } = this.app;
    const offered = voices.system.offeredFor([book?.summary.metadata.language ?? '', language()]);
    return preferenceChoice(this.app, 'voice', t('Voice'), [
      ['best', t('The best for each language')],
      ['built-in', t('Built-in (eSpeak NG)')],
      ...offered.map(({ voiceURI, name }) => [voiceURI, name] as const),
    ]);
  }
}

customElements.define('bellis-settings-dialog', SettingsDialog);
