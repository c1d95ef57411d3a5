import { signal } from '@preact/signals-core';
import { html, type TemplateResult } from 'lit';
import { exactTime, type PhraseFacts } from '../../../player-core/check/index.ts';
import { copyText } from '../../services/clipboard.ts';
import { messages } from '../../services/messages.ts';
import { BookDialog, type BookSession } from '../../session/book-session.ts';
import { listBox, movedBy } from '../../ui/list-box.ts';
import { t } from './strings.ts';

export class InspectorDialog extends BookDialog {
  readonly name = 'inspector';
  private readonly active = signal(0);

  constructor(
    session: BookSession,
    private readonly phrase: PhraseFacts,
    private readonly metadata: readonly [string, string][],
  ) {
    super(session);
  }

  protected get heading(): string {
    return t('Inspector');
  }

  protected renderBody(): TemplateResult {
    const { phrase, metadata } = this;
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
    const { active, onMove } = movedBy(this.active);
    const onChoose = (index: number): void =>
      this.attempt(async () => {
        await copyText(facts[index]?.[1] ?? '');
        messages.say(t('Copied.'));
      });
    return html`
      <div class="fill">${listBox({ label: t('The current phrase, and the metadata of the book'), options, active, onMove, onClick: onMove, onChoose })}</div>
      ${this.renderProblem()}
      <p class="hint">${t('Enter copies the value.')}</p>
    `;
  }
}

customElements.define('bellis-inspector-dialog', InspectorDialog);
