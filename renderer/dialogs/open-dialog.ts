import { html, nothing, type TemplateResult } from 'lit';
import type { FolderListing } from '../../main/host/host-types.ts';
import { listFolder, nativeShell } from '../host/host-client.ts';
import { type ListOption, listBox } from './list-box.ts';
import { ModalDialog } from './modal-dialog.ts';

interface Choice extends ListOption {
  choose(): Promise<void>;
  readonly path: string;
}

/** Walks through folders to a book, or takes a typed path. */
export class OpenDialog extends ModalDialog {
  private listing: FolderListing | undefined;
  private active = 0;

  protected get heading(): string {
    return 'Open a book';
  }

  protected override firstUpdated(): void {
    super.firstUpdated();
    const { book, about } = this.app;
    const current = book?.location.folder === about?.welcomeBook ? undefined : book?.location.folder;
    this.attempt(() => this.browse(current ? `${current}/..` : '', current).catch(() => this.browse('')));
  }

  protected renderBody(): TemplateResult {
    const choices = this.choices();
    const choose = (index: number): void => this.attempt(async () => choices[index]?.choose());
    const onMove = (index: number): void => {
      this.active = index;
      this.requestUpdate();
    };
    const label = `Folders and books in ${this.listing?.path.split(/[/\\]/).findLast(Boolean) ?? 'this folder'}`;
    return html`
      <form class="field-row" @submit=${this.onSubmit}>
        <label for="bellis-path">Folder or book</label>
        <input id="bellis-path" name="path" spellcheck="false" autocomplete="off" .value=${this.listing?.path ?? ''} />
        <button>Go</button>
      </form>
      <div class="fill" @keydown=${this.onListKey}>
        ${listBox({ label, options: choices, active: this.active, onMove, onChoose: choose })}
      </div>
      ${this.listing?.entries.length === 0 ? html`<p class="hint">There are no books or folders here.</p>` : nothing}
      ${this.renderProblem()}
      <div class="dialog-buttons">
        <p class="hint">Enter opens. Backspace goes up a folder.</p>
        ${nativeShell ? html`<button type="button" @click=${this.askTheSystem}>Browse…</button>` : nothing}
        <button type="button" class="primary" @click=${() => choose(this.active)}>Open</button>
      </div>
    `;
  }

  private choices(): Choice[] {
    const { path, parent, entries = [] } = this.listing ?? {};
    const inside = entries.map(
      (entry): Choice => ({
        label: entry.name,
        detail: entry.kind === 'book' ? 'Talking book' : 'Folder',
        icon: entry.kind,
        path: entry.path,
        choose: () => (entry.kind === 'book' ? this.open(entry.path) : this.browse(entry.path)),
      }),
    );
    if (parent === undefined) return inside;
    return [
      { label: 'Up one folder', icon: 'parent', path: parent, choose: () => this.browse(parent, path) },
      ...inside,
    ];
  }

  private onListKey(event: KeyboardEvent): void {
    const { path, parent } = this.listing ?? {};
    if (event.key === 'Backspace' && parent) this.attempt(() => this.browse(parent, path));
  }

  /** A path that is no book may still be a folder with books in it. */
  private onSubmit(event: SubmitEvent): void {
    event.preventDefault();
    const typed = String(new FormData(event.target as HTMLFormElement).get('path'));
    const path = typed.trim().replace(/^"(.*)"$/, '$1');
    this.attempt(() =>
      this.open(path).catch(async (error: unknown) => {
        const listing = await listFolder(path).catch(() => undefined);
        const isBrokenBook = listing?.entries.filter(({ name }) => /\.opf$/i.test(name)).length === 1;
        if (!listing || listing.entries.length === 0 || isBrokenBook) throw error;
        await this.browse(path);
        this.querySelector<HTMLElement>('[role=listbox]')?.focus();
      }),
    );
  }

  private askTheSystem(): void {
    this.attempt(async () => {
      const path = await nativeShell?.chooseBook();
      if (path) await this.open(path);
    });
  }

  private async browse(path: string, cameFrom?: string): Promise<void> {
    this.listing = await listFolder(path);
    const choices = this.choices();
    const previous = choices.findIndex((choice) => choice.path === cameFrom);
    const firstEntry = Math.min(choices.length - this.listing.entries.length, choices.length - 1);
    this.active = previous < 0 ? firstEntry : previous;
  }

  private async open(path: string): Promise<void> {
    await this.app.open(path);
    this.close();
  }
}

customElements.define('bellis-open-dialog', OpenDialog);
