import { html, type TemplateResult } from 'lit';
import { exactTime } from '../../player-core/check/written-clips.ts';
import { listBox } from '../dialogs/list-box.ts';
import { ModalDialog } from '../dialogs/modal-dialog.ts';
import { t } from '../language/wording.ts';

export class InspectorDialog extends ModalDialog<'inspector'> {
  private active = 0;

  protected get heading(): string {
    return t('Inspector');
  }

  protected renderBody(): TemplateResult {
    const { phrase, metadata } = this.request;
    const facts = [
      ['SMIL', phrase.ref],
      ...(phrase.text ? [[t('Text'), phrase.text]] : []),
      ...phrase.clips.map(({ src, begin, end }) => [
        t('Clip'),
        `${src}, ${exactTime(begin)} – ${end === null ? t('end') : exactTime(end)}`,
      ]),
      ...phrase.containers.map((container) => [t('Container'), container]),
      ...metadata,
    ];
    const options = facts.map(([name, value]) => ({ label: `${name}: ${value}` }));
    const onMove = (index: number): void => {
      this.active = index;
      this.requestUpdate();
    };
    const onChoose = (index: number): void =>
      this.attempt(async () => {
        await navigator.clipboard.writeText(facts[index]?.[1] ?? '');
        this.app.messages.say(t('Copied.'));
      });
    return html`
      <div class="fill">${listBox({ label: t('The current phrase, and the metadata of the book'), options, active: this.active, onMove, onClick: onMove, onChoose })}</div>
      ${this.renderProblem()}
      <p class="hint">${t('Enter copies the value.')}</p>
    `;
  }
}

customElements.define('bellis-inspector-dialog', InspectorDialog);
