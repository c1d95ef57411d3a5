import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { repeat } from 'lit/directives/repeat.js';
import { focusNamedPane } from '../commands/panes.ts';
import { t } from '../language/wording.ts';
import type { Messages } from '../model/messages.ts';
import { wordWait } from '../model/notice-wording.ts';
import { icon } from './icons.ts';
import { View } from './view.ts';

/** Both live regions are on the page from the start, or screen readers would miss their first words. */
export class MessageArea extends View {
  protected override render(): TemplateResult {
    const { warnings } = this.app.messages;
    const wait = wordWait(this.app.book?.status?.state);
    const dismiss = (): void => {
      this.app.messages.dismissWarnings();
      focusNamedPane('reading');
    };
    return html`
      <div class="warnings" ?data-shown=${warnings.length > 0}>
        <div role="alert" aria-atomic="false">${repeat(
          warnings,
          (text) => text,
          (text) => html`<p>${text}</p>`,
        )}</div>
        ${warnings.length > 0 ? html`<button type="button" aria-label=${t('Dismiss')} @click=${dismiss}>${icon('close')}</button>` : nothing}
      </div>
      ${wait ? html`<p class="waiting">${icon('pause')}${wait}</p>` : nothing}
      ${statusLine(this.app.messages, !this.app.dialog)}
    `;
  }
}

export function statusLine({ latest }: Messages, isInUse: boolean): TemplateResult {
  const line = (look: string): unknown => keyed(latest?.number, html`<p class=${look}>${latest?.text}</p>`);
  const manner = isInUse ? latest?.manner : undefined;
  return html`
    <div role="status">${manner === 'both' ? line('toast') : nothing}${manner === 'spoken' ? line('unseen') : nothing}</div>
    ${manner === 'shown' ? line('toast') : nothing}
  `;
}

customElements.define('bellis-message-area', MessageArea);
