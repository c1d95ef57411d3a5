import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { repeat } from 'lit/directives/repeat.js';
import { focusNamedPane } from '../commands/panes.ts';
import { icon } from './icons.ts';
import { View } from './view.ts';

/** Both live regions are on the page from the start, or screen readers would miss their first words. */
export class MessageArea extends View {
  protected override render(): TemplateResult {
    const { warnings, latest } = this.app.messages;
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
        ${warnings.length > 0 ? html`<button type="button" aria-label="Dismiss" @click=${dismiss}>${icon('close')}</button>` : nothing}
      </div>
      <div role="status">
        ${latest ? keyed(latest.number, html`<p class=${latest.visible ? 'toast' : 'unseen'}>${latest.text}</p>`) : nothing}
      </div>
    `;
  }
}

customElements.define('bellis-message-area', MessageArea);
