import { html, nothing, type TemplateResult } from 'lit';
import type { NamedSkippable } from '../../player-core/playback/resource-labels.ts';
import { icon } from '../components/icons.ts';
import { t } from '../language/wording.ts';
import { skippableName } from '../model/names.ts';
import { checkbox } from './fields.ts';
import { ModalDialog } from './modal-dialog.ts';

export class SkippablesDialog extends ModalDialog {
  protected get heading(): string {
    return t('What to read or skip');
  }

  /** Z39.86 §7.3 discourages changing a hidden switch and does not forbid it, so those are folded away. */
  protected renderBody(): TemplateResult {
    const { skippables } = this.book;
    const shown = skippables.filter(({ hidden }) => !hidden);
    const hidden = skippables.filter((skippable) => skippable.hidden);
    if (skippables.length === 0)
      return html`<p tabindex="0" autofocus>${t('This book has nothing that can be skipped.')}</p>`;
    return html`
      <fieldset ?hidden=${shown.length === 0}>
        <legend>${t('Read these as they come')}</legend>
        ${shown.map(this.renderSwitch, this)}
      </fieldset>
      <details ?hidden=${hidden.length === 0}>
        <summary>${t('Settings that the producer advises against changing')}</summary>
        ${hidden.map(this.renderSwitch, this)}
      </details>
    `;
  }

  private renderSwitch(skippable: NamedSkippable): TemplateResult {
    const { book } = this;
    const { id, hidden, label } = skippable;
    const name = skippableName(skippable);
    const clip = label?.audio;
    return html`
      <div class="switch-row" data-recording=${clip ? JSON.stringify(clip) : nothing}>
        ${checkbox(name, book.isOn(skippable), (on) => void book.send({ kind: 'switch', id, on, despiteProducer: hidden }))}
        ${label?.image ? html`<img src=${book.urlOf(label.image)} alt="" />` : nothing}
        ${clip ? html`<button type="button" class="command" aria-label=${t('Hear the name: {name}', { name })} @click=${() => book.send({ kind: 'say', parts: [clip] })}>${icon('volume')}</button>` : nothing}
      </div>
    `;
  }
}

customElements.define('bellis-skippables-dialog', SkippablesDialog);
