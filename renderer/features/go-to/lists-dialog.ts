import { html, nothing, type TemplateResult } from 'lit';
import type { Label, NavEntry } from '../../../player-core/book/index.ts';
import { capitalised } from '../../base/translation.ts';
import { messages } from '../../services/messages.ts';
import { BookDialog, type BookSession } from '../../session/book-session.ts';
import { recordingOf, unitName } from '../../session/names.ts';
import { choice } from '../../ui/fields.ts';
import { type ListOption, listBox } from '../../ui/list-box.ts';
import { t } from './strings.ts';

interface List {
  readonly name: string;
  readonly info: Label | undefined;
  readonly entries: readonly (NavEntry & { readonly level?: number })[];
  current(): Promise<number | undefined> | number | undefined;
}

/** The headings, the pages and each navList, opened at the current place. */
export class ListsDialog extends BookDialog {
  readonly name = 'lists';
  private readonly lists: List[];
  private list: List | undefined;
  private options: ListOption[] = [];
  private active = 0;

  protected get heading(): string {
    return t('Lists');
  }

  constructor(session: BookSession) {
    super(session);
    const { navigation } = session.summary;
    const all: List[] = [
      {
        name: t('Headings'),
        info: navigation.info?.headings,
        entries: navigation.headings,
        current: () => session.status.value?.heading,
      },
      {
        name: t('Pages'),
        info: navigation.info?.pages,
        entries: navigation.pages,
        current: () => session.status.value?.page,
      },
      ...navigation.lists.map(({ entries, info }, index) => ({
        info,
        name: capitalised(unitName({ kind: 'list', index }, navigation)),
        entries,
        current: () => session.player.entryIn(index),
      })),
    ];
    this.lists = all.filter(({ entries }) => entries.length > 0);
    const unit = session.unit.value;
    void this.show(all[unit.kind === 'list' ? unit.index + 2 : Number(unit.kind === 'page')]);
  }

  protected renderBody(): TemplateResult {
    const { list, lists, options, active } = this;
    if (!list)
      return html`<p tabindex="0" autofocus>${t('This book has no headings, pages or other lists.')}</p>`;
    const image = list.entries[active]?.label.image;
    const about = list.info?.audio;
    return html`
      ${choice(
        t('List'),
        lists.map((one) => [one, one.name] as const),
        list,
        (one) => void this.show(one),
      )}
      ${list.info?.text ? html`<p class="hint" dir="auto">${list.info.text}</p>` : nothing}
      <div class="fill">
        ${listBox({ label: [list.name, list.info?.text].filter(Boolean).join('. '), options, active, onMove: (index) => this.moveTo(index), onChoose: (index) => this.go(index), onHear: () => this.hear() })}
      </div>
      <div class="dialog-buttons">
        ${image ? html`<img class="label-picture" src=${this.session.urlOf(image)} alt="" />` : nothing}
        <p class="hint">${t('Enter goes there. Space plays the recorded label.')}</p>
        ${about ? html`<button type="button" @click=${() => this.session.send({ kind: 'say', parts: [about] })}>${t('Hear about this list')}</button>` : nothing}
        <button type="button" @click=${this.hear}>${t('Hear')}</button>
        <button type="button" class="primary" @click=${() => this.go(this.active)}>${t('Go')}</button>
      </div>
    `;
  }

  private async show(wanted: List | undefined): Promise<void> {
    const list = wanted && this.lists.includes(wanted) ? wanted : this.lists[0];
    this.list = list;
    this.options = (list?.entries ?? []).map(({ label, ref, level }, index) => ({
      recording: recordingOf({ label, ref }),
      label: label.text || t('Entry {number}', { number: index + 1 }),
      detail: level === undefined ? undefined : t('Level {level}', { level }),
    }));
    const current = list?.current();
    this.moveTo((current instanceof Promise ? await current : current) ?? 0);
  }

  private moveTo(index: number): void {
    this.active = index;
    this.requestUpdate();
  }

  private hear(): void {
    const { label, ref = '' } = this.list?.entries[this.active] ?? {};
    if (!this.session.summary.metadata.hasAudio) messages.say(t('This book has no recorded labels.'));
    else void this.session.send({ kind: 'say', parts: [label?.audio ?? { ref }] });
  }

  private go(index: number): void {
    const entry = this.list?.entries[index];
    this.close();
    if (entry) this.session.go({ kind: 'ref', ref: entry.ref }, true);
  }
}

customElements.define('bellis-lists-dialog', ListsDialog);
