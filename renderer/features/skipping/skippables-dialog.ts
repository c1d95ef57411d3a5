import { html, nothing, type TemplateResult } from 'lit';
import type { NamedSkippable } from '../../../player-core/playback/index.ts';
import { capitalised } from '../../base/translation.ts';
import { BookDialog, type BookSession } from '../../session/book-session.ts';
import { checkbox } from '../../ui/fields.ts';
import { icon } from '../../ui/icons.ts';
import { t, type Wording } from './strings.ts';

/** Z39.86 §8.4.4. */
const BOOK_STRUCTS = new Map<string, Wording>([
  ['LINE_NUMBER', 'Line numbers'],
  ['NOTE', 'Notes'],
  ['NOTE_REFERENCE', 'Note references'],
  ['ANNOTATION', 'Annotations'],
  ['PAGE_NUMBER', 'Page numbers'],
  ['OPTIONAL_PRODUCER_NOTE', 'Producer’s notes'],
  ['OPTIONAL_SIDEBAR', 'Sidebars'],
]);

export function skippableName({ label, kind = '', id }: NamedSkippable): string {
  const known = BOOK_STRUCTS.get(kind);
  return label?.text || (known ? t(known) : capitalised(id));
}

export function isRead(session: BookSession, { id, onByDefault }: NamedSkippable): boolean {
  return session.status.value?.switches[id] ?? onByDefault;
}

export class SkippablesDialog extends BookDialog {
  readonly name = 'skippables';

  protected get heading(): string {
    return t('What to read or skip');
  }

  /** Z39.86 §7.3 discourages changing a hidden switch and does not forbid it, so those are folded away. */
  protected renderBody(): TemplateResult {
    const skippables = this.session.skippables.value;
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
    const { session } = this;
    const { id, hidden, label } = skippable;
    const name = skippableName(skippable);
    const clip = label?.audio;
    return html`
      <div class="switch-row" data-recording=${clip ? JSON.stringify(clip) : nothing}>
        ${checkbox(name, isRead(session, skippable), (on) => void session.send({ kind: 'switch', id, on, despiteProducer: hidden }))}
        ${label?.image ? html`<img src=${session.urlOf(label.image)} alt="" />` : nothing}
        ${clip ? html`<button type="button" class="command" aria-label=${t('Hear the name: {name}', { name })} @click=${() => session.send({ kind: 'say', parts: [clip] })}>${icon('volume')}</button>` : nothing}
      </div>
    `;
  }
}

customElements.define('bellis-skippables-dialog', SkippablesDialog);
