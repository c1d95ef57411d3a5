import { html, nothing, type TemplateResult } from 'lit';
import type { FolderEntry, FolderListing } from '../../main/host-types.ts';
import { askHost, nativeShell } from '../base/host-client.ts';
import type { IconName } from '../ui/icons.ts';
import { forwardsIsRight, keyName } from '../ui/key-names.ts';
import { type ListOption, listBox } from '../ui/list-box.ts';
import { Dialog, type DialogOwner } from './dialogs.ts';
import { t, type Wording } from './strings.ts';

export interface Purpose {
  readonly heading: string;
  readonly field: string;
  readonly verb: string;
  readonly takes: FolderEntry['kind'];
}

/** The folder to show first, and the entry in it to start on. */
export interface BrowseStart {
  readonly folder: string;
  readonly entry?: string;
}

interface Choice extends ListOption {
  readonly path: string;
  choose(): Promise<void>;
}

const LOOKS: Readonly<Record<FolderEntry['kind'], { detail: Wording; icon: IconName }>> = {
  book: { detail: 'Talking book', icon: 'book' },
  folder: { detail: 'Folder', icon: 'folder' },
  marks: { detail: 'Bookmark file', icon: 'bookmark' },
};

/** Walks through folders to something, or takes a typed path. */
export abstract class BrowseDialog extends Dialog {
  protected abstract readonly purpose: Purpose;
  private listing: FolderListing | undefined;
  private active = 0;

  constructor(
    private readonly start: BrowseStart,
    owner?: DialogOwner,
  ) {
    super(owner);
  }

  protected abstract take(path: string): Promise<void>;

  protected get heading(): string {
    return this.purpose.heading;
  }

  protected override firstUpdated(): void {
    super.firstUpdated();
    const { folder: start, entry: current } = this.start;
    this.attempt(() =>
      this.browse(start, current)
        .catch(() => this.browse(start.replace(/(\.(?:zip|epub)).*/i, '$1/..')))
        .catch(() => this.browse('')),
    );
  }

  protected renderBody(): TemplateResult {
    const { field, verb, takes } = this.purpose;
    const choices = this.choices();
    const onChoose = (index: number): void => this.attempt(async () => choices[index]?.choose());
    const onMove = (index: number): void => {
      this.active = index;
      this.requestUpdate();
    };
    const confirm = (): void =>
      takes === 'folder' ? this.attempt(() => this.finish(this.listing?.path ?? '')) : onChoose(this.active);
    const label = t('In {folder}', {
      folder: this.listing?.path.split(/[/\\]/).findLast(Boolean) ?? t('this folder'),
    });
    return html`
      <form class="field-row" @submit=${this.onSubmit}>
        <label for="bellis-path">${field}</label>
        <input id="bellis-path" name="path" dir="ltr" spellcheck="false" autocomplete="off" .value=${this.listing?.path ?? ''} />
        <button>${t('Go')}</button>
      </form>
      <div class="fill" @keydown=${this.onListKey}>${listBox({ label, options: choices, active: this.active, onMove, onChoose })}</div>
      ${this.renderProblem()}
      <div class="dialog-buttons">
        <p class="hint">${t('Enter opens. Backspace goes up a folder.')}</p>
        ${nativeShell ? html`<button type="button" @click=${this.askTheSystem}>${t('Browse…')}</button>` : nothing}
        <button type="button" class="primary" @click=${confirm}>${verb}</button>
      </div>
    `;
  }

  protected takeTyped(path: string): Promise<void> {
    return this.finish(path);
  }

  protected async enter(folder: string): Promise<void> {
    await this.browse(folder);
    this.querySelector<HTMLElement>('[role=listbox]')?.focus();
  }

  private choices(): Choice[] {
    const { takes } = this.purpose;
    const { path, parent, entries = [] } = this.listing ?? {};
    const inside = entries
      .filter(({ kind, isFolder }) => kind === takes || isFolder)
      .map(
        ({ name, path: entry, kind }): Choice => ({
          label: name,
          detail: t(LOOKS[kind].detail),
          icon: LOOKS[kind].icon,
          path: entry,
          choose: () => (kind === takes && kind !== 'folder' ? this.finish(entry) : this.browse(entry)),
        }),
      );
    if (parent === undefined) return inside;
    return [
      { label: t('Up one folder'), icon: 'parent', path: parent, choose: () => this.browse(parent, path) },
      ...inside,
    ];
  }

  private onListKey(event: KeyboardEvent): void {
    const { path, parent } = this.listing ?? {};
    const chosen = this.listing?.entries.find((entry) => entry.path === this.choices()[this.active]?.path);
    if (event.key === 'Backspace' && parent) this.attempt(() => this.browse(parent, path));
    // A folder that opens as a book may hold others further down.
    if (forwardsIsRight(keyName(event)) === 'Right' && chosen?.isFolder)
      this.attempt(() => this.browse(chosen.path));
  }

  private onSubmit(event: SubmitEvent): void {
    event.preventDefault();
    const typed = String(new FormData(event.target as HTMLFormElement).get('path'));
    this.attempt(() => this.takeTyped(typed.trim().replace(/^"(.*)"$/, '$1')));
  }

  private askTheSystem(): void {
    this.attempt(async () => {
      const path = await nativeShell?.choose(this.purpose.takes);
      if (path) await this.finish(path);
    });
  }

  private async browse(path: string, cameFrom?: string): Promise<void> {
    this.listing = await askHost('GET folder', { path });
    const choices = this.choices();
    const previous = choices.findIndex((choice) => choice.path === cameFrom);
    const firstEntry = Math.min(Number(this.listing.parent !== undefined), choices.length - 1);
    this.active = previous < 0 ? firstEntry : previous;
  }

  private async finish(path: string): Promise<void> {
    await this.take(path);
    this.close();
  }
}
