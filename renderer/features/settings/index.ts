import { html, type TemplateResult } from 'lit';
import { chosenVoice, voices } from '../../audio/voices.ts';
import { LANGUAGES, language } from '../../base/translation.ts';
import { Dialog, dialogs } from '../../services/dialogs.ts';
import { renderSlot } from '../../services/panes.ts';
import { chosenLanguage, preferenceChoice } from '../../services/preferences.ts';
import { books } from '../../session/books.ts';
import { addFeature } from '../feature.ts';
import { t } from './strings.ts';

/** Each feature brings its own rows. A change takes effect, and is saved, at once. */
class SettingsDialog extends Dialog {
  readonly name = 'settings';

  protected get heading(): string {
    return t('Settings');
  }

  protected renderBody(): TemplateResult {
    const offered = voices.system.offeredFor([books.current?.summary.metadata.language ?? '', language()]);
    return html`
      <div class="fill scrolls">
        <fieldset>
          <legend>${t('Listening')}</legend>
          ${renderSlot('listening-settings')}
        </fieldset>
        <fieldset>
          <legend>${t('Speech and language')}</legend>
          ${renderSlot('speech-settings')}
          ${preferenceChoice(chosenVoice, t('Voice'), [
            ['best', t('The best for each language')],
            ['built-in', t('Built-in (eSpeak NG)')],
            ...offered.map(({ voiceURI, name }) => [voiceURI, name] as const),
          ])}
          ${preferenceChoice(chosenLanguage, t('Language'), [['', t('As the system')], ...Object.entries(LANGUAGES)])}
        </fieldset>
        <fieldset>
          <legend>${t('Text')}</legend>
          ${renderSlot('text-settings')}
        </fieldset>
      </div>
    `;
  }
}

customElements.define('bellis-settings-dialog', SettingsDialog);

addFeature({
  t,
  commands: [
    {
      id: 'settings',
      label: 'Settings…',
      menu: 'Book',
      group: 2,
      chord: 'Ctrl+,',
      run: () => dialogs.open(new SettingsDialog()),
    },
  ],
});
