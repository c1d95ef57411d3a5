import { html, nothing, type TemplateResult } from 'lit';
import type { FolderEntry, FolderListing } from '../../main/host-types.ts';
import type { IconName } from '../components/icons.ts';
import { listFolder, nativeShell } from '../host/host-client.ts';
import type { Wording } from '../language/wording.ts';
import { t } from '../language/wording.ts';
import { type ListOption, listBox } from './list-box.ts';
import { ModalDialog } from './modal-dialog.ts';

export interface Purpose {
  readonly heading: string;
  readonly field: string;
  readonly verb: string;
  readonly takes: FolderEntry['kind'];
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
export abstract class BrowseDialog extends ModalDialog {
  protected abstract readonly purpose: Purpose;
  private listing: FolderListing | undefined;
  private active = 0;

  protected abstract take(path: string): Promise<void>;

  protected get heading(): string {
    return this.purpose.heading;
  }

  protected override firstUpdated(): void {
    super.firstUpdated();
    const { book, about, shelf } = this.app;
    const current = book?.isBuiltIn ? undefined : book?.location.home;
    const near = current ? `${current}/..` : shelf.last && `${shelf.last.shelf.path}/../..`;
    const start = (this.purpose.takes === 'marks' ? about?.documents : near) ?? '';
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
    if (event.key === 'Backspace' && parent) this.attempt(() => this.browse(parent, path));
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
    this.listing = await listFolder(path);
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
