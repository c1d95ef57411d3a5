import { html, type TemplateResult } from 'lit';
import { chosenVoice, pronunciations, voicePitch, voices, voiceVariant } from '../../audio/voices.ts';
import { language, languageNames } from '../../base/translation.ts';
import { Dialog, dialogs } from '../../services/dialogs.ts';
import { renderSlot } from '../../services/panes.ts';
import { chosenLanguage, preferenceChoice } from '../../services/preferences.ts';
import { books } from '../../session/books.ts';
import { plainBlock } from '../../ui/fields.ts';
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
          ${plainBlock(renderSlot('listening-settings'))}
        </fieldset>
        <fieldset>
          <legend>${t('Speech and language')}</legend>
          ${renderSlot('speech-settings')}
          ${preferenceChoice(chosenVoice, t('Voice'), [
            ['best', t('The best for each language')],
            ['built-in', t('Built-in (eSpeak NG)')],
            ...offered.map(({ voiceURI, name }) => [voiceURI, name] as const),
          ])}
          ${preferenceChoice(voiceVariant, t('Kind of built-in voice'), [
            ['', t('Usual')],
            ...(['m1', 'm2', 'm3', 'm4', 'm7'] as const).map(
              (id, at) => [id, t('Male {number}', { number: at + 1 })] as const,
            ),
            ...(['f1', 'f2', 'f3', 'f4', 'f5'] as const).map(
              (id, at) => [id, t('Female {number}', { number: at + 1 })] as const,
            ),
            ...(['klatt', 'klatt2', 'klatt3'] as const).map(
              (id, at) => [id, t('Crisp {number}', { number: at + 1 })] as const,
            ),
          ])}
          ${preferenceChoice(
            voicePitch,
            t('Pitch of the built-in voice'),
            [10, 20, 30, 40, 50, 60, 70, 80, 90].map(
              (pitch) => [pitch, pitch === 50 ? t('Usual') : String(pitch)] as const,
            ),
          )}
          <label for="bellis-pronunciations">${t('Your pronunciations, one to a line: the word, an equals sign, and how to say it')}</label>
          <textarea id="bellis-pronunciations" rows="3" dir="auto" spellcheck="false" .value=${pronunciations.value}
            @input=${(event: Event) => pronunciations.set((event.target as HTMLTextAreaElement).value)}></textarea>
          ${preferenceChoice(chosenLanguage, t('Language'), [['', t('As the system')], ...languageNames()])}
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
